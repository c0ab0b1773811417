using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace RidePricing.Core.Statistics;

/// <summary>A mean over seeds, and any held-out days, with its 95 % Student t interval. The bounds are NaN with fewer than two values.</summary>
/// <param name="Mean">The mean of the defined values.</param>
/// <param name="Low">The lower bound.</param>
/// <param name="High">The upper bound.</param>
/// <param name="Count">How many values were defined.</param>
internal readonly record struct Estimate(double Mean, double Low, double High, int Count)
{
    private static readonly ConcurrentDictionary<int, double> CriticalValues = new();

    /// <summary>How many held-out days the interval covers the variation between; 0 when it covers only that between seeds.</summary>
    public int Days { get; init; }

    public bool HasInterval => double.IsFinite(Low) && double.IsFinite(High);

    /// <summary>Estimates the mean. NaN stands for a missing value and is left out.</summary>
    public static Estimate Of(IEnumerable<double> values)
    {
        double[] defined = [.. values.Where(value => !double.IsNaN(value))];
        if (defined.Length < 2)
        {
            return new(defined.FirstOrDefault(double.NaN), double.NaN, double.NaN, defined.Length);
        }

        // Equal values must give exactly that value and no spread, whatever the rounding of their sum.
        var mean = defined.All(value => value == defined[0]) ? defined[0] : defined.Average();
        var variance = defined.Sum(value => (value - mean) * (value - mean)) / (defined.Length - 1);
        var critical = CriticalValues.GetOrAdd(defined.Length - 1, freedom => StudentT.InvCDF(0, 1, freedom, 0.975));
        var margin = critical * Math.Sqrt(variance / defined.Length);
        return new(mean, mean - margin, mean + margin, defined.Length);
    }

    /// <summary>Estimates the mean over the seeds and, where the sample has several, over the days.</summary>
    public static Estimate Of(Sample sample)
    {
        var overSeeds = Of(sample.PerSeed);
        if (TwoWayError.Of(sample) is not { } error)
        {
            return overSeeds;
        }

        var margin = StudentT.InvCDF(0, 1, error.Freedom, 0.975) * Math.Sqrt(error.Variance);
        return overSeeds with { Low = overSeeds.Mean - margin, High = overSeeds.Mean + margin, Days = error.Days };
    }

    /// <summary>Estimates the mean of first − second, seed by seed and day by day.</summary>
    public static Estimate OfDifference(Sample first, Sample second) => Of(first.Minus(second));

    /// <summary>In another unit. The factor is above zero.</summary>
    public Estimate Times(double factor) => this with { Mean = Mean * factor, Low = Low * factor, High = High * factor };

    public override string ToString() => HasInterval && High > Low ? $"{Wording.Number(Mean)} ± {Wording.Number(High - Mean)}" : Wording.Number(Mean);
}
