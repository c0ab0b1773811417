using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace RidePricing.Core.Statistics;

/// <summary>A two-sided t test of a sample's mean against a baseline's. Values that are not finite are left out.</summary>
/// <param name="BaselineMean">The mean of the baseline's values that were used.</param>
/// <param name="Absolute">The sample's mean minus the baseline's. Its count is that of the sample's values that were used.</param>
/// <param name="Relative">That as a fraction of the baseline's mean, with Fieller's interval. NaN unless the baseline is clearly above zero.</param>
/// <param name="BaselineCount">How many of the baseline's values were used.</param>
/// <param name="Freedom">The degrees of freedom.</param>
/// <param name="PValue">NaN with fewer than two values on either side.</param>
internal sealed record Difference(double BaselineMean, Estimate Absolute, Estimate Relative, int BaselineCount, double Freedom, double PValue)
{
    /// <summary>Values at the same place belong together. A pair with a gap is left out whole.</summary>
    public static Difference Paired(Sample baseline, Sample sample) => OfChange(baseline, sample.Minus(baseline));

    /// <summary>Tests a change that was measured on the same seeds and days as the number that it is to be a fraction of.</summary>
    public static Difference OfChange(Sample baseline, Sample change)
    {
        var (starts, changes) = (baseline.PairedWith(change), change.PairedWith(baseline));
        var (from, by) = (Moments.Of(starts), Moments.Of(changes));
        return Of(from, by, Covariance(starts, changes, from, by), by.Freedom);
    }

    /// <summary>For independent samples whose spreads may differ.</summary>
    public static Difference Welch(Sample baseline, Sample sample)
    {
        var (from, to) = (Moments.Of(baseline), Moments.Of(sample));
        var variance = from.Variance + to.Variance;
        var freedom = variance == 0 ? from.Freedom + to.Freedom
            : 1 / ((Math.Pow(from.Variance / variance, 2) / from.Freedom) + (Math.Pow(to.Variance / variance, 2) / to.Freedom));
        return Of(from, to with { Mean = to.Mean - from.Mean, Variance = variance }, -from.Variance, freedom);
    }

    /// <summary>Of the two means. With days, the one that gives change − ratio · start its two-way variance, as Fieller's interval needs.</summary>
    private static double Covariance(Sample starts, Sample changes, Moments start, Moments change)
    {
        const double NoRatio = 1e-9;
        if (change.Days == 0)
        {
            return starts.PerSeed.Where(double.IsFinite).Covariance(changes.PerSeed.Where(double.IsFinite)) / change.Count;
        }

        var ratio = change.Mean / start.Mean;
        var rest = Moments.Of(Sample.Combine([changes, starts], pair => pair[0] - (ratio * pair[1])));
        return Math.Abs(ratio) < NoRatio ? 0 : (change.Variance + (ratio * ratio * start.Variance) - rest.Variance) / (2 * ratio);
    }

    private static Difference Of(Moments start, Moments change, double covariance, double freedom)
    {
        var ratio = start.Mean > 0 ? change.Mean / start.Mean : double.NaN;
        Estimate Between(double mean, double low, double high) => new(mean, low, high, change.Count) { Days = change.Days };
        Estimate Bare(double mean) => Between(mean, double.NaN, double.NaN);
        if (!double.IsFinite(change.Variance))
        {
            return new(start.Mean, Bare(change.Mean), Bare(ratio), start.Count, double.NaN, double.NaN);
        }

        var critical = StudentT.InvCDF(0, 1, freedom, 0.975);
        var margin = critical * Math.Sqrt(change.Variance);
        var pValue = change.Mean == 0 ? 1
            : change.Variance == 0 ? 0
            : SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + (change.Mean * change.Mean / change.Variance)));

        // Fieller: the ratios r for which change − r · start passes the t test lie between the roots of a r² − 2 b r + c.
        var a = (start.Mean * start.Mean) - (critical * critical * start.Variance);
        var b = (start.Mean * change.Mean) - (critical * critical * covariance);
        var c = (change.Mean * change.Mean) - (margin * margin);
        var root = Math.Sqrt(Math.Max(0, (b * b) - (a * c)));
        var relative = start.Mean > 0 && a > 0 ? Between(ratio, (b - root) / a, (b + root) / a) : Bare(double.NaN);
        return new(start.Mean, Between(change.Mean, change.Mean - margin, change.Mean + margin), relative, start.Count, freedom, pValue);
    }

    /// <summary>A mean and the variance of that mean.</summary>
    private readonly record struct Moments(double Mean, double Variance, int Count, double Freedom, int Days = 0)
    {
        public static Moments Of(Sample sample)
        {
            double[] finite = [.. sample.PerSeed.Where(double.IsFinite)];
            return TwoWayError.Of(sample) is { } error
                ? new(finite.Mean(), error.Variance, finite.Length, error.Freedom, error.Days)
                : new(finite.Mean(), finite.Variance() / finite.Length, finite.Length, finite.Length - 1);
        }
    }
}
