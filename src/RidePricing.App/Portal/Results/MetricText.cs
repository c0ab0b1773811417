using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;

namespace RidePricing.App.Portal.Results;

/// <summary>How pages show a metric. Shares are stored as fractions and shown as percentages.</summary>
internal static class MetricText
{
    public static bool IsShare(this Metric metric) => metric.Unit == Metric.Share;

    public static string ShownUnit(this Metric metric) => metric.IsShare() ? "%" : metric.SpokenUnit;

    public static string AxisTitle(this Metric metric) =>
        metric.Unit.Length == 0 || (!metric.IsShare() && $" {metric.Label}".EndsWith($" {metric.Unit}", StringComparison.OrdinalIgnoreCase))
            ? metric.Label
            : $"{metric.Label} ({metric.ShownUnit()})";

    public static string Explanation(this Metric metric) => metric.Meaning.TrimEnd('.') + metric.Better switch
    {
        Better.Higher => ". Higher is better.",
        Better.Lower => ". Lower is better.",
        _ => ".",
    };

    /// <summary>The estimate in the unit of <see cref="ShownUnit"/>.</summary>
    public static Estimate Shown(this Metric metric, Estimate estimate) =>
        metric.IsShare() ? estimate.Times(100) : estimate;

    public static string ChangeTitle(this Metric metric) => metric.IsShare() ? $"{metric.Label} (percentage points)" : metric.AxisTitle();

    /// <summary>The format for a column of changes. All get the same decimals, or 3.792 would pass for more than 3,000.</summary>
    public static string ChangeFormat(IEnumerable<Estimate> column)
    {
        var largest = column.Select(change => Math.Abs(change.Mean)).Where(size => size > 1e-12).DefaultIfEmpty(1).Max();
        var digits = "#,0." + new string('0', Math.Clamp(2 - (int)Math.Floor(Math.Log10(largest)), 0, 8));
        return $"+{digits};-{digits};0";
    }

    public static string Mean(Estimate estimate) => new EstimateText(estimate).Mean;

    public static string Interval(Estimate estimate) => $"{new EstimateText(estimate).Low} to {new EstimateText(estimate).High}";
}
