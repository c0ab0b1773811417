using System.Text;
using System.Text.Json;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Tests.Support;
using RidePricing.Trips;
using RidePricing.Trips.Cleaning;
using static RidePricing.Tests.Trips.TripFixtures;

namespace RidePricing.Tests.Trips;

public class ImportTests
{
    private const string Places = "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon";

    [Theory]
    [InlineData("broken-quotes", $"\"{Row}")]
    [InlineData("too-few-fields", Times)]
    [InlineData("too-many-fields", $"{Row},1")]
    [InlineData("repeated-header", $"\uFEFF{Header}")]
    [InlineData("no-start-time", $",,{Ends},3,12.5")]
    [InlineData("unreadable-time", $"soon,,{Ends},3,12.5")]
    [InlineData("date-out-of-range", $"1970-01-01 00:00:00,,{Ends},3,12.5")]
    [InlineData("unreadable-number", $"{Times},{Ends},3,cash")]
    [InlineData("no-coordinates", $"{Times},0,0,40.77,-73.99,3,12.5")]
    [InlineData("not-coordinates", $"{Times},41,74,42,75,3,12.5")]
    [InlineData("not-coordinates", $"{Times},404.7,-73.99,40.77,-73.99,3,12.5")]
    [InlineData("negative-fare", $"{Times},{Ends},3,-12.5")]
    [InlineData("extreme-fare", $"{Times},{Ends},3,9999")]
    [InlineData("negative-duration", $"2024-03-15 08:00:00,2024-03-15 07:59:00,{Ends},3,12.5")]
    [InlineData("negative-distance", $"{Times},{Ends},-3,12.5")]
    [InlineData("too-long", $"2024-03-15 08:00:00,2024-03-16 07:59:00,{Ends},3,12.5")]
    [InlineData("too-far", $"{Times},30.5,-73.99,40.77,-73.99,3,12.5")]
    [InlineData("too-fast", $"{Times},{Ends},40,12.5")]
    [InlineData("no-movement", $"{Times},40.75,-73.99,40.75,-73.99,0,12.5")]
    public void A_bad_row_costs_only_itself_and_is_reported_with_its_line(string reason, string row)
    {
        var report = Import(Lines("Trips", Header, Row, "", row, Row, Row)).Report;
        Assert.Equal((4, 3), (report.Rows, report.Kept));
        Assert.Equal(KeyValuePair.Create(reason, 1L), report.Dropped.Single());
        Assert.Equal(new RowPlace("trips.csv", 5), report.Examples[reason].Single());
        Assert.NotEqual(reason, DropReasons.Explain(reason));
    }

    [Theory]
    [InlineData("", "The file is empty")]
    [InlineData(Header, "a header but no rows")]
    [InlineData("Dear all,\nthe trips follow.", "No table")]
    [InlineData("PAR1....", "Parquet")]
    [InlineData("{\"trips\": []}", "JSON")]
    [InlineData(Row, "No header")]
    [InlineData("pickup_time,pickup_lat,pickup_lon\n2024-03-15 08:00,40.7,-73.9", "no drop-off columns")]
    [InlineData("pickup_time,PULocationID,DOLocationID\n2024-03-15 08:00,4,7", "but no zone table")]
    [InlineData($"{Places},fare\n{Ends},9", "no column for the start time")]
    [InlineData($"date,{Places}\n2024-03-15,{Ends}", "no time of day")]
    [InlineData($"day,time,{Places}\nMon,08:00,{Ends}", "\"day\" holds no dates")]
    [InlineData($"{Header}\n{Times},0,0,0,0,3,9", "1 row, first on line 2: a coordinate is empty or zero")]
    [InlineData($"{Header},Fare\n{Row},14", "Which column holds the fare")]
    [InlineData($"time,{Places}\n01/02/2024 08:00,{Ends}", "line 2: Does \"01/02/2024 08:00\" start with the day or the month?")]
    [InlineData($"time,{Places}\n13/02/2024 08:00,{Ends}\n02/13/2024 08:00,{Ends}", "on line 3 with the month")]
    public void A_file_is_refused_with_its_cause(string text, string expected) => Assert.Contains(expected, Refusal(text), StringComparison.Ordinal);

    [Theory]
    [InlineData("pickup_time,PULocationID,DOLocationID\n2024-03-15 08:00,4,7", "zones")]
    [InlineData($"{Header},Fare\n{Row},14", "columns.fare")]
    [InlineData($"time,{Places}\n01/02/2024 08:00,{Ends}", "dateOrder")]
    [InlineData($"{Header}\n{Times},-73.99,40.75,40.77,-73.99,3,9", "columns.pickupLatitude")]
    [InlineData($"time,{Places}\n1710489600,{Ends}", "timeZone")]
    [InlineData($"start_time_utc,{Places}\n2024-03-15 08:00,{Ends}", "timeZone")]
    [InlineData($"time,{Places},distance\n2024-03-15 08:00,{Ends},3", "distanceUnit")]
    [InlineData($"time,{Places},duration\n2024-03-15 08:00,{Ends},3", "durationUnit")]
    [InlineData($"{Header}\n{Times},-73.99,40.75,-73.99,40.77,3,9", "coordinates")]
    public void A_question_says_which_option_answers_it_and_names_no_flag(string text, string key)
    {
        var question = Assert.Throws<ImportQuestion>(() => Import(text));
        Assert.Equal(key, question.Key);
        Assert.DoesNotContain("--", question.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Swapped_coordinates_are_put_right_when_the_user_says_so() =>
        Assert.Equal(Import(Lines(Header, Row)).Trips, Import(Lines(Header, $"{Times},-73.99,40.75,-73.99,40.77,3,12.5"), new() { Coordinates = Coordinates.Swapped }).Trips);

    [Theory]
    [InlineData("Trip ID,Trip Start Timestamp,Trip End Timestamp,Trip Seconds,Trip Miles,Percent Time Chicago,Pickup Community Area,Dropoff Community Area,Fare,Tip,Trip Total,"
        + "Pickup Centroid Latitude,Pickup Centroid Longitude,Pickup Centroid Location,Dropoff Centroid Latitude,Dropoff Centroid Longitude", "03/04/2024 08:15:00 PM")]
    [InlineData("trip_id,trip_start_timestamp,trip_end_timestamp,trip_seconds,trip_miles,percent_time_chicago,pickup_community_area,dropoff_community_area,fare,tip,trip_total,"
        + "pickup_centroid_latitude,pickup_centroid_longitude,pickup_centroid_location,dropoff_centroid_latitude,dropoff_centroid_longitude", "2024-03-04T20:15:00.000")]
    public void Chicago_ride_hail_exports_need_no_options(string header, string time)
    {
        var trip = Import(Lines(header, $"a1,{time},{time},\"1,020\",2.5,1,8,32,12.5,2,17.2,41.9,-87.63,POINT (-87.63 41.9),41.88,-87.62")).Trips.Single();
        Assert.Equal((new DateTime(2024, 3, 4, 20, 15, 0), 1020, 4.02336f, 12.5f), (trip.Start, trip.DurationSeconds, trip.DistanceKm, trip.Fare));
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        Assert.Contains("line 2: The line is longer than the limit of 1 MB", Refusal(Lines(Header, new string('x', 3 << 20))), StringComparison.Ordinal);
        Assert.Contains("limit of 1,000 columns", Refusal(Lines(Header + new string(',', 1000), Row)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_packed_file_that_was_cut_short_is_refused()
    {
        var packed = Gzip(Encoding.UTF8.GetBytes(Lines([Header, .. Enumerable.Range(1, 5000).Select(i => $"{Row}{i}")])));
        Assert.Contains("cut short", Assert.Throws<InputException>(() => Import(packed[..(packed.Length / 2)])).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("distance", "2.9", 2.9)]
    [InlineData("distance", "1.8", 2.8968)]
    [InlineData("distance", "2900", 2.9)]
    [InlineData("Trip Miles", "2.9", 4.6671)]
    [InlineData("TRIPKILOMETRES", "1.8", 1.8)]
    [InlineData("distanceMeters", "1800", 1.8)]
    public void The_distance_unit_comes_from_the_header_or_the_coordinates(string name, string value, double km) =>
        Assert.Equal(km, Import(Lines([$"time,{Places},{name}", .. Enumerable.Repeat($"2024-03-15 08:00,{Ends},{value}", 3)])).Report.MeanDistanceKm, 1e-4);

    [Theory]
    [InlineData("duration", "480")]
    [InlineData("duration", "8")]
    [InlineData("duration", "0:08:00")]
    [InlineData("Duration (min)", "8")]
    public void The_duration_unit_comes_from_the_header_or_the_pace(string name, string value) =>
        Assert.Equal(480, Import(Lines([$"time,{Places},{name}", .. Enumerable.Repeat($"2024-03-15 08:00,{Ends},{value}", 2500)])).Report.MeanDurationSeconds);

    [Fact]
    public void A_date_far_down_a_sorted_file_settles_the_order()
    {
        string[] early = [.. Enumerable.Repeat($"01/01/2024 08:00,{Ends}", 1500), .. Enumerable.Repeat($"02/01/2024 08:00,{Ends}", 1500)];
        Assert.Equal(new DateTime(2024, 1, 2, 8, 0, 0), Import(Lines([$"time,{Places}", .. early, $"13/01/2024 08:00,{Ends}"])).Trips[^2].Start);
        Assert.Equal(new DateTime(2024, 2, 1, 8, 0, 0), Import(Lines([$"time,{Places}", .. early]), new() { DateOrder = DateOrder.MonthFirst }).Report.Last);
    }

    [Theory]
    [InlineData("2024-03-10 01:55:00,2024-03-10 03:05:00", "01:55")]
    [InlineData("2024-11-03 01:55:00,2024-11-03 01:05:00", "01:55")]
    [InlineData("2024-11-03 01:15:00,2024-11-03 01:25:00", "01:15")]
    [InlineData("2024-07-01T12:00:00Z,2024-07-01T12:10:00Z", "08:00")]
    [InlineData("2024-01-01T12:00:00Z,2024-01-01T13:10:00+01:00", "07:00")]
    public void Ten_minutes_stay_ten_minutes_when_the_clocks_change(string times, string start)
    {
        var trip = Import(Lines(Header, $"{times},{Ends},3,9"), new() { TimeZone = "America/New_York" }).Trips.Single();
        Assert.Equal((start, 600), ($"{trip.Start:HH:mm}", trip.DurationSeconds));
    }

    [Fact]
    public void A_date_column_completes_times_of_day_past_midnight_too()
    {
        var trip = Import(Lines($"Date,Start time,End time,{Places}", $"15/03/2024,11:55 PM,12:05 AM,{Ends}")).Trips.Single();
        Assert.Equal((new DateTime(2024, 3, 15, 23, 55, 0), 600), (trip.Start, trip.DurationSeconds));
    }

    [Fact]
    public void Didi_orders_need_no_header_and_come_out_in_China_time()
    {
        var trip = Import("eb9dd4,1477964797,1477966507,104.09464,30.703971,104.08927,30.65085,3.54\n").Trips.Single();
        Assert.Equal((new DateTime(2016, 11, 1, 9, 46, 37), 1710, 30.703971f, 3.54f), (trip.Start, trip.DurationSeconds, trip.Pickup.Latitude, trip.Fare));
    }

    [Theory]
    [InlineData("Abfahrt,Ankunft,Breite A,Länge A,Breite B,Länge B,Weg,Preis\n", "länge a")]
    [InlineData("", "4")]
    public void A_mapping_names_or_numbers_the_columns(string header, string longitude)
    {
        var mapping = new ColumnMapping { Start = "1", End = "2", PickupLatitude = "3", PickupLongitude = longitude, DropoffLatitude = "5", DropoffLongitude = "6", Distance = "7", Fare = "8" };
        Assert.Equal(Import(Lines(Header, Row)).Trips, Import(Encoding.Latin1.GetBytes(header + Row), new() { Columns = mapping, DistanceUnit = DistanceUnit.Km }).Trips);
    }

    [Fact]
    public void A_mapping_overrides_the_names_and_must_fit_the_file()
    {
        var text = Lines(Header + ",total", Row + ",15");
        Assert.Equal(15, Import(text, new() { Columns = new() { Fare = "total" } }).Report.MeanFare);
        Assert.Equal(Estimated.Fare, Import(text, new() { Columns = new() { Fare = "none" } }).Trips[0].Estimated);
        Assert.Contains("no column \"paid\"", Refusal(text, new() { Columns = new() { Fare = "paid" } }), StringComparison.Ordinal);
        Assert.Contains("must be a time zone", Refusal(text, new() { TimeZone = "Mars/Olympus" }), StringComparison.Ordinal);
    }

    [Fact]
    public void Empty_fields_may_be_left_off_and_a_last_column_may_have_no_name()
    {
        Assert.Equal(3, Import(Lines(Header + ",note", Row, Row + ",late", Row)).Report.Kept);
        Assert.Equal(2, Import(Lines(Header + ",", Row + ",a", Row + ",b")).Report.Kept);
    }

    [Fact]
    public void Missing_values_follow_the_other_trips_and_are_marked()
    {
        // Roads of 1.5 times the straight line, 30 km/h, and 4 plus 2 per km.
        var known = Enumerable.Range(1, 25).Select(i => (North: 40.75 + (i / 100.0), Km: 1.5 * i * 1.11195))
            .Select(trip => $"2024-03-15 08:00,40.75,-73.99,{trip.North},-73.99,{trip.Km},{trip.Km * 120},{4 + (2 * trip.Km)}");
        var (trips, report) = Import(Lines([$"time,{Places},km,seconds,fare", .. known, $"2024-03-15 09:00,{Ends},0.1,,0"]));
        Assert.Equal(Estimated.Distance | Estimated.Duration | Estimated.Fare, trips[^1].Estimated);
        Assert.Equal(3.336, trips[^1].DistanceKm, 0.002);
        Assert.Equal(400.3, trips[^1].DurationSeconds, 0.2);
        Assert.Equal(10.67, trips[^1].Fare, 0.01);
        Assert.Equal([1, 1, 1], report.Estimated.Values);
        Assert.Contains("Missing fares are 4.00 plus 2.00 per km, as in the other trips.", report.Notes);
    }

    [Fact]
    public void With_nothing_to_follow_estimates_use_the_stated_defaults()
    {
        var trip = Import(Lines($"time,{Places}", $"2024-03-15 08:00,{Ends}")).Trips.Single();
        Assert.Equal(1.3 * 2.224, trip.DistanceKm, 0.001);
        Assert.Equal(trip.DistanceKm / 25 * 3600, trip.DurationSeconds, 0.01);
        Assert.Equal(3 + (2 * trip.DistanceKm), trip.Fare, 0.001);
    }

    [Fact]
    public void Several_files_make_one_data_set_in_any_order()
    {
        using var folder = new TempFolder();
        TripSource first = new(folder.Write("a", Lines(Header, Row, $"{Times},{Ends},3,9")), "a.csv");
        TripSource second = new(folder.Write("b", Lines(Header, $"{Times},{Ends},3,10", "cut").Replace(',', ';')), "b.csv");
        var (trips, report) = ImportFiles([first, second]);
        Assert.Equal([9, 10, 12.5f], trips.Select(trip => trip.Fare));
        Assert.Equal(trips, ImportFiles([second, first]).Trips);
        Assert.Equal(new RowPlace("b.csv", 3), report.Examples["too-few-fields"].Single());
        Assert.Contains("given twice", Assert.Throws<InputException>(() => ImportFiles([first, first])).Message, StringComparison.Ordinal);
        Assert.Equal("c.csv: There is no such file.", Assert.Throws<InputException>(() => ImportFiles([first, new(folder.PathOf("c"), "c.csv")])).Message);
    }

    [Fact]
    public void An_import_reports_progress_and_stops_when_cancelled()
    {
        using var folder = new TempFolder();
        using var cancel = new CancellationTokenSource();
        var progress = new CancellingProgress(cancel);
        TripSource file = new(folder.Write("a", Lines([Header, .. Enumerable.Repeat(Row, 150_000)])), "a.csv");
        Assert.Throws<OperationCanceledException>(() => TripImporter.Import([file], new(), progress, cancel.Token));
        Assert.InRange(progress.Share, 0.4, 0.7);
    }

    [Fact]
    public void The_report_survives_JSON()
    {
        var json = JsonSerializer.Serialize(Import(Lines(Header, Row, "cut", $"{Times},{Ends},3,")).Report, JsonSerializerOptions.Web);
        Assert.Equal(json, JsonSerializer.Serialize(JsonSerializer.Deserialize<ImportReport>(json, JsonSerializerOptions.Web), JsonSerializerOptions.Web));
        Assert.StartsWith("""{"rows":3,"kept":2,"dropped":{"too-few-fields":1}""", json, StringComparison.Ordinal);
        Assert.Contains("\"first\":\"2024-03-15T08:00:00\"", json, StringComparison.Ordinal);
    }

    private sealed class CancellingProgress(CancellationTokenSource source) : IProgress<double>
    {
        public double Share { get; private set; }

        public void Report(double value)
        {
            Share = value;
            source.Cancel();
        }
    }
}
