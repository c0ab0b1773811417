using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;

namespace RidePricing.Experiments.Costs;

/// <summary>What one run may take. Null sets no limit.</summary>
internal sealed record RunLimits(double? Megabytes, double? Hours);

/// <summary>The runs of one cell, which differ only in their seeds and so cost the same.</summary>
internal sealed record CellRuns(string Label, RunSpec Spec, int Count);

/// <summary>What an experiment's runs are expected to take, before any has started.</summary>
internal sealed class ExperimentCost
{
    public const string LongRun = "long-run";

    private static readonly TimeSpan LongAlone = TimeSpan.FromMinutes(30), LongInAll = TimeSpan.FromHours(4);

    private readonly (CellRuns Runs, RunCost Each)[] _cells;
    private readonly TripSet? _trips;
    private readonly double _sharedSeconds;
    private readonly int _runs;

    /// <param name="cells">In the order of their indices.</param>
    /// <param name="trips">Null for synthetic demand.</param>
    public ExperimentCost(IEnumerable<CellRuns> cells, TripSet? trips)
    {
        (_cells, _trips) = ([.. cells.Select(cell => (cell, RunCost.Of(cell.Spec, trips)))], trips);
        (_sharedSeconds, _runs) = (_cells.Max(cell => cell.Each.SharedSeconds), _cells.Sum(cell => cell.Runs.Count));
        Seconds = _sharedSeconds + _cells.Sum(cell => cell.Runs.Count * cell.Each.Seconds);
    }

    /// <summary>Processor time, for all runs.</summary>
    public double Seconds { get; }

    /// <summary>For the largest run.</summary>
    public double Megabytes => Largest.Each.Megabytes;

    public IReadOnlyList<RunWarning> Warnings => field ??= Slowest.Each.Seconds >= LongAlone.TotalSeconds || Seconds >= LongInAll.TotalSeconds
        ? [new(LongRun, $"This takes about {CostText.Time(Seconds)} of processor time. {TimeOfSlowest()}.{Blame(CostlySettings.ForTime(Slowest.Runs.Spec, _trips))}")]
        : [];

    private (CellRuns Runs, RunCost Each) Largest => _cells.MaxBy(cell => cell.Each.Megabytes);

    private (CellRuns Runs, RunCost Each) Slowest => _cells.MaxBy(cell => cell.Each.Seconds);

    /// <param name="experiment">As it runs on the trips.</param>
    /// <param name="trips">Null for synthetic demand.</param>
    /// <param name="isTrained">Whether its runs only evaluate policies that exist.</param>
    public static ExperimentCost Of(Experiment experiment, TripSet? trips, bool isTrained = false) => new(
        experiment.RunCells.Select((cell, index) => new CellRuns(
            cell.Label,
            experiment.SpecOf(new(index, cell, experiment.Seeds[0], experiment.Header.Device), null) with { PolicyHash = isTrained ? "" : null },
            experiment.Seeds.Count)),
        trips);

    /// <summary>One run's time, with its part of what the runs share. Null for a cell that was not counted.</summary>
    public double? SecondsOfRunIn(int cellIndex) => cellIndex < _cells.Length ? _cells[cellIndex].Each.Seconds + (_sharedSeconds / _runs) : null;

    /// <summary>By the clock, when so many runs go at once and nothing else waits.</summary>
    public double SecondsOn(int slots) => _sharedSeconds + Math.Max(Slowest.Each.Seconds, (Seconds - _sharedSeconds) / Math.Max(1, slots));

    /// <summary>Says which run passes a limit, and which settings make it so.</summary>
    public IEnumerable<Problem> Check(RunLimits limits)
    {
        if (Megabytes > limits.Megabytes)
        {
            yield return new("", $"A run of {Wording.Quote(Largest.Runs.Label)} needs about {CostText.Memory(Megabytes)} of memory, "
                + $"but one may take {limits.Megabytes:N0} MB here (--run-memory).{Blame(CostlySettings.ForMemory(Largest.Runs.Spec, _trips))}");
        }

        if (Slowest.Each.Seconds > limits.Hours * 3600)
        {
            yield return new("", $"{TimeOfSlowest()}, but one may take {limits.Hours:0.####} h here (--run-hours)."
                + Blame(CostlySettings.ForTime(Slowest.Runs.Spec, _trips)));
        }
    }

    /// <exception cref="InputException">A run passes a limit.</exception>
    public ExperimentCost Within(RunLimits limits, string? source = null) =>
        Check(limits).ToList() is [_, ..] problems ? throw new InputException(problems, source) : this;

    private string TimeOfSlowest() => $"A run of {Wording.Quote(Slowest.Runs.Label)} takes about {CostText.Time(Slowest.Each.Seconds)}";

    private string Blame(IReadOnlyList<string> paths) => CostlySettings.Blame(paths is [] && _trips is not null ? ["the size of the data set"] : paths);
}
