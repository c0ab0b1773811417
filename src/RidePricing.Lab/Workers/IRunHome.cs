using RidePricing.Lab.Slots;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Workers;

/// <summary>Who a worker is. The id is new at every start.</summary>
internal sealed record WorkerIdentity(string Id, string Name, string Version, string Device, IReadOnlyList<string> Queues, int Slots)
{
    public const string CpuQueue = "cpu", GpuQueue = "gpu";

    /// <summary>In a heartbeat, the attempts that it is working on.</summary>
    public IReadOnlyList<Attempt>? Holds { get; init; }

    /// <summary>A run that asked for a CPU gets one even on a worker with a GPU, so that its numbers do not depend on who took it.</summary>
    public string DeviceFor(string queue) => queue == GpuQueue ? Device : "cpu";
}

/// <summary>One start of a run.</summary>
internal sealed record Attempt(string RunId, int Number);

/// <summary>What a worker needs to carry out an attempt.</summary>
internal sealed record RunOrder(Attempt Attempt, string Spec, string Device, TripReference? Trips, bool OnlyEvaluates);

/// <summary>
/// Where a worker gets its runs and reports on them: the store itself in the portal, and the portal's API elsewhere.
/// A report on an attempt that is no longer the current one changes nothing.
/// </summary>
internal interface IRunHome
{
    /// <summary>How often a run reports its progress, and so how soon it hears of a cancel.</summary>
    TimeSpan ReportEvery { get; }

    /// <summary>The run whose turn it is; null when none waits for this worker.</summary>
    RunOrder? Begin(WorkerIdentity worker, CancellationToken stop);

    /// <summary>Brings the order's trips and roads onto this machine.</summary>
    RunData FetchData(RunOrder order, CancellationToken stop);

    /// <summary>The last saved training state, if any.</summary>
    byte[]? LoadProgress(Attempt attempt, CancellationToken stop);

    /// <summary>The policy that a run which only evaluates was given.</summary>
    byte[]? LoadPolicy(Attempt attempt, CancellationToken stop);

    /// <summary>Returns false when the attempt should stop.</summary>
    bool Report(Attempt attempt, RunSoFar sofar, CancellationToken stop);

    void SaveProgress(Attempt attempt, byte[] checkpoint, CancellationToken stop);

    void Finish(Attempt attempt, RunProduct product, CancellationToken stop);

    void Fail(Attempt attempt, string cause, CancellationToken stop);

    /// <summary>Puts the run back. A worker that shuts down in good order is no crash, and no fault of the run.</summary>
    void Interrupt(Attempt attempt, bool isCrash);
}
