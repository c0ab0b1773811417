using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.City;
using RidePricing.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.Tests.Markets.City;

internal static class CityFixtures
{
    public const string Evening = "window: { from: '17:00', to: '18:00' }";

    private static readonly Lazy<TripSet> NewYorkDay = new(() => Import(Prerequisite.SharedTrips("nyc-yellow-2015-12-01.csv.gz")));

    public static TripSet NewYork => NewYorkDay.Value;

    public static RoadNetwork Streets(string name) => RoadImporter.Import([Prerequisite.SharedRoads(name)]).Network;

    public static TripSet Import(string path, ZoneTable? zones = null)
    {
        var trips = TripImporter.Import([new(path, path)], new(), zones: zones).Trips;
        return StudySelection.Default(trips).Apply(trips);
    }

    public static CityScenario Scenario(string keys, TripSet? trips = null) =>
        (CityScenario)Quick.Read($"{{ market: city, scenario: {{ {keys} }}, policies: [today] }}", trips).Cells[0].Scenario;

    /// <summary>The mean of each metric, with drivers settled.</summary>
    public static Dictionary<string, double> Run(string keys, TripSet? trips = null, int episodes = 1, int seeds = 1, string policy = "today") =>
        Quick.Run($"{{ market: city, scenario: {{ {keys} }}, policies: [{policy}], seeds: {seeds}, evaluationEpisodes: {episodes} }}", trips)[0]
            .Metrics.ToDictionary(metric => metric.Key, metric => metric.Value.Estimate.Mean);

    /// <summary>An evaluation episode with today's drivers, which keeps its rides.</summary>
    public static CitySimulator Open(CityScenario scenario, int seed = 1, TripSet? trips = null)
    {
        var simulator = new CityArena(scenario, new(seed, trips)).Open(Episode.Evaluation(0)).First();
        simulator.Books.Rides = [];
        return simulator;
    }
}
