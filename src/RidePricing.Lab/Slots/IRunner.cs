using RidePricing.Experiments.Running;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Slots;

/// <summary>A run's trips and roads as files on this machine.</summary>
internal sealed record RunData(TripReference Reference, string TripFile, string? RoadFile);

/// <summary>All that a run needs, so that its process asks for nothing.</summary>
internal sealed record RunTask(string Spec, string Device, RunData? Data, TimeSpan CheckpointEvery, byte[]? ResumeFrom, byte[]? Policy);

/// <summary>How far a run has come. The stage is <see cref="RunExecution.Stage"/>.</summary>
internal sealed record RunSoFar(double Progress, string Stage, RunResult Curves)
{
    public static RunSoFar Nothing { get; } = new(0, "", new([], []));
}

internal sealed record RunProduct(RunResult Result, byte[]? Policy);

/// <summary>Its process was ended from outside, which need not be the run's doing.</summary>
internal sealed class RunKilledException(string message) : Exception(message);

/// <summary>Carries out one run after another.</summary>
internal interface IRunner : IDisposable
{
    /// <summary>Of the run under way. Any thread may ask.</summary>
    RunSoFar SoFar { get; }

    /// <exception cref="RunKilledException">It may be tried again. Any other exception is the run's failure.</exception>
    RunProduct Run(RunTask task, Action<byte[]> saveProgress, CancellationToken stop);
}
