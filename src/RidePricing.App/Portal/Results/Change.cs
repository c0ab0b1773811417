using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>How far a metric moves from one cell to another.</summary>
internal static class Change
{
    /// <summary>Paired by seed, in the shown unit.</summary>
    public static Estimate Of(Metric metric, CellResults from, CellResults to)
    {
        IEnumerable<double> Values(CellResults cell) => cell.Metrics.GetValueOrDefault(metric.Name)?.Values ?? [];
        return metric.Shown(Estimate.Of(Values(from).Zip(Values(to), (before, after) => after - before).Where(double.IsFinite)));
    }

    public static string Title(Metric metric) => metric.IsShare() ? $"{metric.Label} (percentage points)" : metric.AxisTitle();

    public static string Signed(double value) => (value >= 1e-12 ? "+" : "") + Wording.Number(value);
}
