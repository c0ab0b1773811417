using System.Diagnostics;
using System.Text.Json.Nodes;

namespace RidePricing.App.Tests.Commands;

public sealed class TripsCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    /// <summary>One trip an hour for two weeks from Monday, 4 March 2024.</summary>
    private string Trips => _folder.Write("trips.csv", "pickup_time,pickup_zone,dropoff_zone,distance_km,fare\n"
        + string.Concat(Enumerable.Range(0, 14 * 24).Select(hour => $"{new DateTime(2024, 3, 4).AddHours(hour):s},1,2,3,9\n")));

    private string Zones => _folder.Write("zones.csv", "LocationID,lat,lon\n1,40.75,-73.99\n2,40.77,-73.99\n");

    private string Nash => _folder.Write("nash.yaml", "market: competition\npolicies: [{ name: Eq, algorithm: nash }]\nseeds: 1");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_template_imports_as_it_is()
    {
        var template = await ProductProcess.RunAsync("trips", "template");
        var report = JsonNode.Parse((await ProductProcess.RunAsync("trips", "inspect", _folder.Write("template.csv", template.Output), "--json")).Output)!;
        Assert.Equal((3, 3, 0), ((int)report["rows"]!, (int)report["kept"]!, report["estimated"]!.AsObject().Count));
    }

    [Fact]
    public async Task A_question_ends_with_the_flag_that_answers_it()
    {
        var asked = await ProductProcess.RunAsync("trips", "inspect", Trips);
        Assert.Equal((2, ""), (asked.ExitCode, asked.Output));
        Assert.EndsWith("Use --zones FILE.", asked.Error.Trim());
        Assert.StartsWith("Kept 336 of 336 rows", (await ProductProcess.RunAsync("trips", "inspect", Trips, "--zones", Zones)).Output);

        var swapped = _folder.Write("swapped.csv", "time,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n2024-03-04 08:00,-73.99,40.75,-73.99,40.77");
        Assert.EndsWith("swapped? Use --coordinates as-named|swapped.", (await ProductProcess.RunAsync("trips", "inspect", swapped)).Error.Trim());
    }

    [Theory]
    [InlineData("America/New_York")]
    [InlineData("Eastern Standard Time")]
    public async Task Time_zones_need_no_database_of_the_system(string zone)
    {
        var file = _folder.Write("utc.csv", "time,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n2024-07-04T12:00:00Z,40.75,-73.99,40.77,-73.99");
        var start = new ProcessStartInfo("dotnet", [ProductProcess.Assembly, "trips", "inspect", file, "--time-zone", zone])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TZDIR"] = Directory.CreateDirectory(_folder.PathOf("no-zones")).FullName },
        };
        Assert.Contains("from 2024-07-04 08:00", (await ProductProcess.FinishAsync(Process.Start(start)!, ProductProcess.Patience)).Output);
    }

    [Fact]
    public async Task A_run_studies_the_chosen_area_days_and_window()
    {
        var run = await ProductProcess.RunAsync(
            "run", Nash, "--trips", Trips, "--zones", Zones, "--area", "40.7,-74.1,40.8,-73.9", "--first-day", "2024-03-05", "--weekdays", "Monday,tuesday", "--window", "07:00-11:00");
        Assert.Contains("; 12 lie in the study area", run.Error);
    }

    [Theory]
    [InlineData("--area", "40.8,-74.1,40.7,-73.9", "--area south is 40.8")]
    [InlineData("--window", "07:00", "HH:MM-HH:MM")]
    public async Task A_bad_selection_names_its_flag(string flag, string value, string expected)
    {
        var run = await ProductProcess.RunAsync("run", Nash, "--trips", Trips, "--zones", Zones, flag, value);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Error);
    }
}
