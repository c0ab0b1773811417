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
    public static Difference Paired(IEnumerable<double> baseline, IEnumerable<double> sample)
    {
        var pairs = baseline.Zip(sample).Where(pair => double.IsFinite(pair.First) && double.IsFinite(pair.Second)).ToList();
        double[] starts = [.. pairs.Select(pair => pair.First)], changes = [.. pairs.Select(pair => pair.Second - pair.First)];
        var count = pairs.Count;
        return Of(
            new(starts.Mean(), starts.Variance() / count, count), new(changes.Mean(), changes.Variance() / count, count), starts.Covariance(changes) / count, count - 1);
    }

    /// <summary>For independent samples whose spreads may differ.</summary>
    public static Difference Welch(IEnumerable<double> baseline, IEnumerable<double> sample)
    {
        var (from, to) = (Moments.Of(baseline), Moments.Of(sample));
        var variance = from.Variance + to.Variance;
        var freedom = variance == 0 ? from.Count + to.Count - 2
            : 1 / ((Math.Pow(from.Variance / variance, 2) / (from.Count - 1)) + (Math.Pow(to.Variance / variance, 2) / (to.Count - 1)));
        return Of(from, new(to.Mean - from.Mean, variance, to.Count), -from.Variance, freedom);
    }

    private static Difference Of(Moments start, Moments change, double covariance, double freedom)
    {
        var ratio = start.Mean > 0 ? change.Mean / start.Mean : double.NaN;
        Estimate Bare(double mean) => new(mean, double.NaN, double.NaN, change.Count);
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
        var relative = start.Mean > 0 && a > 0 ? new(ratio, (b - root) / a, (b + root) / a, change.Count) : Bare(double.NaN);
        return new(start.Mean, new(change.Mean, change.Mean - margin, change.Mean + margin, change.Count), relative, start.Count, freedom, pValue);
    }

    /// <summary>A mean and the variance of that mean.</summary>
    private readonly record struct Moments(double Mean, double Variance, int Count)
    {
        public static Moments Of(IEnumerable<double> values)
        {
            double[] finite = [.. values.Where(double.IsFinite)];
            return new(finite.Mean(), finite.Variance() / finite.Length, finite.Length);
        }
    }
}
