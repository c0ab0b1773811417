using System.Text;
using System.Text.Json;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using RidePricing.Core;
using RidePricing.Tests.Support;
using RidePricing.Trips;

namespace RidePricing.Tests.Trips;

/// <summary>Expected values are those of ../shared/trips/README.md.</summary>
public class RealFileTests
{
    private const string Polygons = "zones/nyc-taxi-zones.geojson";
    private static readonly JsonSerializerOptions GeoJson = new() { Converters = { new GeoJsonConverterFactory() } };

    [Fact]
    public void A_New_York_day_matches_its_description()
    {
        var (trips, report) = Import("nyc-yellow-2015-12-01.csv.gz");
        Assert.Equal((370_999, 370_999), (report.Rows, trips.Length + report.Dropped.Values.Sum()));
        Assert.InRange(report.Dropped["no-coordinates"], 5800, 6000);
        Assert.InRange(report.Kept, 363_000, 365_100);
        Assert.Equal(4.7, report.MeanDistanceKm, 0.1);
        Assert.Equal(13.3, report.MeanFare, 0.1);
        Assert.Equal("miles", report.Units["distance"]);
        Assert.InRange(trips.Count(trip => trip.Start.Hour is >= 16 and < 20), 0.975 * 79_574, 79_574);

        var area = StudySelection.Default(trips).Area!;
        Assert.True(area.Contains(new(40.645f, -73.78f)) && area.Contains(new(40.774f, -73.872f)) && area.Contains(new(40.69f, -74.177f)), "Kennedy, LaGuardia and Newark");
        Assert.InRange(Math.Max(area.SizeKm.X, area.SizeKm.Y), 30, 60);
    }

    [Fact]
    public void Chicago_takes_its_durations_from_the_seconds_column()
    {
        var (trips, report) = Import("layouts/chicago-taxi.csv");
        Assert.Equal((1250, 226), (report.Rows, report.Dropped["no-coordinates"]));
        Assert.Contains(trips, trip => trip.Start == new DateTime(2016, 4, 6, 20, 45, 0) && trip is { DurationSeconds: 600, Fare: 8.75f });
    }

    [Fact]
    public void No_shifted_row_of_the_many_years_file_is_read()
    {
        var report = Import("layouts/yellow-many-years-one-header.csv").Report;
        Assert.Equal((13_800, 2014), (report.Rows, report.Last.Year));
        Assert.Equal(13_800 - 7200, report.Dropped["too-many-fields"] + report.Dropped["too-few-fields"] + report.Dropped["not-coordinates"]);
    }

    [Theory]
    [InlineData("yellow_tripdata_2009-01")]
    [InlineData("yellow_tripdata_2010-01")]
    [InlineData("yellow_tripdata_2014-01")]
    [InlineData("yellow_tripdata_2015-01")]
    [InlineData("yellow_tripdata_2015-07")]
    [InlineData("green_tripdata_2015-01")]
    [InlineData("green_tripdata_2015-07")]
    public void Each_New_York_header_loses_only_its_cut_last_line(string month)
    {
        var report = Import($"layouts/head-{month}.csv").Report;
        Assert.Equal((4, 1, 8, "miles"), (report.Kept, report.Dropped["too-few-fields"], report.Mapping.Count, report.Units["distance"]));
    }

    [Theory]
    [InlineData("yellow-2014-04-pickups-only.csv", "no drop-off columns")]
    [InlineData("head-fhv_tripdata_2015-01.csv", "no drop-off columns")]
    [InlineData("head-green_tripdata_2013-08.csv", "a coordinate is empty or zero")]
    [InlineData("yellow-2025-01.csv", "no zone table")]
    public void Unusable_files_are_refused_for_their_true_cause(string name, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<InputException>(() => Import($"layouts/{name}")).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(Polygons)]
    [InlineData("zones/nyc-zone-centroids.csv")]
    public void The_CSV_and_Parquet_twins_give_one_data_set(string table)
    {
        var zones = Zones(table);
        var (csv, parquet) = (Import("layouts/yellow-2025-01.csv", zones), Import("layouts/yellow-2025-01.parquet", zones));
        Assert.Equal(csv.Trips, parquet.Trips);
        Assert.Equal(csv.Report.Dropped, parquet.Report.Dropped);
        Assert.Equal(10_000, parquet.Report.Rows);
        Assert.InRange(parquet.Report.Kept, 9400, 9900);
    }

    [Fact]
    public void The_green_month_is_January_despite_its_stray_dates()
    {
        var (trips, report) = Import("layouts/green_tripdata_2023-01.parquet", Zones(Polygons));
        Assert.Equal((68_211, 68_211), (report.Rows, trips.Length + report.Dropped.Values.Sum()));
        Assert.True(report.First.Year < 2023);
        Assert.InRange(report.Kept, 63_000, 68_000);
        var selection = StudySelection.Default(trips);
        Assert.Equal((new DateOnly(2023, 1, 1), new DateOnly(2023, 1, 31)), (selection.FirstDay, selection.LastDay));
    }

    [Fact]
    public void Drawn_points_lie_inside_the_real_outlines()
    {
        var zones = Zones(Polygons);
        Assert.Equal(260, zones.Count);
        var features = JsonSerializer.Deserialize<FeatureCollection>(File.ReadAllText(Prerequisite.SharedTrips(Polygons)), GeoJson)!;
        foreach (var outlines in features.GroupBy(feature => $"{feature.Attributes[feature.Attributes.GetNames().Single(name => name.Replace("_", "").Equals("locationid", StringComparison.OrdinalIgnoreCase))]}"))
        {
            var zone = zones.Find(Encoding.UTF8.GetBytes(outlines.Key))!;
            Assert.All(Enumerable.Range(0, 20).Select(seed => zone.Draw((ulong)seed)), point => Assert.Contains(outlines, outline => outline.Geometry.Contains(new Point(point.Longitude, point.Latitude))));
        }
    }

    [Theory]
    [InlineData("fhv_tripdata_2017-07", 4)]
    [InlineData("fhv_tripdata_2018-01", 10)]
    [InlineData("green_tripdata_2016-07", 7)]
    [InlineData("green_tripdata_2017-01", 8)]
    [InlineData("green_tripdata_2019-01", 7)]
    [InlineData("yellow_tripdata_2016-07", 8)]
    [InlineData("yellow_tripdata_2017-01", 9)]
    [InlineData("yellow_tripdata_2019-01", 3)]
    public void New_York_heads_with_zone_ids_keep_the_plausible_rows_that_have_both(string month, int kept) =>
        Assert.Equal(kept, Import($"layouts/head-{month}.csv", Zones("zones/nyc-zone-centroids.csv")).Report.Kept);

    [Theory]
    [InlineData("fhv_tripdata_2017-01")]
    [InlineData("fhv_tripdata_2019-01")]
    public void For_hire_heads_that_leave_the_zones_empty_are_refused_for_that(string month) =>
        Assert.Contains("a zone id is empty", Assert.Throws<InputException>(() => Import($"layouts/head-{month}.csv", Zones("zones/nyc-zone-centroids.csv"))).Message, StringComparison.Ordinal);

    private static ZoneTable Zones(string name) => ZoneTable.Read(new(Prerequisite.SharedTrips(name), name));

    private static ImportedTrips Import(string name, ZoneTable? zones = null) => TripFixtures.ImportFiles([new(Prerequisite.SharedTrips(name), name)], zones: zones);
}
