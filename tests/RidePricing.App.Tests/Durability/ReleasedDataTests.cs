using System.IO.Compression;
using System.Text.Json.Nodes;
using RidePricing.Lab.Backups;

namespace RidePricing.App.Tests.Durability;

/// <summary>
/// Each folder under Releases holds a backup that a release wrote, with a run of every market, and the results that it
/// then gave. Never write one anew: add another.
/// </summary>
public class ReleasedDataTests
{
    private static readonly string Releases = Path.Combine(Prerequisite.RepoRoot, "tests", "RidePricing.App.Tests", "Durability", "Releases");

    public static TheoryData<string> Versions => [.. Directory.GetDirectories(Releases).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task A_released_data_folder_opens_whole_and_its_policies_and_trips_still_work(string version)
    {
        await using var portal = await PortalProcess.StartAsync(data => Task.Run(() => Backup.Restore(Path.Combine(Releases, version, "backup.zip"), data)));
        var expected = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(Releases, version, "results.json")))!.AsObject();
        var stored = (await portal.GetAsync("/api/experiments")).AsArray();
        string[] markets = [.. version == "1.0.0" ? (string[])[] : ["city"], "competition", "mixed-fleet", "pooling", "subsidy", "surge"];
        Assert.Equal(markets, stored.Select(experiment => (string)experiment!["market"]!).Order());
        Assert.All(stored, experiment => Assert.Equal("Kept as written", (string?)experiment!["notes"]));
        Assert.Equal("ready", (string?)Assert.Single((await portal.GetAsync("/api/datasets")).AsArray())!["state"]);
        foreach (var (id, means) in expected)
        {
            var results = await portal.GetAsync($"/api/experiments/{id}/results");
            var metrics = results["cells"]![0]!["metrics"]!;
            Assert.All(means!.AsObject(), metric => Assert.Equal((double?)metric.Value, (double?)metrics[metric.Key]!["mean"]));
            using var bundle = new ZipArchive(new MemoryStream(await portal.Http.GetByteArrayAsync($"/api/experiments/{id}/export/bundle.zip")));
            Assert.NotEmpty(bundle.Entries);

            using var launched = await portal.Http.PostAsync($"/api/experiments/{id}/evaluations", new StringContent("name: Again", null, "application/yaml"));
            var answer = await launched.Content.ReadAsStringAsync();
            Assert.True(launched.IsSuccessStatusCode, answer);
            var again = (string)JsonNode.Parse(answer)!["id"]!;
            Assert.Equal("finished", (string?)(await portal.WaitUntilEndedAsync(again))["state"]);

            // A release that stored no basis gets the one that a run gives today.
            Assert.NotEmpty(results["basis"]!.AsArray());
            Assert.Equal((await portal.GetAsync($"/api/experiments/{again}/results"))["basis"]!.AsArray().Select(item => item!.ToJsonString()), Unfitted(results["basis"]!));

            // The stored weights still mean the same, up to another processor's rounding.
            var (name, mean) = means.AsObject().First();
            Assert.Equal((double)mean!, (double)(await portal.GetAsync($"/api/experiments/{again}/results"))["cells"]![0]!["metrics"]![name]!["mean"]!, 1e-3 * Math.Abs((double)mean!));
        }
    }

    /// <summary>An evaluation has the fitted values in its file, and so does not list them.</summary>
    private static IEnumerable<string> Unfitted(JsonNode basis) =>
        basis.AsArray().Where(item => !((string)item!["what"]!).StartsWith("Fitted ", StringComparison.Ordinal)).Select(item => item!.ToJsonString());
}
