using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;

namespace RidePricing.Experiments.Comparisons;

/// <summary>How a cell stands to the baseline. A metric with no good direction is only ever higher or lower.</summary>
internal enum Standing
{
    NoValues,
    TooFewSeeds,
    NoClearDifference,
    Better,
    Worse,
    Higher,
    Lower,
}

/// <summary>One cell against the baseline, in numbers and in words.</summary>
/// <param name="Metric">What is compared.</param>
/// <param name="Label">The cell's name.</param>
/// <param name="Difference">The cell minus the baseline.</param>
/// <param name="UnpairedBecause">How the cell's demand differs from the baseline's; null when the test is paired.</param>
/// <param name="SeedsWon">The seeds on which the cell is better or, with no good direction, higher. A tie is not won. Null when unpaired.</param>
/// <param name="AdjustedPValue">After the correction for the other comparisons.</param>
internal sealed record Finding(Metric Metric, string Label, Difference Difference, string? UnpairedBecause, int? SeedsWon, double AdjustedPValue)
{
    private const double Level = 0.05;

    public Standing Standing => Difference.Absolute switch
    {
        { Mean: double.NaN } => Standing.NoValues,
        { HasInterval: false } => Standing.TooFewSeeds,
        _ when AdjustedPValue >= Level => Standing.NoClearDifference,
        { Mean: var change } when Metric.Better == Better.Neither => change > 0 ? Standing.Higher : Standing.Lower,
        { Mean: var change } => (change > 0) == (Metric.Better == Better.Higher) ? Standing.Better : Standing.Worse,
    };

    public string Sentence
    {
        get
        {
            // A percentage of a percentage misleads, and one of a baseline that may be zero means nothing.
            var (size, factor, unit) = Metric.Unit == Metric.Share ? (Difference.Absolute, 100, " percentage points")
                : double.IsFinite(Difference.Relative.Mean) ? (Difference.Relative, 100, "\u00a0%")
                : (Difference.Absolute, 1, $" {Metric.Unit}".TrimEnd());
            var (mean, low, high) = (factor * size.Mean, factor * size.Low, factor * size.High);

            // Enough decimals that neither the size nor the interval's width rounds to nothing.
            var finest = new[] { Math.Abs(mean) / 10, (high - low) / 2 }.Where(step => step > 1e-5).DefaultIfEmpty(1).Min();
            var digits = "#,0." + new string('0', Math.Clamp(-(int)Math.Floor(Math.Log10(finest)), 0, 5));
            string Plain(double value) => value.ToString($"{digits};-{digits};0");
            string Signed(double value) => value.ToString($"+{digits};-{digits};0");
            var name = Wording.WithinSentence(Metric.Label);
            return Standing switch
            {
                Standing.NoValues => $"{Label} and the baseline have no finite values of {name} to compare.",
                Standing.TooFewSeeds => $"{Label} changes {name} by {Signed(mean)}{unit}. One seed gives no interval, so this may be chance.",
                Standing.NoClearDifference when low == 0 && high == 0 => $"{Label} makes no difference to {name}, {Seeds}.",
                Standing.NoClearDifference => $"{Label} makes no clear difference to {name}{(Difference.PValue < Level ? " after correcting for many comparisons" : "")}: "
                    + $"{Signed(mean)}{unit}, 95\u00a0% interval {Signed(low)} to {Signed(high)}, {Seeds}.",
                _ when mean > 0 => $"{Label} raises {name} by {Plain(mean)}{unit}, 95\u00a0% interval {Plain(low)} to {Plain(high)}, {Seeds}.",
                _ => $"{Label} lowers {name} by {Plain(-mean)}{unit}, 95\u00a0% interval {Plain(-high)} to {Plain(-low)}, {Seeds}.",
            };
        }
    }

    private string Seeds => UnpairedBecause is null ? $"{Difference.Absolute.Count} seeds{Days}"
        : $"{Difference.Absolute.Count} against {Difference.BaselineCount} seeds{Days}, unpaired";

    private string Days => Difference.Absolute.Days > 0 ? $" on {Difference.Absolute.Days} days" : "";

    /// <summary>Both samples have a place for every seed of the comparison.</summary>
    public static Finding Of(Metric metric, string label, Sample baseline, Sample values, string? otherDemand)
    {
        var difference = otherDemand is null ? Difference.Paired(baseline, values) : Difference.Welch(baseline, values);
        var won = baseline.PerSeed.Zip(values.PerSeed, (from, to) => metric.Better == Better.Lower ? from - to : to - from)
            .Count(gain => double.IsFinite(gain) && gain > 0);
        return new(metric, label, difference, otherDemand, otherDemand is null ? won : null, difference.PValue);
    }
}
