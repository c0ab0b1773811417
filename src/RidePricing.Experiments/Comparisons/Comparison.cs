using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Comparisons;

/// <summary>One cell of a comparison. Its finding is null for the baseline, for a bound, and while no run has finished.</summary>
internal sealed record ComparedCell(SourceCell Source, CellResults Results, MetricResult Score, Finding? Finding);

/// <summary>Cells of one or several experiments, each measured against a baseline on one metric.</summary>
/// <param name="Results">The cells as one experiment over all their seeds.</param>
/// <param name="Metric">Null while no run has finished.</param>
/// <param name="Baseline">One of the cells.</param>
/// <param name="Cells">In the order that the definition asks for.</param>
/// <param name="DifferingPaths">The settings that are not the same in all cells.</param>
internal sealed record Comparison(ExperimentResults Results, Metric? Metric, ComparedCell Baseline, IReadOnlyList<ComparedCell> Cells, IReadOnlyList<string> DifferingPaths)
{
    /// <summary>The size of the family that Holm's correction covers.</summary>
    public int TestCount => Cells.Count(cell => cell.Finding is { AdjustedPValue: not double.NaN });

    /// <exception cref="InputException">The definition names something that does not exist, or too much.</exception>
    public static Comparison Of(ComparisonDefinition definition, Func<string, ExperimentResults?> resultsOf)
    {
        var sources = Gather(definition, resultsOf);
        var results = CellMerger.Merge(sources);
        var firstPolicy = sources.FindIndex(cell => !cell.Results.IsBound);
        var baseline = definition.Baseline is null ? Math.Max(0, firstPolicy) : sources.FindIndex(cell => cell.Key == definition.Baseline);
        if (baseline < 0)
        {
            throw new InputException($"The baseline {Wording.Quote(definition.Baseline!)} is not among the compared cells.");
        }

        if (firstPolicy >= 0 && sources[baseline].Results.IsBound)
        {
            throw new InputException($"The baseline {Wording.Quote(definition.Baseline!)} is an upper bound. Choose a policy.");
        }

        var metric = definition.Metric is not { } name
            ? results.Metrics.OrderBy(candidate => !results.Cells.All(cell => cell.IsBound || cell.Metrics.ContainsKey(candidate.Name))).FirstOrDefault()
            : results.Market.Metrics.FirstOrDefault(known => known.Name == name)
                ?? throw new InputException($"These cells have no metric {Wording.Quote(name)}. {Wording.Suggest(name, results.Market.Metrics.Select(known => known.Name))}");
        var missing = new MetricResult(new([.. results.Seeds.Select(_ => double.NaN)]));
        var scores = results.Cells.Select(cell => cell.Metrics.GetValueOrDefault(metric?.Name ?? "", missing)).ToList();
        var findings = Finding.Corrected([.. sources.Select((cell, i) => i == baseline || cell.Results.IsBound || metric is null ? null
            : Finding.Of(metric, results.Cells[i].Label, scores[baseline].Sample, scores[i].Sample, cell.OtherDemandThan(sources[baseline])))]);
        var cells = sources.Select((cell, i) => new ComparedCell(cell, results.Cells[i], scores[i], findings[i])).ToList();
        var sign = metric?.Better == Better.Lower ? 1 : -1;
        return new(
            results, metric, cells[baseline],
            definition.IsRanked
                ? [.. cells.OrderBy(cell => (cell.Results.IsBound, double.IsNaN(cell.Score.Estimate.Mean), sign * cell.Score.Estimate.Mean))]
                : cells,
            CellMerger.DifferingPaths(sources));
    }

    private static List<SourceCell> Gather(ComparisonDefinition definition, Func<string, ExperimentResults?> resultsOf)
    {
        definition.CheckSize(definition.Cells.Count);
        var cells = new List<SourceCell>();
        foreach (var id in definition.ExperimentIds())
        {
            var results = resultsOf(id) ?? throw new InputException($"There is no experiment {Wording.Quote(id)}. It may have been deleted.");
            var chosen = results.Experiment.Cells.SelectMany(cell => cell.Trials.Select(trial => (cell, trial))).Index().Where(one => definition.Includes(id, one.Index)).ToList();
            definition.CheckSize(cells.Count + chosen.Count);
            cells.AddRange(chosen.Select(one => new SourceCell(id, results, one.Index, one.Item.cell, one.Item.trial)));
        }

        return definition.Cells.Except(cells.Select(cell => cell.Key)).FirstOrDefault() is { } unknown
            ? throw new InputException($"There is no cell {Wording.Quote(unknown)}. A cell is named by its experiment's id, a dot and its place from 0.")
            : cells.Count > 0 ? cells : throw new InputException("Name what to compare, with experiments=ID,ID or cells=ID.0,ID.1.");
    }
}
