using RidePricing.Lab.Store;
using RidePricing.Lab.Workers;

namespace RidePricing.Lab.Runs;

/// <summary>A run and the share of it that is done. The stage says what it is doing while that stands still.</summary>
internal sealed record RunStatus(RunRecord Run, double Progress, string? Stage = null)
{
    /// <summary>Before this much is done, start-up costs would dominate a forecast.</summary>
    private const double TellingProgress = 0.1;

    /// <summary>Null unless it waits.</summary>
    public QueuePlace? Place { get; init; }

    /// <summary>How long the whole run took, or looks like taking.</summary>
    public double? ExpectedSeconds => Run.State is RunState.Finished or RunState.Running && Progress >= TellingProgress
        ? ((Run.EndedUtc ?? DateTime.UtcNow) - Run.StartedUtc)?.TotalSeconds / Progress
        : null;
}

/// <summary>An experiment and its runs at one moment.</summary>
internal sealed record ExperimentStatus(ExperimentRecord Experiment, IReadOnlyList<RunStatus> Runs, WorkerRoster Workers)
{
    /// <summary>What its runs wait for, when no worker can take them.</summary>
    public string? WaitsFor => Runs.FirstOrDefault(run => run.Run.IsWaiting) is { } waiting ? Workers.Lack(waiting.Run.Queue) : null;

    /// <summary>That of its first run to start; null when none waits.</summary>
    public QueuePlace? NextPlace => Runs.Select(run => run.Place).MinBy(place => place?.Place);

    /// <summary>How many runs asked for a GPU, and were taken by a worker that has none.</summary>
    public int RunsWithoutTheirGpu => Runs.Count(run => run.Run is { Queue: WorkerIdentity.GpuQueue, Device: "cpu" });

    public double Progress => Runs.Average(run => run.Progress);

    /// <summary>Runs share such work as a city's fit, so the one that does it speaks for all.</summary>
    public string? Stage => Runs.Select(run => run.Stage).FirstOrDefault(stage => !string.IsNullOrEmpty(stage));

    public bool CanRetry => !Experiment.IsComputedElsewhere && Experiment.Count(RunState.Failed) + Experiment.Count(RunState.Cancelled) > 0;

    /// <summary>Forecast from the other seeds of each cell. Null while nothing is running, or nothing is known yet.</summary>
    public TimeSpan? TimeLeft
    {
        get
        {
            var perCell = Runs.GroupBy(run => run.Run.CellIndex).ToDictionary(cell => cell.Key, cell => cell.Average(run => run.ExpectedSeconds));
            if (Experiment.Count(RunState.Running) == 0 || perCell.Values.Average() is not { } typical)
            {
                return null;
            }

            // Other people's turns come between its own.
            var lastEnd = Runs.Max(run => run.Place?.StartsInSeconds + (perCell[run.Run.CellIndex] ?? typical)) ?? 0;
            var left = Runs.Where(run => run.Run.IsWaiting || run.Run.State == RunState.Running)
                .Select(run => (perCell[run.Run.CellIndex] ?? typical) * (1 - run.Progress)).ToList();
            return TimeSpan.FromSeconds(Math.Max(Math.Max(lastEnd, left.Max()), left.Sum() / Math.Max(1, Workers.SlotsFor(Runs[0].Run.Queue))));
        }
    }
}
