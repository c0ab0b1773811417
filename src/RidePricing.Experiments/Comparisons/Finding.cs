using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Answers;
using RidePricing.Experiments.Results;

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
    public const double Level = 0.05;

    public Standing Standing => Difference.Absolute switch
    {
        { Mean: double.NaN } => Standing.NoValues,
        { HasInterval: false } => Standing.TooFewSeeds,
        _ when AdjustedPValue >= Level => Standing.NoClearDifference,
        { Mean: var change } when Metric.Better == Better.Neither => change > 0 ? Standing.Higher : Standing.Lower,
        { Mean: var change } => (change > 0) == (Metric.Better == Better.Higher) ? Standing.Better : Standing.Worse,
    };

    public bool IsClear => Standing is Standing.Better or Standing.Worse or Standing.Higher or Standing.Lower;

    /// <summary>Whether only the correction keeps the difference from being clear.</summary>
    public bool FailsCorrection => Standing == Standing.NoClearDifference && Difference.PValue < Level;

    public string Sentence
    {
        get
        {
            var size = new SpokenChange(Metric, Difference);
            var (mean, low, high, unit) = (size.Mean, size.Low, size.High, size.Unit);
            string Plain(double value) => size.Plain(value);
            string Signed(double value) => size.Signed(value);
            var name = MetricWords.Subject(Metric);
            var subject = Label.Contains(' ', StringComparison.Ordinal) ? $"“{Label}”" : Label;
            return Standing switch
            {
                Standing.NoValues => $"{subject} and the baseline have no finite values of {name} to compare.",
                Standing.TooFewSeeds => $"{subject} changes {name} by {Signed(mean)}{unit}. One seed gives no interval, so this may be chance.",
                Standing.NoClearDifference when low == 0 && high == 0 => $"{subject} makes no difference to {name}, {Seeds}.",
                Standing.NoClearDifference => $"{subject} makes no clear difference to {name}{(FailsCorrection ? " after correcting for many comparisons" : "")}: "
                    + $"{Signed(mean)}{unit}, 95\u00a0% interval {Signed(low)} to {Signed(high)}, {Seeds}.",
                _ when mean > 0 => $"{subject} raises {name} by {Plain(mean)}{unit}, 95\u00a0% interval {Plain(low)} to {Plain(high)}, {Seeds}.",
                _ => $"{subject} lowers {name} by {Plain(-mean)}{unit}, 95\u00a0% interval {Plain(-high)} to {Plain(-low)}, {Seeds}.",
            };
        }
    }

    public string Seeds => UnpairedBecause is null ? $"{Difference.Absolute.Count} seeds{Days}"
        : $"{Difference.Absolute.Count} against {Difference.BaselineCount} seeds{Days}, unpaired";

    private string Days => Difference.Absolute.Days > 0 ? $" on {Difference.Absolute.Days} days" : "";

    /// <summary>Applies Holm's correction to a family. Null stands for no test.</summary>
    public static IReadOnlyList<Finding?> Corrected(IReadOnlyList<Finding?> family) =>
    [
        .. family.Zip(
            Holm.Adjust([.. family.Select(finding => finding?.Difference.PValue ?? double.NaN)]),
            (finding, adjusted) => finding is null ? null : finding with { AdjustedPValue = adjusted }),
    ];

    /// <summary>One cell of an experiment against another, by their places and with no correction yet.</summary>
    public static Finding Between(ExperimentResults results, Metric metric, int baseline, int cell)
    {
        var (from, to) = (results.Sources[baseline], results.Sources[cell]);
        Sample ValuesOf(SourceCell source) => source.Results.Metrics.GetValueOrDefault(metric.Name)?.Sample ?? new([.. results.Seeds.Select(_ => double.NaN)]);
        return Of(metric, to.Results.Label, ValuesOf(from), ValuesOf(to), to.OtherDemandThan(from));
    }

    /// <summary>Both samples have a place for every seed of the comparison.</summary>
    public static Finding Of(Metric metric, string label, Sample baseline, Sample values, string? otherDemand)
    {
        var difference = otherDemand is null ? Difference.Paired(baseline, values) : Difference.Welch(baseline, values);
        var won = baseline.PerSeed.Zip(values.PerSeed, (from, to) => metric.Better == Better.Lower ? from - to : to - from)
            .Count(gain => double.IsFinite(gain) && gain > 0);
        return new(metric, label, difference, otherDemand, otherDemand is null ? won : null, difference.PValue);
    }
}
