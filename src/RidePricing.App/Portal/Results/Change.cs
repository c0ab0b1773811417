using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>How far a metric moves from one cell to another.</summary>
internal static class Change
{
    /// <summary>Paired by seed and day, in the shown unit.</summary>
    public static Estimate Of(Metric metric, CellResults from, CellResults to) => metric.Shown(Estimate.Of(Paired(metric, from, to)));

    /// <summary>Names the curve along which a metric improves most, with any that the seeds cannot tell from it. Null unless it clearly improves.</summary>
    public static string? Headline(Metric metric, IReadOnlyList<Curve> curves)
    {
        var sign = metric.Better == Better.Lower ? -1 : 1;
        Sample Gain(CellResults from, CellResults to) => sign > 0 ? Paired(metric, from, to) : Paired(metric, to, from);
        var gains = curves.Select(curve => (curve.Label, Seeds: Gain(curve.Cells[0], curve.Cells[^1])))
            .Select(gain => (gain.Label, gain.Seeds, Estimate: Estimate.Of(gain.Seeds)))
            .OrderByDescending(gain => gain.Estimate.Mean).ToList();
        if (gains is not [{ Estimate.Low: > 0 } best, _, ..] || !gains.TrueForAll(gain => gain.Estimate.HasInterval))
        {
            return null;
        }

        var ties = gains.Skip(1).Where(other => !(Estimate.OfDifference(best.Seeds, other.Seeds).Low > 0)).Select(other => other.Label).ToList();
        var verb = sign > 0 ? "rises" : "falls";
        return ties.Count == gains.Count - 1 ? $"{metric.Label} {verb}, with no curve clearly ahead."
            : $"{metric.Label} {verb} most with {best.Label}." + (ties.Count == 0 ? "" : $" Not clearly behind: {string.Join("; ", ties)}.");
    }

    public static string Title(Metric metric) => metric.IsShare() ? $"{metric.Label} (percentage points)" : metric.AxisTitle();

    /// <summary>The format for a column of changes. All get the same decimals, or 3.792 would pass for more than 3,000.</summary>
    public static string Format(IEnumerable<Estimate> column)
    {
        var largest = column.Select(change => Math.Abs(change.Mean)).Where(size => size > 1e-12).DefaultIfEmpty(1).Max();
        var digits = "#,0." + new string('0', Math.Clamp(2 - (int)Math.Floor(Math.Log10(largest)), 0, 8));
        return $"+{digits};-{digits};0";
    }

    private static Sample Paired(Metric metric, CellResults from, CellResults to) => to.SampleOf(metric.Name).Minus(from.SampleOf(metric.Name)).Finite();
}
