using RidePricing.Cities.Town;
using RidePricing.Core.Trips;

namespace RidePricing.Cities;

/// <summary>A synthetic town with its streets and trips, for when there is no data set. Its bridges are slow, which only the trips reveal.</summary>
internal static class GeneratedTown
{
    /// <summary>In the open Atlantic, so that nobody takes it for a real place.</summary>
    private const double South = 30, West = -40;

    private static readonly Lazy<TripSet> Usual = new(() => Generate(new()));

    /// <summary>The town of the default plan.</summary>
    public static TripSet Trips => Usual.Value;

    public static TripSet Generate(TownPlan plan)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(plan.Nodes, TownPlan.FewestNodes);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(plan.Nodes, TownPlan.MostNodes);
        var streets = new TownStreets(plan);
        var degreeWide = new GeoArea { South = South, North = South + (streets.SizeKm.Y / GeoPoint.KmPerDegree), West = West, East = West + 1 };
        var area = degreeWide with { East = West + (streets.SizeKm.X / degreeWide.SizeKm.X) };
        var demand = new TownTrips(streets, area);
        return new TripSet(Enumerable.Range(0, plan.Days).SelectMany(day => demand.OnDay(plan, day)).ToArray(), area).WithRoads(streets.Roads(area));
    }
}
