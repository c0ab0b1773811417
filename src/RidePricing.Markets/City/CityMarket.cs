using RidePricing.Core.Contracts;
using RidePricing.Markets.City.Books;

namespace RidePricing.Markets.City;

/// <summary>The levers of the published markets, together, in the city that a trip file describes. All of it is ours.</summary>
internal static class CityMarket
{
    public static Market Definition { get; } = new()
    {
        Name = "city",
        Title = "Your city",
        Paper = "the five published markets, whose levers it joins in a model of our own",
        ScenarioType = typeof(CityScenario),
        Algorithms =
        [
            new Algorithm<CityScenario, NoSettings>("today", "No surge and no subsidy, at today's commission", (scenario, _, run) => new CityAgent(scenario, run)),
        ],
        Metrics = CityMetrics.All,
        LearningCurves = [CityMetrics.Profit.Name, CityMetrics.Served.Name],
        Series = CityMetrics.Series,
        SeriesAxis = "Minute",
        MapLayers = CityMap.Layers,
        UsesRoads = true,
        CheckTrips = (scenario, trips) => CityChecks.Of((CityScenario)scenario, trips),
    };
}
