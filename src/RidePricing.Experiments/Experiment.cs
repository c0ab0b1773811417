using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Claims;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Experiments.Sensitivity;
using RidePricing.Markets.Controllers;

namespace RidePricing.Experiments;

/// <summary>A checked experiment file, unfolded into its cells and runs.</summary>
internal sealed record Experiment(MapNode Document, ExperimentHeader Header, Market Market, IReadOnlyList<Cell> Cells, IReadOnlyList<Claim> Claims)
{
    public string Name => string.IsNullOrWhiteSpace(Header.Name) ? Market.Title : Header.Name;

    public IReadOnlyList<int> Seeds { get; } = Header.Seeds.Full ?? [.. Enumerable.Range(1, Header.Seeds.Plain!.Value)];

    public Answer Answer => field ??= Answer.Of(Header.Answer ?? new(), Market, Cells, ClaimedMetric);

    private string? ClaimedMetric =>
        Document["claims"] is ListNode { Items: [MapNode first, ..] } ? first.Text("metric") ?? first.Text("series") ?? first.Text("curve") : null;

    /// <summary>What <c>fitToData</c> set; null until it has met its trips, and when nothing follows them.</summary>
    public DataFit? Fit { get; init; }

    /// <summary>Whether a policy answers from another process, so that no portal can have run the experiment.</summary>
    public bool HasExternal => Cells.Any(cell => cell.Algorithm.IsExternal());

    /// <summary>Null when the file asks for no variations.</summary>
    public SensitivityPlan? Sensitivity { get; init; }

    /// <summary>The cells that runs are numbered by: <see cref="Cells"/>, then those of the variations.</summary>
    public IReadOnlyList<Cell> RunCells => Sensitivity is null ? Cells : [.. Cells, .. Sensitivity.Cells.Select(varied => varied.Cell)];

    /// <summary>Seed by seed, so that every cell has a first result early. The variations come last.</summary>
    public IReadOnlyList<PlannedRun> Runs =>
    [
        .. Seeds.SelectMany(seed => RunCells.Select((cell, index) => new PlannedRun(index, cell, seed, Header.Device)))
            .OrderBy(run => run.CellIndex >= Cells.Count),
    ];

    public RunSpec SpecOf(PlannedRun run, string? dataHash, string? roadsHash = null) => new(
        Market, run.Cell.Algorithm, run.Cell.Scenario, run.Cell.Settings, [.. run.Cell.Trials.Select(trial => trial.Scenario)],
        run.Seed, Header.EvaluationEpisodes, dataHash)
    {
        RoadsHash = Market.UsesRoads ? roadsHash : null,
    };

    /// <summary>The experiment as it runs on this demand: fitted, if its file asks for that, and checked.</summary>
    public Experiment On(TripSet? trips, string? source)
    {
        var fitted = DataFit.Apply(this, trips, source);
        fitted.CheckTrips(trips, source);
        return fitted;
    }

    /// <summary>Refuses scenarios that the data set, or the lack of one, cannot serve.</summary>
    public void CheckTrips(TripSet? trips, string? source)
    {
        var scenarios = RunCells.SelectMany(cell => cell.Trials.Select(trial => trial.Scenario).Prepend(cell.Scenario)).Distinct();
        List<Problem> problems =
        [
            .. scenarios.SelectMany(scenario => Market.CheckTrips(scenario, trips))
                .Select(problem => SettingsReader.Locate(problem, Document["scenario"], "scenario")).Take(1),
        ];
        if (problems.Count == 0)
        {
            problems.AddRange(RunCells.SelectMany(CheckPolicy).Take(1));
        }

        if (problems.Count > 0)
        {
            throw new InputException(problems, source);
        }

        IEnumerable<Problem> CheckPolicy(Cell cell)
        {
            var index = Cells.Select(other => other.Policy).Distinct().ToList().IndexOf(cell.Policy);
            return cell.Trials.SelectMany(trial => Market.CheckPolicy(trial.Scenario, cell.Settings, trips))
                .Select(problem => SettingsReader.Locate(problem, ((ListNode)Document["policies"]!).Items[index], $"policies[{index}]"));
        }
    }
}

/// <summary>One policy at one point of the sweep. It is trained once per seed, then evaluated in each of its trials.</summary>
internal sealed record Cell(string Policy, Algorithm Algorithm, object Scenario, object Settings, IReadOnlyList<MapEntry> Swept, IReadOnlyList<Trial> Trials)
{
    public string Label => Results.CellResults.LabelOf(Policy, Swept);

    public bool IsBound => Algorithm.Bounds is not null;
}

/// <summary>A scenario in which a trained cell is evaluated: its own, or one point of the stress test.</summary>
internal sealed record Trial(object Scenario, IReadOnlyList<MapEntry> Stressed)
{
    /// <summary>What <c>fitToData</c> set in it.</summary>
    public IReadOnlyList<FitStep> Fitted { get; init; } = [];
}

internal sealed record PlannedRun(int CellIndex, Cell Cell, int Seed, RunDevice Device);
