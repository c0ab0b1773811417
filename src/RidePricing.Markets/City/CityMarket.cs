using RidePricing.Core.Contracts;
using RidePricing.Markets.City.Books;
using RidePricing.Markets.City.Control;
using RidePricing.Markets.Controllers;

namespace RidePricing.Markets.City;

/// <summary>The levers of the published markets, together, in the city that a trip file describes. All of it is ours.</summary>
internal static class CityMarket
{
    public static Market Definition { get; } = new Market()
    {
        Name = "city",
        Title = "Your city",
        Paper = "the five published markets, whose levers it joins in a model of our own",
        ScenarioType = typeof(CityScenario),
        UsesTripFares = _ => true,
        Algorithms =
        [
            new ControllerAlgorithm<ControllerSettings>(
                CityControl.Problem, "today", "No surge and no subsidy, at today's commission", (_, seat) => new NeutralController(seat)),
        ],
        Metrics = CityMetrics.All,
        Totals = CityMetrics.Totals,
        OfIdleVehicles = CityMetrics.OfIdleVehicles,
        LearningCurves = [CityGains.Whole.Platforms.Name, CityMetrics.Served.Name],
        Series = CityMetrics.Series,
        SeriesAxis = "Minute of the window",
        MapLayers = CityMap.Layers,
        MapFocus = CityMap.Requests.Name,
        Control = CityControl.Problem,
        Cost = CityCost.Of,
        Splits = [CityGains.Whole, CityGains.Outskirts],
        WhyUnused = (scenario, path) => CityBasis.WhyUnused((CityScenario)scenario, path),
        Fitting = CityRecords.Fitting,
        UsesRoads = true,
        ListsRides = true,
        TrackVehicles = (scenario, trips, rides) => CityTracks.Of((CityScenario)scenario, trips, rides),
        CheckTrips = (scenario, trips) => CityChecks.Of((CityScenario)scenario, trips),
    }.WithReadyRules();
}
