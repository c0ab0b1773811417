using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Workers;

/// <summary>Who a worker is. The id is new at every start.</summary>
internal sealed record WorkerIdentity(string Id, string Name, string Version, string Device, IReadOnlyList<string> Queues, int Slots)
{
    public const string CpuQueue = "cpu", GpuQueue = "gpu";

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

    /// <summary>Null when the run is not waiting, as when its job is delivered twice.</summary>
    RunOrder? Begin(string runId, WorkerIdentity worker);

    /// <summary>The order's trips, with its roads if it has any.</summary>
    TripSet LoadTrips(RunOrder order);

    /// <summary>The last saved training state, if any.</summary>
    byte[]? LoadProgress(Attempt attempt);

    /// <summary>The policy that a run which only evaluates was given.</summary>
    byte[]? LoadPolicy(Attempt attempt);

    /// <summary>Returns false when the attempt should stop. The stage is <see cref="RunExecution.Stage"/>.</summary>
    bool Report(Attempt attempt, double progress, string stage, RunResult sofar);

    void SaveProgress(Attempt attempt, byte[] checkpoint);

    void Finish(Attempt attempt, RunResult result, byte[]? policy);

    void Fail(Attempt attempt, string cause);

    /// <summary>The worker is shutting down in good order, which is no fault of the run.</summary>
    void Interrupt(Attempt attempt);
}
