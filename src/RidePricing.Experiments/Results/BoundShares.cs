using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Running;

namespace RidePricing.Experiments.Results;

/// <summary>Gives each policy's runs the metric <see cref="UpperBound.Share"/>, from the runs of a bound with the same scenario and seed.</summary>
internal static class BoundShares
{
    /// <summary>The outcomes are those of <see cref="Experiment.RunCells"/>. A run whose bound has not finished is left as it is.</summary>
    public static IEnumerable<RunOutcome> In(Experiment experiment, IEnumerable<RunOutcome> outcomes)
    {
        var cells = experiment.RunCells;
        if (cells.Select(cell => cell.Algorithm.Bounds).FirstOrDefault(metric => metric is not null) is not { } bounded)
        {
            return outcomes;
        }

        var runs = outcomes.ToList();
        var scenarios = cells.Select(cell => cell.Trials.Select(ScenarioOf).ToArray()).ToArray();
        bool IsBound(RunOutcome run) => cells[run.CellIndex].IsBound;
        var bounds = runs.Where(IsBound)
            .SelectMany(run => scenarios[run.CellIndex].Zip(run.Result?.Trials ?? [], (scenario, trial) => (Key: (scenario, run.Seed), trial)))
            .ToLookup(bound => bound.Key, bound => bound.trial);
        TrialResult[] Shared(RunOutcome run) =>
            [.. run.Result!.Trials.Zip(scenarios[run.CellIndex], (trial, scenario) => With(trial, bounded, bounds[(scenario, run.Seed)]))];
        return runs.Select(run => run.Result is null || IsBound(run) ? run : run with { Result = run.Result with { Trials = Shared(run) } });
    }

    /// <summary>Equal for trials in the same scenario, whatever their policies were trained in.</summary>
    public static string ScenarioOf(Trial trial) => SettingsWriter.Write(trial.Scenario).ToJson().ToJsonString();

    /// <summary>Of several bounds the lowest counts. There is no share of a bound of 0.</summary>
    public static TrialResult With(TrialResult trial, Metric bounded, IEnumerable<TrialResult> bounds) =>
        bounds.Min(bound => bound.Metrics.TryGetValue(bounded.Name, out var most) ? most : (double?)null) is > 0 and var lowest
        && trial.Metrics.TryGetValue(bounded.Name, out var value)
            ? trial with { Metrics = new Dictionary<string, double>(trial.Metrics) { [UpperBound.Share.Name] = value / lowest } }
            : trial;
}
