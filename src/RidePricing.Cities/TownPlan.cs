namespace RidePricing.Cities;

/// <summary>What a generated town is made from. The same plan always gives the same town.</summary>
internal sealed record TownPlan
{
    public const int FewestNodes = 100, MostNodes = 100_000;

    public int Seed { get; init; } = 1;

    /// <summary>About how many junctions it has.</summary>
    public int Nodes { get; init; } = 800;

    /// <summary>Weekdays, from a Monday on.</summary>
    public int Days { get; init; } = 10;

    /// <summary>On an average day.</summary>
    public int TripsPerDay { get; init; } = 12_000;

    /// <summary>The standard deviation of the logarithm of a day's demand.</summary>
    public double DayToDayVariation { get; init; } = 0.08;
}
