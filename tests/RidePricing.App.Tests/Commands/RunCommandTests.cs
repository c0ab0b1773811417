using System.Text.Json.Nodes;
using RidePricing.App.Tests.Lab;

namespace RidePricing.App.Tests.Commands;

public sealed class RunCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Nash => _folder.Write("nash.yaml", "name: '[bold]x'\nmarket: competition\npolicies: [{ name: '[red]Eq', algorithm: nash }]\nsweep: { scenario.scheme: [ips, cps] }");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_table_names_cells_metrics_and_the_kind_of_demand()
    {
        var run = await ProductProcess.RunAsync("run", Nash);
        Assert.Equal(0, run.ExitCode);
        Assert.All(["[bold]x", "[red]Eq", "competitive pricing", "Price (per km)", "±", "synthetic"], expected => Assert.Contains(expected, run.Output));
    }

    [Theory]
    [InlineData("--set", "scenario.requests=-1", "scenario.requests is -1")]
    [InlineData("--set", "requests", "PATH=VALUE")]
    [InlineData("--trips", "absent.csv", "absent.csv")]
    [InlineData("--roads", "absent.osm", "does not drive on roads")]
    [InlineData("--crs", "EPSG:32632", "no --trips and no --roads")]
    [InlineData("--rides", "rides.csv", "--rides needs a market")]
    [InlineData("--jobs", "0", "--jobs must be")]
    public async Task Bad_input_exits_with_2_and_prints_no_result(string flag, string value, string expected)
    {
        var run = await ProductProcess.RunAsync("run", Nash, flag, value);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(expected, run.Error);
    }

    [Fact]
    public async Task The_exported_rides_add_up_to_the_episodes_metrics()
    {
        var study = _folder.Write("city.yaml", """
            market: city
            scenario: { window: { from: '08:00', to: '08:10' }, seats: 2, regulation: { fee: 0.1 } }
            policies: [{ name: '=Dear', algorithm: flat, episodes: 1 }]
            seeds: 1
            evaluationEpisodes: 1
            """);
        var trips = _folder.Write("town.csv", SyntheticTrips.Csv(300));
        var run = await ProductProcess.RunAsync("run", study, "--trips", trips, "--json", "--rides", _folder.PathOf("rides.csv"));
        var metrics = JsonNode.Parse(run.Output)!["cells"]![0]!["metrics"]!;
        var table = File.ReadAllLines(_folder.PathOf("rides.csv")).Select(line => line.Split(',')).ToList();
        double Sum(string column) => table.Skip(1).Sum(row => double.Parse(row[Array.IndexOf(table[0], column)]));
        Assert.Equal((double)metrics["served"]!["mean"]!, table.Count - 1);
        Assert.Equal((double)metrics["fares"]!["mean"]!, Sum("price") + Sum("fee"), 1e-6);
        Assert.Equal((double)metrics["waitMinutes"]!["mean"]!, (Sum("pickupSeconds") - Sum("requestSeconds")) / 60 / (table.Count - 1), 1e-6);
        Assert.Equal("'=Dear", table[1][0]);
    }

    [Fact]
    public async Task Roads_with_no_trips_or_far_from_them_are_refused_with_the_cause()
    {
        string[] command = ["run", "city/today", "--roads", _folder.Write("far.osm", SyntheticRoads.Osm(5, north: 5))];
        var alone = await ProductProcess.RunAsync(command);
        var elsewhere = await ProductProcess.RunAsync([.. command, "--trips", _folder.Write("town.csv", SyntheticTrips.Csv(200))]);
        Assert.Equal((2, 2), (alone.ExitCode, elsewhere.ExitCode));
        Assert.Contains("Use --trips FILE", alone.Error);
        Assert.Contains("lie elsewhere than the trips", elsewhere.Error);
    }

    [Fact]
    public async Task A_missing_file_exits_with_2() =>
        Assert.Equal(new CommandOutput(2, "", $"absent.yaml: There is no such file.{Environment.NewLine}"), await ProductProcess.RunAsync("run", "absent.yaml"));

    [Fact]
    public async Task Competition_lowers_the_price_on_the_New_York_trips()
    {
        var run = await ProductProcess.RunAsync("run", Nash, "--json", "--trips", Prerequisite.SharedTrips("nyc-yellow-2015-12-01.csv.gz"));
        var cells = JsonNode.Parse(run.Output)!["cells"]!;
        Assert.True((double)cells[0]!["metrics"]!["price"]!["low"]! > (double)cells[1]!["metrics"]!["price"]!["high"]!);
    }
}
