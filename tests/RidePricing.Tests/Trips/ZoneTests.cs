using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Tests.Support;
using RidePricing.Trips;
using static RidePricing.Tests.Trips.TripFixtures;

namespace RidePricing.Tests.Trips;

public class ZoneTests
{
    private const string ZoneHeader = "pickup_time,dropoff_time,pickup_zone,dropoff_zone,distance_km,fare";
    private const string Centroids = "LocationID,lat,lon\n1,40.75,-73.99\n2,40.76,-73.99\nHarbour,40.70,-74.01\n";

    [Fact]
    public void Points_fill_every_part_of_a_zone_by_area_and_avoid_its_holes()
    {
        var zones = Zones(Collection(Feature("\"7\"", Square(13.0, 0.02), Square(13.005, 0.01)), Feature("7", Square(13.1, 0.01))));
        var points = ImportWith(zones, Enumerable.Range(0, 4000).Select(i => $"{new DateTime(2024, 3, 1).AddSeconds(i):s},,007,7.0,12,20")).Trips.Select(trip => trip.Pickup).ToList();
        Assert.Equal((1, 4000), (zones.Count, points.Count));
        Assert.All(points, point => Assert.True((IsIn(point, 13.0, 0.02) && !IsIn(point, 13.005, 0.01)) || IsIn(point, 13.1, 0.01)));
        Assert.Equal(0.25, points.Count(point => IsIn(point, 13.1, 0.01)) / 4000.0, 0.03);

        static bool IsIn(GeoPoint point, double corner, double side) => point.Latitude > corner && point.Latitude < corner + side && point.Longitude > corner && point.Longitude < corner + side;
    }

    [Theory]
    [InlineData("１")]
    [InlineData("1E+00")]
    public void A_zones_number_may_be_spelled_otherwise(string id) =>
        Assert.Equal(ImportWith(Zones(Centroids), [$"{Times},1,2,3,9"]).Trips, ImportWith(Zones(Centroids), [$"{Times},{id},2,3,9"]).Trips);

    [Fact]
    public void Points_stay_nearest_to_their_own_centroid_whatever_the_order_of_the_rows()
    {
        string[] rows = [.. Enumerable.Range(1, 300).Select(fare => $"{Times},1,harbour,7,{fare}")];
        var trips = ImportWith(Zones(Centroids), rows).Trips;
        Assert.Equal(trips, ImportWith(Zones("name;Longitude;Latitude\nHARBOUR;-74,01;40,70\n2;-73,99;40,76\n1;-73,99;40,75"), rows.Reverse()).Trips);
        Assert.Equal(300, trips.DistinctBy(trip => trip.Pickup).Count());
        Assert.All(trips, trip => Assert.Equal(Estimated.Places, trip.Estimated));
        Assert.InRange(trips.Max(trip => trip.Pickup.DistanceKm(new(40.75f, -73.99f))), 0.5, 0.557);
    }

    [Theory]
    [InlineData("1,264,3", "unknown-zone")]
    [InlineData(",2,3", "no-zone")]
    [InlineData("1,1,0", "no-movement")]
    public void A_trip_without_two_places_is_counted_by_reason(string fields, string reason) =>
        Assert.Equal(reason, ImportWith(Zones(Centroids), [$"{Times},1,2,3,9", $"{Times},{fields},9"]).Report.Dropped.Single().Key);

    [Fact]
    public void High_volume_trips_take_the_base_fare_the_miles_and_the_trip_time()
    {
        var (trips, report) = Import(
            Containers.Bytes(Lines(
                "hvfhs_license_num,request_datetime,on_scene_datetime,pickup_datetime,dropoff_datetime,PULocationID,DOLocationID,trip_miles,trip_time,base_passenger_fare,tolls,driver_pay",
                $"HV0003,2024-03-15 07:50:00,,{Times},1,2,2,590,17.5,0,11")),
            zones: Zones(Centroids));
        Assert.Equal((8, 590, 3.218688f, 17.5f, "New York TLC"), (trips[0].Start.Hour, trips[0].DurationSeconds, trips[0].DistanceKm, trips[0].Fare, report.Files[0].Layout));
    }

    [Theory]
    [InlineData("LocationID,Borough,Zone\n1,EWR,Newark", "not a zone table")]
    [InlineData("id,lat,lon", "no zones")]
    [InlineData("id,lat,lon\n1,40.7,-74\n2,north,-74", "line 3: Zone \"2\" has no latitude")]
    [InlineData("id,lat,lon\n1,-74,40.7", "swapped")]
    [InlineData("{\"type\":\"Topology\"}", "not a GeoJSON feature collection")]
    [InlineData("{\"features\":[{\"geom", "damaged or cut short")]
    [InlineData("{\"features\":[{\"geometry\":{\"type\":\"Point\",\"coordinates\":[-74,40.7]}}]}", "Feature 1 has no id")]
    [InlineData("{\"features\":[{\"id\":1,\"geometry\":{\"type\":\"Point\",\"coordinates\":[933100,192536]}}]}", "WGS 84")]
    public void A_bad_zone_table_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Zones(text)).Message, StringComparison.Ordinal);

    private static ZoneTable Zones(string text)
    {
        using var folder = new TempFolder();
        return ZoneTable.Read(new(folder.Write("upload", text), "zones"));
    }

    private static ImportedTrips ImportWith(ZoneTable zones, IEnumerable<string> rows) => Import(Containers.Bytes(Lines([ZoneHeader, .. rows])), zones: zones);

    private static string Collection(params string[] features) => $$"""{"type":"FeatureCollection","features":[{{string.Join(',', features)}}]}""";

    private static string Feature(string id, params string[] rings) =>
        $$$"""{"type":"Feature","id":99,"properties":{"zone":"Centre","LocationID":{{{id}}}},"geometry":{"type":"Polygon","coordinates":[{{{string.Join(',', rings)}}}]}}""";

    private static string Square(double low, double side) => $"[[{low},{low}],[{low + side},{low}],[{low + side},{low + side}],[{low},{low + side}],[{low},{low}]]";
}
