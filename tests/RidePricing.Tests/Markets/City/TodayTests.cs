using RidePricing.Trips;
using static RidePricing.Tests.Markets.City.CityFixtures;

namespace RidePricing.Tests.Markets.City;

/// <summary>Today's market against trips that it has not seen, and against a peer.</summary>
public class TodayTests
{
    [Theory]
    [InlineData("")]
    [InlineData("window: { from: '07:00', to: '10:00' }")]
    [InlineData("window: { from: '22:00', to: '01:00' }, demandScale: 3")]
    public void In_the_town_today_serves_the_held_out_trips(string keys) => Assert.Equal(1, Run(keys, episodes: 10)["observedRatio"], 0.02);

    [Theory]
    [InlineData("16:00", "20:00", false)]
    [InlineData("05:00", "08:00", false)]
    [InlineData("00:00", "04:00", false)]
    [InlineData("18:00", "20:00", true)]
    public void In_New_York_today_serves_the_held_out_trips(string from, string to, bool onStreets)
    {
        var today = Run($"window: {{ from: '{from}', to: '{to}' }}", onStreets ? NewYork.WithRoads(Streets("manhattan-2021.osm.pbf")) : NewYork, episodes: 2);
        Assert.Equal(1, today["observedRatio"], 0.02);
        Assert.Equal(0.55, today["utilisation"], 0.05);
    }

    [Fact]
    public void Chicagos_few_trips_on_many_days_are_played_as_one_day()
    {
        var trips = Import(Prerequisite.SharedTrips("layouts/chicago-taxi.csv"));
        Assert.InRange(Run("", trips, episodes: 5)["served"], 150, 350);
        Assert.Equal(1, Run("demandScale: 20", trips, episodes: 2)["observedRatio"], 0.25);
    }

    [Fact]
    public void A_month_of_trips_between_zones_runs()
    {
        var zones = Prerequisite.SharedTrips("zones/nyc-taxi-zones.geojson");
        var trips = Import(Prerequisite.SharedTrips("layouts/green_tripdata_2023-01.parquet"), ZoneTable.Read(new(zones, zones)));
        Assert.Equal(1, Run("", trips, episodes: 15)["observedRatio"], 0.1);
    }

    [Theory]
    [InlineData(100, 5, 1, 87, 2)]
    [InlineData(400, 10, 1, 66, 2)]
    [InlineData(100, 5, 4, 93, 5)]
    [InlineData(400, 10, 4, 85, 5)]
    public void On_FleetPys_example_the_served_share_is_close_to_FleetPys(int requests, int vehicles, int seats, double fleetPy, double points)
    {
        var trips = Import(Prerequisite.SharedRoads($"fleetpy-example/trips-{requests}.csv")).WithRoads(Streets("fleetpy-example"));
        var starts = File.ReadAllText(Prerequisite.SharedRoads($"fleetpy-example/starts-{vehicles}.json"));
        var ours = Run($"demand: replay, travel: given, durations: network, vehicles: {starts}, seats: {seats}, maxWaitMinutes: 5, drivers: {{ moves: false }}", trips);
        Assert.Equal(requests, ours["requests"]);
        Assert.Equal(fleetPy, 100 * ours["served"] / requests, points);
    }
}
