using RidePricing.Core.Contracts;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>The run whose map is shown, by its places among the experiment's cells and seeds.</summary>
public sealed record MapChoice(int Cell, int Seed)
{
    /// <summary>
    /// The two runs to show first: a baseline, and the best of the others by a metric or else the cell that the answer leads with.
    /// The second is null when only one cell has a map, and both when none has.
    /// </summary>
    internal static MapChoice?[] Pair(ExperimentResults results, CellResults? baseline, Metric? metric)
    {
        MapChoice? Of(int? cell) => All(results).FirstOrDefault(choice => choice.Cell == cell);
        if (!All(results).Any())
        {
            return [null, null];
        }

        if (metric is null && results.Answer.Statements is [var leading, ..] && (Of(leading.Baseline), Of(leading.Cell)) is ({ } before, { } after))
        {
            return [before, after];
        }

        var first = Of(baseline is null ? null : results.PlaceOf(baseline)) ?? Best(results);
        return [first, metric is null ? first?.Baseline(results) : first?.Rival(results, metric)];
    }

    /// <summary>The market's layers, led by that of the metric in question if it has one.</summary>
    internal static IReadOnlyList<Metric> Layers(ExperimentResults results, Metric? metric) =>
        [.. results.Market.MapLayers.OrderBy(layer => layer.Name != (metric ?? results.Answer.Metric).Name)];

    /// <summary>The cell that does best on the leading metric; null when no run has a map.</summary>
    internal static MapChoice? Best(ExperimentResults results) => ResultCharts.LeadingMetric(results) is { } metric
        ? All(results).OrderBy(choice => ViewCharts.Rank(metric, ViewCharts.Score(metric, results.Cells[choice.Cell]).Mean)).FirstOrDefault()
        : null;

    /// <summary>Every run that has a map.</summary>
    internal static IEnumerable<MapChoice> All(ExperimentResults results) =>
        from cell in Enumerable.Range(0, results.Cells.Count)
        from seed in Enumerable.Range(0, results.Seeds.Count)
        where results.Cells[cell].HasMap(seed)
        select new MapChoice(cell, seed);

    internal MapFrames? MapIn(ExperimentResults results) => results.Cells[Cell].Map(Seed);

    /// <summary>The cell as its own experiment has it. The results are those of the comparison, if there is one.</summary>
    internal SourceCell SourceIn(ExperimentResults results, Comparison? comparison) =>
        comparison?.Cells.First(cell => cell.Results == results.Cells[Cell]).Source ?? results.Sources[Cell];

    /// <summary>The best of the other cells, if possible with the same seed.</summary>
    internal MapChoice? Rival(ExperimentResults results, Metric metric) => All(results).Where(other => other.Cell != Cell)
        .OrderBy(other => (ViewCharts.Rank(metric, ViewCharts.Score(metric, results.Cells[other.Cell]).Mean), other.Seed != Seed)).FirstOrDefault();

    /// <summary>What to compare with: another cell, if possible on the same curve and with the same seed.</summary>
    internal MapChoice? Baseline(ExperimentResults results)
    {
        var curve = Curve.Of(results.Cells, results.Market).First(curve => curve.Cells.Contains(results.Cells[Cell]));
        return All(results).Where(other => other.Cell != Cell).OrderBy(other => (!curve.Cells.Contains(results.Cells[other.Cell]), other.Seed != Seed)).FirstOrDefault();
    }
}
