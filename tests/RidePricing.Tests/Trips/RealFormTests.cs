using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips;
using static RidePricing.Tests.Trips.Containers;
using static RidePricing.Tests.Trips.TripFixtures;

namespace RidePricing.Tests.Trips;

public class RealFormTests
{
    private const string Places = "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon";

    [Theory]
    [InlineData("status", "completed", "Cancelled by Driver", "cancelled")]
    [InlineData("Booking Status", "Success", "No Driver Found", "unserved")]
    [InlineData("Status", "Trip Completed", "No Cars Available", "unserved")]
    [InlineData("order_state", "FINISHED", "Incomplete", "unserved")]
    [InlineData("state", "not cancelled", "NO_SHOW", "cancelled")]
    [InlineData("is_canceled", "False", "True", "cancelled")]
    [InlineData("cancel_time", "0000-00-00 00:00:00", "2024-03-15 08:01:00", "cancelled")]
    [InlineData("served", "1", "0", "unserved")]
    public void A_status_drops_a_row_under_its_own_reason_whatever_else_the_row_lacks(string name, string done, string undone, string reason)
    {
        var report = Import(Lines($"{Header},{name}", $"{Row},{done}", $",,,,,,,,{undone}", $"{Header},{name}")).Report;
        Assert.Equal((1, 1, 1), (report.Kept, report.Dropped[reason], report.Dropped["repeated-header"]));
        Assert.Empty(report.Warnings);
    }

    [Fact]
    public void An_unknown_status_is_kept_with_a_warning_until_the_completed_ones_are_named()
    {
        var text = Lines($"{Header},status", $"{Row},3", $"{Row},7");
        Assert.Equal(("unknown-status", "completed"), Import(text).Report.Warnings.Select(warning => (warning.Code, warning.Option)).Single());
        Assert.Equal(1, Import(text, new() { Completed = "7, 8" }).Report.Kept);
        Assert.Equal(["state"], Import(Lines($"{Header},state", $"{Row},NY")).Report.Unused);
    }

    [Theory]
    [InlineData("time", "2024-03-15 08:00", "2024-03-15 08:15", 900)]
    [InlineData("date,hour", "2024-03-15,8", "2024-03-15,9", 3600)]
    [InlineData("period_start,period_end", "2024-03-15 08:00,2024-03-15 08:29:59", "2024-03-15 17:00,2024-03-15 17:29:59", 1800)]
    public void Counted_trips_are_spread_evenly_over_their_period(string names, string first, string second, int seconds)
    {
        var (trips, report) = Import(Lines($"{names},{Places},trips", $"{first},{Ends},30", $"{second},{Ends},2", $"{second},{Ends},0"));
        Assert.Equal((32, 2, 1), (report.Kept, report.KeptRows, report.Dropped["zero-count"]));
        Assert.Equal(Enumerable.Range(0, 30), trips.Take(30).Select(trip => (trip.SecondOfDay - (8 * 3600)) * 30 / seconds));
        Assert.Equal(32, report.Estimated["duration"]);
    }

    [Fact]
    public void Fractions_of_trips_add_up() => Assert.InRange(
        Import(Lines([$"time,{Places},demand", .. Enumerable.Range(0, 2000).Select(hour => $"{new DateTime(2024, 1, 1).AddHours(hour):s},{Ends},0.25")])).Report.Kept, 440, 560);

    [Theory]
    [InlineData($"{Header},trip_count\n2024-03-15 08:00:07,,{Ends},3,9,250", "columns.count")]
    [InlineData($"time,{Places},trip_count\n2024-03-15 08:00,{Ends},5", "periodMinutes")]
    [InlineData($"time,{Places},trip_count\n2024-03-15 08:00,{Ends},1e9", "columns.count")]
    [InlineData($"time,{Places}\n480,{Ends}\n495,{Ends}", "timeCount")]
    [InlineData($"time,{Places}\n45366,{Ends}\n45367,{Ends}", "timeCount")]
    [InlineData("time,from,to\n2024-03-15 08:00,48.14 11.57,48.16 11.58", "pointOrder")]
    [InlineData("time,from,to\n2024-03-15 08:00,POINT (40.75 -73.99),POINT (40.77 -73.99)", "pointOrder")]
    [InlineData("time,from,to\n2024-03-15 08:00,SRID=1234;POINT (500000 3346000),SRID=1234;POINT (500000 3349000)", "crs")]
    [InlineData($"{Header}\n{Times},{Ends},far,9", "columns.distance")]
    [InlineData("rq_time,start,end,request_id\n5,120,431,0", "zones")]
    public void What_is_unclear_is_asked(string text, string key) => Assert.Equal(key, Assert.Throws<ImportQuestion>(() => Import(text)).Key);

    [Fact]
    public void A_file_without_a_header_shows_its_first_rows() => Assert.Contains("3: \"40.75\", \"40.75\"", Refusal(Lines(Row, Row)), StringComparison.Ordinal);

    [Fact]
    public void MATSim_trips_run_on_past_midnight()
    {
        var text = Lines(
        [
            "person;trip_id;dep_time;trav_time;wait_time;traveled_distance;euclidean_distance;main_mode;start_link;start_x;start_y;end_link;end_x;end_y",
            .. Enumerable.Repeat("7;7_1;25:10:00;00:12:00;00:03:00;3900;3000;drt;11;500000.0;3346000.0;12;500000.0;3349000.0", 3),
        ]);
        var imported = Import(text, new() { Crs = "EPSG:32614", Day = new(2024, 3, 19) });
        Assert.Equal((new DateTime(2024, 3, 20, 1, 10, 0), 720, 3.9f), (imported.Trips[0].Start, imported.Trips[0].DurationSeconds, imported.Trips[0].DistanceKm));
        Assert.Equal((-99, 180), (imported.Report.Centre!.Value.Longitude, imported.Details!.Rows.Span[0].WaitSeconds));
    }

    [Fact]
    public void A_cell_may_name_its_own_grid() => Assert.Equal(
        -99, Import("time,from,to\n2024-03-15 08:00,SRID=32614;POINT(500000 3346000),SRID=32614;POINT(500000 3349000)").Trips[0].Pickup.Longitude);

    [Fact]
    public void A_long_route_is_read_whole_from_a_workbook()
    {
        var route = $"LINESTRING ({string.Join(", ", Enumerable.Range(0, 101).Select(i => $"-73.99 {40.7 + (i * 0.001):0.000}"))})";
        Assert.Equal(11.12, Import(Workbook(("Trips", [["time", "route"], [new DateTime(2024, 3, 15, 8, 0, 0), route]]))).Trips.Single().DistanceKm, 0.01);
    }

    [Fact]
    public void Zones_give_the_same_trips_by_name_as_by_id()
    {
        using var folder = new TempFolder();
        var zones = ZoneTable.Read(new(folder.Write("zones", "id,name,lat,lon\n1,St. Mary's,40.75,-73.99\n2,Harbour,40.77,-73.99"), "zones"));
        Trip[] Read(string header, string ends) => Import(Bytes(Lines($"time,{header}", $"2024-03-15 08:00,{ends}")), zones: zones).Trips;
        Assert.Equal(Read("PULocationID,DOLocationID", "1,2"), Read("origin,destination", "st marys,HARBOUR"));
    }

    [Fact]
    public void An_estimate_beside_a_column_that_looks_like_it_is_warned_of()
    {
        var text = Lines($"time,{Places},billing_total_net,colour", $"2024-03-15 08:00,{Ends},9,red");
        var report = Import(text).Report;
        Assert.Equal(["billing_total_net", "colour"], report.Unused);
        Assert.Equal("columns.fare", report.Warnings.Single().Option);
        Assert.Empty(Import(text, new() { Columns = new() { Fare = "none" } }).Report.Warnings);
    }

    [Theory]
    [InlineData("Asia/Shanghai", 39.47, 75.99, true)] // Kashgar
    [InlineData("America/Chicago", 30.27, -97.74, true)]
    [InlineData("Asia/Kolkata", 8.52, 76.94, true)] // Thiruvananthapuram
    [InlineData("Africa/Cairo", 31.2, 29.92, true)] // Alexandria
    [InlineData("Europe/Berlin", 40.42, -3.7, true)] // Madrid has the same clock.
    [InlineData("UTC", 40.75, -73.99, true)]
    [InlineData("Asia/Tokyo", 40.75, -73.99, false)]
    [InlineData("Europe/Berlin", 11.57, 48.14, false)]
    [InlineData("Europe/Istanbul", 28.98, 41.01, false)]
    public void A_place_must_fit_its_time_zone_unless_it_is_confirmed(string zone, double latitude, double longitude, bool fits)
    {
        var text = Lines(Header, $"{Times},{latitude},{longitude},{latitude + 0.02},{longitude},3,9");
        Assert.Equal(fits ? null : "coordinates", (Record.Exception(() => Import(text, new() { TimeZone = zone })) as ImportQuestion)?.Key);
        Assert.Equal(1, Import(text, new() { TimeZone = zone, Coordinates = Coordinates.AsNamed }).Report.Kept);
    }

    [Theory]
    [InlineData(-9, null, false)]
    [InlineData(0, null, true)]
    [InlineData(0, WrittenClock.Local, false)]
    public void Local_times_that_are_marked_as_UTC_show_in_the_quiet_hours(int shiftHours, object? clock, bool isWarned)
    {
        var starts = Enumerable.Range(0, 24).SelectMany(hour => Enumerable.Repeat(new DateTime(2024, 3, 15, hour, 5, 0).AddHours(shiftHours), hour is >= 2 and <= 5 ? 2 : 20));
        var text = Lines([$"time,{Places}", .. starts.Select(start => $"{start:s}Z,35.68,139.76,35.70,139.76")]);
        Assert.Equal(isWarned, Import(text, new() { TimeZone = "Asia/Tokyo", Clock = (WrittenClock?)clock }).Report.Warnings.Any(warning => warning.Code == "quiet-daytime"));
    }

    [Fact]
    public void A_day_of_minutes_in_a_folder_or_an_archive_is_the_day_in_one_file()
    {
        // No file has trips enough to tell the unit of its distances, and some have none.
        const string Names = $"time,{Places},distance";
        string[][] minutes = [.. Enumerable.Range(0, 1440).Select(minute => minute % 7 == 0 ? [] : new[] { $"{new DateTime(2024, 3, 15).AddMinutes(minute):s},{Ends},1.8" })];
        (string Name, byte[] Content)[] files = [("README", Bytes("A day.")), ("_SUCCESS", []), .. minutes.Select((rows, minute) => ($"{minute}.csv", Bytes(Lines([Names, .. rows]))))];
        using var folder = new TempFolder();
        Array.ForEach(files, file => File.WriteAllBytes(folder.PathOf(file.Name), file.Content));
        var whole = Import(Lines([Names, .. minutes.SelectMany(rows => rows)])).Trips;
        Assert.Equal(whole, ImportFiles([new(folder.Path, "day")]).Trips);
        Assert.Equal(whole, Import(Zip(files)).Trips);
        Assert.Contains("given twice", Assert.Throws<InputException>(() => ImportFiles([new(folder.Path, "day"), new(folder.PathOf("1.csv"), "1.csv")])).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_question_about_joined_files_names_the_one_that_raised_it() => Assert.StartsWith(
        "trips.csv/11.csv, line 2:",
        Refusal(Zip(Enumerable.Range(0, 12).Select(i => ($"{i}.csv", Bytes(Lines($"time,{Places}", $"01/0{(i < 11 ? 1 : 2)}/2024 08:00,{Ends}")))))),
        StringComparison.Ordinal);
}
