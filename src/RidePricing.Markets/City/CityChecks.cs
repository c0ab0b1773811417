using RidePricing.Cities;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Markets.City.Demand;

namespace RidePricing.Markets.City;

/// <summary>Says why a scenario cannot run on a data set, with no fit and no simulation.</summary>
internal static class CityChecks
{
    /// <summary>The most trips that an episode may stand for. Each makes about two requests.</summary>
    public const int MaxRides = 10_000_000;

    /// <summary>How far outside the data's area a vehicle may start.</summary>
    private const double StartMarginKm = 20;

    public static IEnumerable<Problem> Of(CityScenario scenario, TripSet? given)
    {
        var trips = given ?? GeneratedTown.Trips;
        if (scenario.Travel == TravelTimes.Given && trips.Roads is null)
        {
            yield return new("travel", "is \"given\", which takes the times of a road file, but the data set has no roads. Add them, or use \"fitted\".");
        }

        var plan = DayPlan.Of(trips, scenario);
        if (plan.Training.Length == 0 || plan.Evaluation.Length == 0)
        {
            yield return new("window", $"gives the time from {plan.Clock.Window}, in which the data set has too few trips "
                + "for both training and evaluation. Choose another time.");
            yield break;
        }

        var rides = scenario.DemandScale * plan.Training.Concat(plan.Evaluation).Max(day => day.InWindow * day.Weight);
        if (rides > MaxRides)
        {
            yield return new("demandScale", $"makes {rides:N0} trips in the window, past the limit of {MaxRides:N0}. "
                + "Take a smaller scale or a shorter window.");
        }

        foreach (var (index, start) in (scenario.Vehicles?.Full ?? []).Index().Where(start => KmOutside(trips.Area, start.Item) > StartMarginKm).Take(1))
        {
            yield return new($"vehicles[{index}]", $"lies {KmOutside(trips.Area, start):N0} km outside the trips' area. Are lat and lon swapped?");
        }
    }

    private static double KmOutside(GeoArea area, VehicleStart start) => new GeoPoint((float)start.Lat, (float)start.Lon).DistanceKm(
        new((float)Math.Clamp(start.Lat, area.South, area.North), (float)Math.Clamp(start.Lon, area.West, area.East)));
}
