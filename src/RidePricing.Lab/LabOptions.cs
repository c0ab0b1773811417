using RidePricing.Experiments.Costs;
using RidePricing.Experiments.Running;

namespace RidePricing.Lab;

internal sealed record LabOptions(string DataFolder)
{
    /// <summary>What the portal's own worker is called.</summary>
    public const string PortalWorker = "portal";

    /// <summary>How many runs go at once in the portal itself. Each uses one thread.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>The memory that the operator allows one run's process; null for <see cref="Slots.RunMemory.Usual"/>.</summary>
    public int? GivenRunMegabytes { get; init; }

    public int RunMegabytes => GivenRunMegabytes ?? Slots.RunMemory.Usual(Workers);

    /// <summary>The processor time that the operator allows one run, by its estimate; null for any.</summary>
    public double? RunHours { get; init; }

    /// <summary>What a launch is held to. Remote workers may have more memory than the portal, so with those only a given limit counts.</summary>
    public RunLimits RunLimits => new(Postgres is null ? RunMegabytes : GivenRunMegabytes, RunHours);

    /// <summary>What starts a slot's process; null keeps runs in this one.</summary>
    public IReadOnlyList<string>? SlotCommand { get; init; }

    /// <summary><c>auto</c>, <c>cpu</c> or <c>cuda</c>.</summary>
    public string Device { get; init; } = "cpu";

    /// <summary>The queues that the portal itself serves; by default all that its device can.</summary>
    public IReadOnlyList<string>? Queues { get; init; }

    /// <summary>Where the queue is kept when remote workers are to join; null keeps it in memory.</summary>
    public string? Postgres { get; init; }

    /// <summary>A worker that is silent for so long loses its runs.</summary>
    public TimeSpan WorkerTimeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Without accounts, every caller may do everything.</summary>
    public bool HasAccounts { get; init; }

    public TimeSpan CheckpointEvery { get; init; } = RunExecution.UsualSaveEvery;
}
