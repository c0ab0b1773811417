using RidePricing.Core.Contracts;
using RidePricing.Experiments.Answers;
using RidePricing.Experiments.Claims;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Running;
using RidePricing.Experiments.Sensitivity;

namespace RidePricing.Experiments.Results;

/// <summary>How one run ended, or how far it has come.</summary>
internal sealed record RunOutcome(int CellIndex, int Seed, RunResult? Result, string? Error = null);

/// <summary>A run that ended in an error.</summary>
internal sealed record RunFailure(string Cell, int Seed, string Cause);

/// <summary>An experiment's runs, gathered into cells and verdicts. Runs that are missing leave gaps.</summary>
public sealed class ExperimentResults
{
    internal ExperimentResults(
        Experiment experiment, IEnumerable<RunOutcome> outcomes, string? dataHash, RoadReference? roads = null, string? currency = null,
        bool hasShares = false)
    {
        outcomes = hasShares ? outcomes : BoundShares.In(experiment, outcomes);
        Currency = currency is not null && experiment.Cells.All(cell => experiment.Market.UsesTripFares(cell.Scenario)) ? currency : "";
        Market = experiment.Market.In(Currency);
        var ordered = outcomes.OrderBy(run => run.CellIndex).ThenBy(run => run.Seed).ToList();
        var results = ordered.ToDictionary(run => (run.CellIndex, run.Seed), run => run.Result);
        Experiment = experiment;
        DataHash = dataHash;
        Roads = roads;
        var runCells = experiment.RunCells;
        CellResults[] withVariations =
        [
            .. runCells.SelectMany((cell, index) => cell.Trials.Select((_, trial) =>
                new CellResults(experiment.Market, cell, trial, [.. Seeds.Select(seed => results.GetValueOrDefault((index, seed)))]))),
        ];
        Cells = withVariations[..experiment.Cells.Sum(cell => cell.Trials.Count)];
        Sensitivity = SensitivityResults.Of(experiment, withVariations, Currency);
        Basis = ResultWarnings.BasisOf(Cells);
        Metrics = [.. Market.Metrics.Where(metric => Cells.Any(cell => cell.Metrics.ContainsKey(metric.Name)))];
        Claims = [.. experiment.Claims.Select(claim => claim.Judge(Cells))];
        Failures = [.. ordered.Where(run => run.Error is not null).Select(run => new RunFailure(runCells[run.CellIndex].Label, run.Seed, run.Error!))];
        Warnings = ResultWarnings.Of(Cells);
        TrainSeconds = ordered.Sum(run => run.Result?.TrainSeconds ?? 0);
        EvaluateSeconds = ordered.Sum(run => run.Result?.EvaluateSeconds ?? 0);
    }

    internal string Name => Experiment.Name;

    internal string? Question => Experiment.Header.Question;

    /// <summary>The experiment's, with <see cref="Currency"/> on its metrics.</summary>
    internal Market Market { get; }

    /// <summary>The sign of the data set's money; empty when it has none, or the market counts in money of its own.</summary>
    internal string Currency { get; }

    internal IReadOnlyList<int> Seeds => Experiment.Seeds;

    /// <summary>The hash of the trips used, or null for synthetic demand.</summary>
    internal string? DataHash { get; }

    /// <summary>The roads driven on, if any.</summary>
    internal RoadReference? Roads { get; }

    /// <summary>In the file's order: by policy, then sweep, then stress.</summary>
    internal IReadOnlyList<CellResults> Cells { get; }

    /// <summary>The market's metrics that some cell reports.</summary>
    internal IReadOnlyList<Metric> Metrics { get; }

    internal IReadOnlyList<ClaimResult> Claims { get; }

    /// <summary>What every view of the results leads with.</summary>
    internal ResultAnswer Answer => field ??= ResultAnswer.Of(this, Experiment.Answer.Metric.In(Currency));

    /// <summary><see cref="Cells"/> with every setting spelled out, which tells whether two faced the same demand.</summary>
    internal IReadOnlyList<SourceCell> Sources => field ??=
    [
        .. Experiment.Cells.SelectMany(cell => cell.Trials.Select(trial => (cell, trial)))
            .Select((one, index) => new SourceCell("", this, index, one.cell, one.trial)),
    ];

    /// <summary>Empty unless the market splits its welfare.</summary>
    internal IReadOnlyList<WhoGains> Gains => field ??= WhoGains.Of(this);

    internal IReadOnlyList<RunFailure> Failures { get; }

    internal IReadOnlyList<RunWarning> Warnings { get; }

    /// <summary>What the market took from the data and what it assumed, as the finished runs say.</summary>
    internal IReadOnlyList<BasisItem> Basis { get; }

    /// <summary>Null when the experiment has no variations.</summary>
    internal SensitivityResults? Sensitivity { get; }

    /// <summary>Whether there is a "What it rests on" to show. The warnings then stand there.</summary>
    internal bool HasGrounds => Basis.Count > 0 || Sensitivity is not null;

    internal double TrainSeconds { get; }

    internal double EvaluateSeconds { get; }

    internal Experiment Experiment { get; }

    /// <summary>For the cell of a run; null for a variation of a sensitivity run.</summary>
    internal string? TrainingLabelOf(int cellIndex) => Cells.ElementAtOrDefault(cellIndex * Experiment.Cells[0].Trials.Count)?.TrainingLabel;

    internal int PlaceOf(CellResults cell) => Cells.Index().First(other => other.Item == cell).Index;

    /// <summary>The cell that this one is set against, in the same trial; null for a baseline itself.</summary>
    internal CellResults? BaselineOf(CellResults cell)
    {
        var trials = Experiment.Cells[0].Trials.Count;
        var (index, trial) = int.DivRem(PlaceOf(cell), trials);
        return Experiment.Answer.Baselines[index] is { } baseline ? Cells[(baseline * trials) + trial] : null;
    }
}
