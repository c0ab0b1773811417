using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.Tests.Roads;

public sealed class RoadNetworkTests : RoadFixture
{
    /// <summary><see cref="Pair"/> in version 1 of the stored form, which every later release must open.</summary>
    private const string FormatOne = "UlBSRAEAAAACAAAAZmZAQpqZOUEApHBAQpqZOUEBAgAAAAAAAAABAAAAmpmZPwAAtEIBAQAAAAAAAADNzIw/AACgQgAB"
        + "AAAAhWtAQrKdOUEDAAAAAAAAAAEAAAABAAAACsKpIFNvbWVvbmWLyRy4cw+j5wvH2UxdqZNeUm1ifo5ske49EPJgnlyGBQ==";

    private static readonly RoadNetwork Pair = new(
        [new(new(48.1f, 11.6f)), new(new(48.11f, 11.6f), IsStopOnly: true)], [new(0, 1, 1.2f, 90, RoadClass.Motorway), new(1, 0, 1.1f, 80)])
    {
        Bends = [new(48.105f, 11.601f)],
        BendStarts = [0, 1, 1],
        Credit = "© Someone",
    };

    [Fact]
    public void A_stored_network_comes_back_whole()
    {
        RoadFile.Write(Folder.PathOf("roads"), Pair);
        Assert.All([RoadFile.Read(Folder.PathOf("roads")), RoadFile.FromBytes(Convert.FromBase64String(FormatOne))], stored =>
        {
            Assert.Equal((Pair.Hash, Pair.Credit), (stored.Hash, stored.Credit));
            Assert.Equal(Pair.Bends, stored.Bends);
            Assert.Equal(Pair.BendStarts, stored.BendStarts);
        });
    }

    [Fact]
    public void A_stored_network_that_is_cut_unsound_or_from_a_later_release_is_refused()
    {
        var bytes = RoadFile.ToBytes(Pair);
        byte[][] damaged =
        [
            .. Enumerable.Range(0, bytes.Length).Select(length => bytes[..length]),
            RoadFile.ToBytes(new(Pair.Nodes, [new(0, 2, 1, 1)])),
            RoadFile.ToBytes(new(Pair.Nodes, [new(0, 1, 1, float.NaN)])),
            RoadFile.ToBytes(new(Pair.Nodes, Pair.Edges) { Bends = Pair.Bends, BendStarts = [0, 5, 1] }),
        ];
        Assert.All(damaged, file => Assert.Equal("The road network is damaged.", Refusal(() => RoadFile.FromBytes(file))));
        Assert.EndsWith("Upgrade RidePricing.", Refusal(() => RoadFile.FromBytes(new SealedFormat("RPRD", "", 2).Write(_ => { }))));
    }

    [Fact]
    public void Coverage_equals_a_search_over_all_nodes()
    {
        var random = new Random(1);
        GeoPoint Place() => new(69.6f + (random.NextSingle() * 0.05f), 18.9f + (random.NextSingle() * 0.15f));
        var roads = new RoadNetwork([.. Enumerable.Range(0, 100).Select(_ => new RoadNode(Place()))], []);
        var trips = TripsBetween([.. Enumerable.Range(0, 1000).Select(_ => (Place(), Place()))]);
        bool IsNear(GeoPoint place) => roads.Nodes.Any(node => node.Place.DistanceKm(place) <= RoadCoverage.ReachKm);

        var expected = trips.Trips.ToArray().Count(trip => IsNear(trip.Pickup) && IsNear(trip.Dropoff)) / 1000.0;
        Assert.InRange(expected, 0.1, 0.9);
        Assert.Equal(expected, RoadCoverage.Share(trips, roads), 1e-9);
        RoadCoverage.Check(trips, roads);
    }

    [Theory]
    [InlineData(40.75f, -73.99f, "the roads are around 48.10° N, 11.60° E and the trips around 40.75° N, 73.99° W, 6,4", "--crs")]
    [InlineData(11.6f, 48.1f, "the trips around 11.60° N, 48.10° E", "are swapped")]
    public void Roads_elsewhere_are_refused_with_both_places_and_the_likely_cause(float latitude, float longitude, string places, string cause)
    {
        var place = new GeoPoint(latitude, longitude);
        var refusal = Assert.Throws<InputException>(() => RoadCoverage.Check(TripsBetween((place, place), (place, place)), Pair));
        Assert.Contains(places, refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    /// <summary>The eastings and northings are those of PROJ 9.9.</summary>
    [Theory]
    [InlineData(32632, 697288.23, 5330811.91, 48.1, 11.65)]
    [InlineData(32618, 585263.35, 4511495.87, 40.75, -73.99)]
    [InlineData(32756, 334435.71, 6250816.40, -33.87, 151.21)]
    [InlineData(25833, 391440.03, 5820079.67, 52.52, 13.4)]
    [InlineData(26916, 447726.87, 4636644.76, 41.88, -87.63)]
    [InlineData(28355, 320422.82, 5813305.22, -37.81, 144.96)]
    [InlineData(7856, 502963.98, 6961505.83, -27.47, 153.03)]
    [InlineData(31972, 603143.08, 520677.02, 4.71, -74.07)]
    [InlineData(31983, 333624.18, 7394647.52, -23.55, -46.63)]
    [InlineData(3857, 2776308.10, 8437684.16, 60.17, 24.94)]
    [InlineData(2154, 652310.72, 6862414.64, 48.86, 2.35)]
    [InlineData(2263, 987020.73, 212522.04, 40.75, -73.99)]
    [InlineData(3435, 1175784.26, 1899646.79, 41.88, -87.63)]
    [InlineData(27700, 529868.69, 180665.32, 51.51, -0.13)]
    [InlineData(28992, 84477.28, 447346.85, 52.01, 4.36)]
    public void Coordinates_are_converted_to_within_three_metres(int code, double x, double y, double latitude, double longitude) =>
        Assert.InRange(CoordinateSystem.Parse($"EPSG:{code}", "").ToPoint(x, y)!.Value.DistanceKm(new((float)latitude, (float)longitude)), 0, 0.003);

    [Theory]
    [InlineData(" 32632 ", "EPSG:32632")]
    [InlineData("+init=epsg:4326 +no_defs", "EPSG:4326")]
    [InlineData("{'init': 'epsg:4326'}", "EPSG:4326")]
    [InlineData("urn:ogc:def:crs:EPSG::3857", "EPSG:3857")]
    [InlineData("+proj=longlat +ellps=WGS84", "EPSG:4326")]
    [InlineData("+proj=utm +zone=56 +south +ellps=WGS84", "EPSG:32756")]
    public void A_coordinate_system_is_known_in_the_ways_that_tools_write_it(string text, string name) =>
        Assert.Equal(name, CoordinateSystem.Parse(text, "").Name);

    private static TripSet TripsBetween(params (GeoPoint From, GeoPoint To)[] ends) =>
        new(Array.ConvertAll(ends, trip => new Trip(0, trip.From, trip.To, 600, 3, 10)), new() { South = -90, North = 90, West = -180, East = 180 });
}
