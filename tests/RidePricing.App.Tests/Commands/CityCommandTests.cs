using System.Text.Json.Nodes;

namespace RidePricing.App.Tests.Commands;

public sealed class CityCommandTests : IDisposable
{
    private const string Ends = "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon";
    private readonly TempFolder _folder = new();

    /// <summary>A day's trips northwards, of 2 to 8 km at 150 s a km, for 3 plus 2 a km.</summary>
    private string Trips => _folder.Write("trips.csv", $"pickup_time,{Ends},duration_seconds,distance_km,fare\n" + string.Concat(
        Enumerable.Range(0, 600).Select(trip => (Start: new DateTime(2024, 3, 4).AddMinutes(2 * trip), Km: 2 + (trip % 7)))
            .Select(trip => $"{trip.Start:s},40.7,-73.99,{40.7 + (trip.Km / 111.195):0.00000},-73.99,{150 * trip.Km},{trip.Km},{3 + (2 * trip.Km)}\n")));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Inspect_sets_the_errors_beside_a_straight_lines_and_warns()
    {
        var report = JsonNode.Parse((await ProductProcess.RunAsync("city", "inspect", Trips, "--json")).Output)!;
        Assert.InRange((int)report["nodes"]!, 20, 60);
        Assert.True((int)report["edges"]! > (int)report["nodes"]!);
        Assert.All(["duration", "distance", "fare"], quantity =>
        {
            Assert.InRange((double)report[quantity]!["medianError"]!, 0, 0.03);
            Assert.InRange((double)report[quantity]!["bias"]!, -0.02, 0.02);
            Assert.InRange((double)report[quantity]!["straightLine"]!["medianError"]!, 0, 0.001);
        });
        Assert.Equal(["thin-data", "one-day"], report["warnings"]!.AsArray().Select(warning => (string)warning!["code"]!));
        Assert.Contains("straight line", (await ProductProcess.RunAsync("city", "inspect", Trips)).Output);
    }

    [Fact]
    public async Task Predict_keeps_the_files_order_and_lines_and_names_what_it_left_out()
    {
        var planned = _folder.Write("planned.csv", $"""
            start,{Ends},fare
            2024-03-05 09:00,40.7,-73.99,40.74497,-73.99,unknown
            2024-03-05 08:00,40.7,-73.99,,,

            2024-03-05 07:00,41.7,-73.99,41.72698,-73.99,
            """);
        var run = await ProductProcess.RunAsync("city", "predict", Trips, "--for", planned);
        var lines = run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Assert.Equal((0, 3, "line,durationSeconds,distanceKm,fare"), (run.ExitCode, lines.Length, lines[0]));
        double[] expected = [2, 750, 5, 13, 5, 450, 3, 9];
        var printed = lines[1..].SelectMany(line => line.Split(',')).Select(double.Parse);
        Assert.All(printed.Zip(expected), pair => Assert.Equal(pair.Second, pair.First, 0.04 * pair.Second));
        Assert.Contains("Left out 1 row, first on line 3: a coordinate is empty or zero.", run.Error);
        Assert.Contains("for 1 trip, first on line 5: an end lies off the network.", run.Error);
    }

    [Fact]
    public async Task Planned_trips_with_one_end_and_roads_of_another_city_are_refused()
    {
        var oneEnd = _folder.Write("planned.csv", "start,pickup_lat,pickup_lon\n2024-03-05 09:00,40.7,-73.99");
        var predicted = await ProductProcess.RunAsync("city", "predict", Trips, "--for", oneEnd);
        Assert.Equal((2, ""), (predicted.ExitCode, predicted.Output));
        Assert.Contains("planned.csv: The file has no drop-off columns", predicted.Error);

        var elsewhere = await ProductProcess.RunAsync("city", "inspect", Trips, "--roads", Prerequisite.SharedRoads("delft.graphml"));
        Assert.Equal(2, elsewhere.ExitCode);
        Assert.Contains("The roads lie elsewhere than the trips", elsewhere.Error);
    }
}
