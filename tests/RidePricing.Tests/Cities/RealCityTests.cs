using RidePricing.Cities;
using RidePricing.Cities.Network;
using RidePricing.Core.Trips;
using RidePricing.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.Tests.Cities;

public sealed class RealCityTests
{
    private static readonly Lazy<TripSet> NewYorkDay = new(() => Import("nyc-yellow-2015-12-01.csv.gz"));

    private static RoadNetwork Manhattan => RoadImporter.Import([Prerequisite.SharedRoads("manhattan-2021.osm.pbf")]).Network;

    private static TripSet Import(string file, ZoneTable? zones = null)
    {
        var trips = TripImporter.Import([new(Prerequisite.SharedTrips(file), file)], new(), zones: zones).Trips;
        return StudySelection.Default(trips).Apply(trips);
    }

    private static Accuracy Durations(TripSet trips, double mostMedianError)
    {
        var duration = CityModelTests.Fit(trips).Score.Duration!;
        Assert.InRange(duration.MedianError, 0, mostMedianError);
        Assert.InRange(duration.Bias, -0.02, 0.02);
        return duration;
    }

    [Fact]
    public void New_York_with_no_roads_is_within_19_per_cent() => Assert.InRange(Durations(NewYorkDay.Value, 0.19).Trips, 180_000, 185_000);

    [Fact]
    public void Manhattan_on_its_streets_is_within_17_and_a_half_per_cent()
    {
        var (day, roads) = (NewYorkDay.Value, Manhattan);
        var streets = new Layout(day.WithRoads(roads), withLattice: false);
        var within = day.Trips.ToArray().Where(trip => Math.Max(streets.Nearest(trip.Pickup).Km, streets.Nearest(trip.Dropoff).Km) <= RoadCoverage.ReachKm);
        Assert.InRange(Durations(new TripSet(within.ToArray(), day.Area).WithRoads(roads), 0.175).Trips, 150_000, 165_000);
    }

    [Fact]
    public void Streets_and_lattice_together_serve_all_of_New_York() => Durations(NewYorkDay.Value.WithRoads(Manhattan), 0.175);

    [Theory]
    [InlineData("layouts/chicago-taxi.csv", null)]
    [InlineData("layouts/yellow-2025-01.parquet", "zones/nyc-taxi-zones.geojson")]
    public void Trips_by_zone_are_predicted_better_than_by_a_straight_line(string file, string? zones)
    {
        var trips = Import(file, zones is null ? null : ZoneTable.Read(new(Prerequisite.SharedTrips(zones), zones)));
        var duration = CityModelTests.Fit(trips).Score.Duration!;
        Assert.InRange(duration.MedianError, 0, duration.StraightLine.MedianError);
    }
}
