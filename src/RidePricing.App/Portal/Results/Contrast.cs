using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>How one metric differs between two cells, in words. Only seeds that both cells have finished count.</summary>
/// <param name="Metric">What is compared.</param>
/// <param name="Context">What the two cells share; empty when they are two policies.</param>
/// <param name="From">The name of the baseline.</param>
/// <param name="To">The name of the other cell.</param>
/// <param name="FromMean">The baseline's mean, in the shown unit.</param>
/// <param name="Difference">The other cell minus the baseline, paired by seed, in the shown unit.</param>
internal sealed record Contrast(Metric Metric, string Context, string From, string To, double FromMean, Estimate Difference)
{
    public bool IsClear => Difference.Low > 0 || Difference.High < 0;

    public string Headline => Difference switch
    {
        { Mean: 0, High: 0 or double.NaN } => $"{Metric.Label} is the same with {To} as with {From}",
        { HasInterval: true } when !IsClear => $"{Metric.Label} does not clearly differ between {To} and {From}",
        _ => $"{Metric.Label} is {Size} {(Difference.Mean > 0 ? "higher" : "lower")} with {To} than with {From}",
    };

    public string Evidence =>
        $"{Wording.Number(FromMean + Difference.Mean)} against {Wording.Number(FromMean)} {Metric.ShownUnit()}".TrimEnd() + (Difference.HasInterval
            ? $". Difference {MetricText.Interval(Difference)} (95 % interval, {Difference.Count} paired seeds{Days})."
            : ". One seed gives no interval, so this may be chance.");

    private string Days => Difference.Days > 0 ? $" on {Difference.Days} days" : "";

    // A percentage of a percentage misleads, and one of a baseline at or below zero means nothing.
    private string Size => Metric.IsShare() ? $"{Brief(Difference.Mean)} percentage points"
        : FromMean > 0 ? $"{Brief(100 * Difference.Mean / FromMean)}\u00a0%"
        : $"{Wording.Number(Math.Abs(Difference.Mean))} {Metric.Unit}".TrimEnd();

    /// <summary>The two ends of the main varied setting for each policy or, when nothing is varied, the first policy against each other.</summary>
    public static IEnumerable<Contrast> Of(ExperimentResults results, Metric metric)
    {
        var contrasts = VariedAxis.MainOf(results.Cells) is { } axis
            ? axis.Lines(results.Cells).Where(line => line.Cells.Count > 1).Select(line => Between(metric, line.Label, line.Cells[0], line.Cells[^1], axis.PlaceOf))
            : results.Cells.Skip(1).Select(other => Between(metric, "", other, results.Cells[0], cell => cell.Policy));
        return contrasts.OfType<Contrast>();
    }

    private static Contrast? Between(Metric metric, string context, CellResults from, CellResults to, Func<CellResults, string> nameOf)
    {
        var (start, end) = (from.SampleOf(metric.Name), to.SampleOf(metric.Name));
        var change = Estimate.Of(end.Minus(start).Finite());
        return change.Count == 0 ? null : new(
            metric, context, nameOf(from), nameOf(to), metric.Shown(Estimate.Of(start.PairedWith(end))).Mean, metric.Shown(change));
    }

    private static string Brief(double value) => Math.Abs(value) switch
    {
        >= 10 and var size => $"{size:N0}",
        >= 0.1 and var size => $"{size:0.0}",
        _ => "under 0.1",
    };
}
