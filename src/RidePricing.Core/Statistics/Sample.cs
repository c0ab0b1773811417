namespace RidePricing.Core.Statistics;

/// <summary>What the seeds measured on one held-out day.</summary>
/// <param name="Day">Tells it from the other days.</param>
/// <param name="PerSeed">In the order of the sample's seeds.</param>
/// <param name="FleetEffect">Likewise. It varies between days as the number would if each day in turn had been the only one to set the fleet.</param>
internal sealed record DayValues(int Day, IReadOnlyList<double> PerSeed, IReadOnlyList<double> FleetEffect);

/// <summary>A number as each seed measured it, NaN where it is missing, and day by day where every seed played the same held-out days.</summary>
internal sealed record Sample(IReadOnlyList<double> PerSeed)
{
    public static Sample Empty { get; } = new([]);

    public IReadOnlyList<DayValues> Days { get; init; } = [];

    /// <summary>How many other days the market was calibrated on; 0 when nothing was.</summary>
    public int TrainingDays { get; init; }

    /// <summary>Applies a linear function seed by seed, and day by day on the days that the samples share. One with no days is the same on all.</summary>
    public static Sample Combine(IReadOnlyList<Sample> samples, Func<double[], double> linear)
    {
        var seeds = Enumerable.Range(0, samples.Min(sample => sample.PerSeed.Count));
        double[] Apply(List<IReadOnlyList<double>> columns) => [.. seeds.Select(seed => linear([.. columns.Select(column => column[seed])]))];
        DayValues On(int day)
        {
            var own = samples.Select(sample => sample.Days.FirstOrDefault(values => values.Day == day) ?? new(day, sample.PerSeed, sample.PerSeed)).ToList();
            return new(day, Apply(own.ConvertAll(values => values.PerSeed)), Apply(own.ConvertAll(values => values.FleetEffect)));
        }

        var byDay = samples.Where(sample => sample.Days.Count > 0).ToList();
        var shared = byDay.Take(1).SelectMany(first => first.Days, (_, values) => values.Day)
            .Where(day => byDay.TrueForAll(sample => sample.Days.Any(values => values.Day == day)));
        return new(Apply([.. samples.Select(sample => sample.PerSeed)]))
        {
            Days = [.. shared.Select(On)],
            TrainingDays = byDay.Min(sample => (int?)sample.TrainingDays) ?? 0,
        };
    }

    public Sample Minus(Sample other) => Combine([this, other], pair => pair[0] - pair[1]);

    /// <summary>Leaves out what is not finite, here or in the other.</summary>
    public Sample PairedWith(Sample other) => Combine([this, other], pair => double.IsFinite(pair[0]) && double.IsFinite(pair[1]) ? pair[0] : double.NaN);

    /// <summary>Leaves out what is not finite.</summary>
    public Sample Finite() => PairedWith(this);
}
