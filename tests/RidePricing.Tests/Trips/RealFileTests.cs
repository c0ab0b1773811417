using RidePricing.Core;
using RidePricing.Tests.Support;
using RidePricing.Trips;

namespace RidePricing.Tests.Trips;

/// <summary>Expected values are those of ../shared/trips/README.md.</summary>
public class RealFileTests
{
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
        Assert.Contains(cause, Assert.Throws<InputException>(() => Import($"layouts/{name}")).Message, StringComparison.Ordinal);

    private static ImportedTrips Import(string name) => TripFixtures.ImportFiles([new(Prerequisite.SharedTrips(name), name)]);
}
