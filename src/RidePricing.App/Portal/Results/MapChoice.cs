using RidePricing.Core.Contracts;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>The run whose map is shown, by its places among the experiment's cells and seeds.</summary>
public sealed record MapChoice(int Cell, int Seed)
{
    /// <summary>The cell that does best on the leading metric; null when no run has a map.</summary>
    internal static MapChoice? Best(ExperimentResults results) => ResultCharts.LeadingMetric(results) is { } metric
        ? All(results).OrderBy(choice => ViewCharts.Rank(metric, ViewCharts.Score(metric, results.Cells[choice.Cell]).Mean)).FirstOrDefault()
        : null;

    /// <summary>Every run that has a map.</summary>
    internal static IEnumerable<MapChoice> All(ExperimentResults results) =>
        from cell in Enumerable.Range(0, results.Cells.Count)
        from seed in Enumerable.Range(0, results.Seeds.Count)
        where results.Cells[cell].Map(seed) is not null
        select new MapChoice(cell, seed);

    internal MapFrames? MapIn(ExperimentResults results) => results.Cells[Cell].Map(Seed);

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
