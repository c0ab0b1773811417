using System.Text.Json;
using System.Text.Json.Nodes;

namespace RidePricing.App.Tests.Commands;

public sealed class TripFormsCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Forms => TripCases.Names;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public async Task Each_form_of_file_gives_its_trips_after_the_flags_that_it_asks_for(string name)
    {
        var form = TripCases.All[name];
        await File.WriteAllBytesAsync(_folder.PathOf("trips"), form.File, TestContext.Current.CancellationToken);
        List<string> arguments = ["trips", "inspect", _folder.PathOf("trips"), "--json"];
        arguments.AddRange(form.HasZones ? ["--zones", _folder.Write("zones.csv", TripCases.Zones)] : []);
        foreach (var (asked, answers) in form.Questions)
        {
            Assert.Contains($"Use {Flag(asked, "")[0]} ", (await ProductProcess.RunAsync([.. arguments])).Error);
            arguments.AddRange(answers.SelectMany(answer => Flag(answer.Key, answer.Value)));
        }

        var run = await ProductProcess.RunAsync([.. arguments]);
        Assert.Equal("", run.Error);
        TripCases.Check(form, JsonNode.Parse(run.Output)!);
    }

    [Fact]
    public async Task A_run_takes_a_folder_in_a_grid_and_prints_its_warnings()
    {
        var trips = Directory.CreateDirectory(_folder.PathOf("day")).FullName;
        _folder.Write("day/a.csv", "dep_time;start_x;start_y;end_x;end_y\n08:00:05;500000;3346000;500000;3349000\n08:10:00;500100;3346000;500000;3349000");
        var study = _folder.Write("nash.yaml", "market: competition\npolicies: [nash]\nseeds: 1");
        var run = await ProductProcess.RunAsync("run", study, "--trips", trips, "--crs", "EPSG:32614");
        Assert.Contains("2025-01-15, a default. See --day YYYY-MM-DD.", run.Error);
        Assert.Contains("Kept 2 of 2 rows", run.Error);
    }

    private static string[] Flag(string path, string value) =>
        path.Split('.') is [_, var role] ? ["--column", $"{role}={value}"] : ["--" + JsonNamingPolicy.KebabCaseLower.ConvertName(path), value];
}
