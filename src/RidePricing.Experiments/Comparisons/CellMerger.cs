using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;

namespace RidePricing.Experiments.Comparisons;

/// <summary>Gathers cells of any experiments as if one experiment had swept the settings in which they differ, so that whatever draws results draws them.</summary>
internal static class CellMerger
{
    /// <summary>A setting that another market or algorithm simply does not have is no difference worth showing.</summary>
    public static IReadOnlyList<string> DifferingPaths(IReadOnlyList<SourceCell> cells)
    {
        bool Differs(string path) => cells.Select(cell => cell.Text(path)).OfType<string>().Distinct().Skip(1).Any() || cells
            .GroupBy(cell => (cell.Text(SourceCell.MarketPath), IsOfPolicy(path) ? cell.Text(SourceCell.AlgorithmPath) : null, RivalsAt(path, cell)))
            .Any(peers => peers.DistinctBy(cell => cell.Settings.ContainsKey(path)).Skip(1).Any());
        return [.. cells.SelectMany(cell => cell.Settings.Keys).Distinct().Where(Differs)];
    }

    public static ExperimentResults Merge(IReadOnlyList<SourceCell> cells)
    {
        var first = cells[0].Experiment.Experiment;
        var markets = cells.Select(cell => cell.Experiment.Experiment.Market).DistinctBy(market => market.Name).ToList();
        var market = markets.Count == 1 ? markets[0] : markets[0] with
        {
            Metrics = [.. markets.SelectMany(one => one.Metrics).DistinctBy(metric => metric.Name)],
            Totals = [.. markets.SelectMany(one => one.Totals)],
            OfIdleVehicles = [.. markets.SelectMany(one => one.OfIdleVehicles)],
            Algorithms = [.. markets.SelectMany(one => one.Algorithms)],
            Series = [],
        };
        int[] seeds = [.. cells.SelectMany(cell => cell.Experiment.Seeds).Distinct()];
        var merged = cells.Zip(Names(cells), (cell, name) => cell.Cell with { Swept = name, Trials = [new(cell.Trial.Scenario, [])] });

        // Of another market only the numbers carry over, and only those that are in the same unit.
        TrialResult Comparable(SourceCell cell, TrialResult trial) => cell.Experiment.Market.Name == market.Name ? trial : new(
            trial.Metrics.Where(value => cell.Experiment.Market.Metrics.Any(own => own.Name == value.Key && market.Metrics.Any(kept => (kept.Name, kept.Unit) == (own.Name, own.Unit))))
                .ToDictionary(), [])
        {
            Days = trial.Days,
        };
        var outcomes = cells.SelectMany((cell, index) => cell.Experiment.Seeds.Zip(
            TrialsOf(cell, cells), (seed, trial) => new RunOutcome(index, seed, trial is null ? null : new RunResult([], [Comparable(cell, trial)]))));
        var currency = cells.Select(cell => cell.Experiment.Currency).Distinct().ToList() is [var common] ? common : null;
        var whole = new Experiment(first.Document, first.Header with { Seeds = new(null, seeds) }, market, [.. merged], []);
        return new(whole, outcomes, null, currency: currency, hasShares: true);
    }

    /// <summary>A policy keeps its share of its own experiment's bound. Without one, it takes that of a compared bound that met the same episodes.</summary>
    private static IEnumerable<TrialResult?> TrialsOf(SourceCell cell, IReadOnlyList<SourceCell> cells)
    {
        var bound = cell.Results.IsBound || cell.Results.Metrics.ContainsKey(UpperBound.Share.Name) ? null : cells.FirstOrDefault(other =>
            other.Results.IsBound && BoundShares.ScenarioOf(other.Trial) == BoundShares.ScenarioOf(cell.Trial) && cell.OtherDemandThan(other) is null);
        if (bound is null)
        {
            return cell.Results.Trials;
        }

        var bySeed = bound.Experiment.Seeds.Zip(bound.Results.Trials).ToLookup(pair => pair.First, pair => pair.Second);
        return cell.Experiment.Seeds.Zip(cell.Results.Trials, (seed, trial) =>
            trial is null ? null : BoundShares.With(trial, bound.Cell.Algorithm.Bounds!, bySeed[seed].OfType<TrialResult>()));
    }

    /// <summary>What tells each cell from the others beside its policy's name: the settings that differ and, where those do not suffice, its experiment.</summary>
    private static List<List<MapEntry>> Names(IReadOnlyList<SourceCell> cells)
    {
        var byPolicy = cells.GroupBy(cell => cell.Cell.Policy).ToDictionary(policy => policy.Key, policy => DifferingPaths([.. policy]));
        var shared = cells.GroupBy(cell => cell.Text(SourceCell.MarketPath)).SelectMany(market => DifferingPaths([.. market])).Where(path => !IsOfPolicy(path)).ToList();
        var isOneMarket = cells.DistinctBy(cell => cell.Text(SourceCell.MarketPath)).Count() == 1;
        var names = cells.Select(cell => (isOneMarket ? shared : shared.Prepend(SourceCell.MarketPath)).Union(byPolicy[cell.Cell.Policy].Where(IsOfPolicy))
            .Where(cell.Settings.ContainsKey).Select(path => new MapEntry(path, cell.Settings[path])).ToList()).ToList();
        if (cells.Zip(names, (cell, name) => (cell.Cell.Policy, new MapNode(name).Display())).Distinct().Count() < cells.Count)
        {
            var hasNamesakes = cells.DistinctBy(cell => cell.Experiment.Name).Count() < cells.DistinctBy(cell => cell.ExperimentId).Count();
            foreach (var (cell, name) in cells.Zip(names))
            {
                name.Add(new("experiment.from", new ScalarNode(hasNamesakes ? cell.ExperimentId : cell.Experiment.Name, IsText: true)));
            }
        }

        return names;
    }

    private static string? RivalsAt(string path, SourceCell cell) =>
        path.StartsWith(SourceCell.RivalsPath + ".", StringComparison.Ordinal) ? cell.Text(SourceCell.RivalsPath) : null;

    private static bool IsOfPolicy(string path) => path.StartsWith(Axis.PolicyPrefix, StringComparison.Ordinal);
}
