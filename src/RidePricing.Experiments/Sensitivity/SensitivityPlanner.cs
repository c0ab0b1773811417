using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;

namespace RidePricing.Experiments.Sensitivity;

/// <summary>Makes the cells of the variations. It changes resolved scenarios, so a variation lies on top of all else in the file.</summary>
internal sealed class SensitivityPlanner(Experiment experiment, List<Problem> problems)
{
    private readonly List<VariedCell> _cells = [];
    private readonly int[] _needed =
        [.. SensitivityPlan.PairsOf(experiment).SelectMany(pair => new[] { pair.Cell, pair.Baseline ?? pair.Cell }).Distinct().Order()];

    private Market Market => experiment.Market;

    /// <summary>A scenario with one setting changed; null after adding its problems to the list.</summary>
    public static object? Vary(Market market, object scenario, string path, Node value, List<Problem> problems) =>
        new SettingsReader(problems, $"\"{market.Name}\"").Read(market.ScenarioType, SettingsWriter.Write(scenario).WithPath(path, value), "scenario");

    /// <summary>Null after adding a problem to the list.</summary>
    public SensitivityPlan? Plan(IReadOnlyList<SettingRange> ranges)
    {
        var (settings, leftOut) = (new List<VariedSetting>(), new List<LeftOutSetting>());
        foreach (var range in ranges)
        {
            if (!range.IsListed && WhyLeftOut(range.Path) is { } reason)
            {
                leftOut.Add(new(range.Path, reason));
            }
            else if (IsVariedAlready(range.Path))
            {
                problems.Add(new(range.Place, $"names {range.Path}, which the sweep or the stress test varies too; keep it in one place.", range.Line));
            }
            else if (VariationOf(range, range.Low) is { } low && VariationOf(range, range.High) is { } high)
            {
                settings.Add(new(range.Path, range.Name, low, high));
            }
            else
            {
                return null;
            }
        }

        return new(settings, leftOut, _cells);
    }

    private static IEnumerable<object> ScenariosOf(Cell cell) => cell.Trials.Select(trial => trial.Scenario).Prepend(cell.Scenario).Distinct();

    private static string? ValueIn(object scenario, string path) => SettingsWriter.Write(scenario).AtPath(path)?.Display();

    private bool IsVariedAlready(string path)
    {
        var own = $"{Axis.ScenarioPrefix}{path}.";
        return experiment.Cells[0].Swept.Concat(experiment.Cells[0].Trials[0].Stressed).Select(entry => entry.Key + ".")
            .Any(other => own.StartsWith(other, StringComparison.Ordinal) || other.StartsWith(own, StringComparison.Ordinal));
    }

    /// <summary>One value for all cells would wipe out a difference between them that the experiment is about.</summary>
    private string? WhyLeftOut(string path)
    {
        var scenarios = _needed.SelectMany(index => ScenariosOf(experiment.Cells[index])).Distinct().ToList();
        var values = scenarios.Where(scenario => Market.WhyUnused(scenario, path) is null).Select(scenario => ValueIn(scenario, path)).Distinct().Count();
        return values == 0 ? Market.WhyUnused(scenarios[0], path)
            : values > 1 || IsVariedAlready(path) ? "the experiment varies it itself"
            : null;
    }

    private Variation? VariationOf(SettingRange range, Node value)
    {
        var standIns = new Dictionary<int, int>();
        foreach (var index in _needed)
        {
            var (cell, found) = (experiment.Cells[index], new List<Problem>());
            if (Copy(cell, range.Path, value, found) is not { } copy)
            {
                var cause = found[0] with { Line = null };
                problems.Add(new(range.Place, $"cannot set {range.Path} to {Wording.Shorten(value.Display())}: {cause.Describe()}", range.Line));
                return null;
            }

            var isUnmoved = ScenariosOf(cell).All(scenario =>
                Market.WhyUnused(scenario, range.Path) is not null || ValueIn(scenario, range.Path) == ValueIn(copy.Scenario, range.Path));
            standIns[index] = isUnmoved ? index : experiment.Cells.Count + _cells.Count;
            if (!isUnmoved)
            {
                _cells.Add(new(copy, index, range.Path, value));
            }

            if ((experiment.Cells.Count + _cells.Count) * Math.Max(experiment.Seeds.Count, cell.Trials.Count) > ExperimentReader.MaxRuns)
            {
                var fault = $"takes the experiment past the limit of {ExperimentReader.MaxRuns:N0} runs or cells. "
                    + "List fewer settings, name one policy under \"answer\", or use fewer seeds.";
                problems.Add(new(SensitivityPlan.Key, fault, range.Line));
                return null;
            }
        }

        return new(value, standIns);
    }

    private Cell? Copy(Cell cell, string path, Node value, List<Problem> found)
    {
        var varied = ScenariosOf(cell).ToDictionary(scenario => scenario, scenario => Vary(Market, scenario, path, value, found));
        found.AddRange(varied.Values.OfType<object>().SelectMany(scenario => CellBuilder.Check(cell.Algorithm, scenario, cell.Settings)));
        return found.Count > 0 ? null : cell with
        {
            Scenario = varied[cell.Scenario]!,
            Swept = [.. cell.Swept, new(Axis.ScenarioPrefix + path, value)],
            Trials = [.. cell.Trials.Select(trial => trial with { Scenario = varied[trial.Scenario]! })],
        };
    }
}
