using MathNet.Numerics.Statistics;

namespace RidePricing.Core.Statistics;

/// <summary>The error of a mean over a table of seeds by days, both taken as drawn at random.</summary>
/// <param name="Variance">Of the mean.</param>
/// <param name="Freedom">Its degrees of freedom.</param>
/// <param name="Days">How many days it rests on.</param>
internal readonly record struct TwoWayError(double Variance, double Freedom, int Days)
{
    /// <summary>Null without two seeds and two days. A day on which a finished seed has no value is left out.</summary>
    public static TwoWayError? Of(Sample sample)
    {
        if (sample.Days.Count < 2)
        {
            return null;
        }

        int[] seeds = [.. Enumerable.Range(0, sample.PerSeed.Count).Where(seed => double.IsFinite(sample.PerSeed[seed]))];
        var days = sample.Days.Where(day => seeds.All(seed => double.IsFinite(day.PerSeed[seed]))).ToList();
        if (seeds.Length < 2 || days.Count < 2)
        {
            return null;
        }

        double[] seedMeans = [.. seeds.Select(seed => days.Select(day => day.PerSeed[seed]).Mean())];
        double[] dayMeans = [.. days.Select(day => seeds.Select(seed => day.PerSeed[seed]).Mean())];
        var (mean, seedFreedom, dayFreedom) = (dayMeans.Mean(), seeds.Length - 1.0, days.Count - 1.0);
        var residuals =
            from seed in seeds.Index()
            from day in days.Index()
            select day.Item.PerSeed[seed.Item] - seedMeans[seed.Index] - (dayMeans[day.Index] - mean);
        var (ofSeeds, ofDays) = (seedMeans.Variance() / seeds.Length, dayMeans.Variance() / days.Count);

        // The seeds' means and the days' means both hold the chance of single episodes, which must count once.
        var ofEpisodes = residuals.Sum(residual => residual * residual) / (seedFreedom * dayFreedom) / (seeds.Length * days.Count);
        var countedTwice = Math.Min(ofEpisodes, Math.Min(ofSeeds, ofDays));

        // The fleet is a mean over the training days, which vary as the held-out ones do.
        var ofCalibration = sample.TrainingDays == 0 ? 0
            : days.Select(day => seeds.Select(seed => day.FleetEffect[seed]).Mean()).Variance() / sample.TrainingDays;
        var variance = ofSeeds + ofDays - countedTwice + ofCalibration;

        // Satterthwaite's degrees of freedom, but never more than the days': a few days that happen to agree prove little.
        double SquaredShare(double part) => Math.Pow(part / variance, 2);
        var freedom = variance == 0 ? dayFreedom : 1 / (
            (SquaredShare(ofSeeds) / seedFreedom)
            + (SquaredShare(ofDays + ofCalibration) / dayFreedom)
            + (SquaredShare(countedTwice) / (seedFreedom * dayFreedom)));
        return new(variance, Math.Clamp(freedom, Math.Min(seedFreedom, dayFreedom), dayFreedom), days.Count);
    }
}
