using System.IO.Compression;
using System.Text.Json.Nodes;
using RidePricing.Core;
using RidePricing.Lab.Backups;

namespace RidePricing.App.Tests.Durability;

public sealed class CrashTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Twenty_kills_lose_no_acknowledged_experiment_or_finished_run_and_leave_none_running()
    {
        const string Short = "{ market: competition, policies: [nash, random], seeds: 6, evaluationEpisodes: 60 }";
        await using var portal = await PortalProcess.StartAsync();
        var (random, acknowledged, finished) = (new RandomSource(1, "kills"), new List<string>(), new Dictionary<string, string>());
        var children = new List<int>();
        async Task<List<JsonNode>> RunsAsync() =>
            [.. (await Task.WhenAll(acknowledged.Select(id => portal.GetAsync($"/api/experiments/{id}")))).SelectMany(experiment => experiment["runs"]!.AsArray().OfType<JsonNode>())];
        for (var kill = 0; kill < 20; kill++)
        {
            acknowledged.Add(await portal.SubmitAsync(Short));
            foreach (var run in (await RunsAsync()).Where(run => (string?)run["state"] == "finished"))
            {
                finished.TryAdd((string)run["id"]!, (string)run["ended"]!);
            }

            await Task.Delay(random.Next(1200));
            children.AddRange(Processes.ChildrenOf(portal.ProcessId));
            await portal.RestartAsync();
        }

        Assert.True(children.Count > 0 || !OperatingSystem.IsLinux());
        await Processes.WaitUntilAsync(() => !children.Any(Processes.IsAlive));

        var expected = JsonNode.Parse((await ProductProcess.RunAsync("run", _folder.Write("short.yaml", Short), "--json")).Output)!["cells"]!.ToJsonString();
        foreach (var id in acknowledged)
        {
            Assert.Equal("finished", (string?)(await portal.WaitUntilEndedAsync(id))["state"]);
            Assert.Equal(expected, (await portal.GetAsync($"/api/experiments/{id}/results"))["cells"]!.ToJsonString());
        }

        // A run that was lost and then run again would have ended later.
        var ended = (await RunsAsync()).ToDictionary(run => (string)run["id"]!, run => (string)run["ended"]!);
        Assert.NotEmpty(finished);
        Assert.All(finished, run => Assert.Equal(run.Value, ended[run.Key]));
    }

    [Fact]
    public async Task A_backup_taken_during_training_restores_to_a_portal_with_the_same_results()
    {
        await using var original = await PortalProcess.StartAsync("--checkpoint-every", "1");
        var id = await original.SubmitAsync("{ market: competition, policies: [nash, { algorithm: dqn, episodes: 2000 }], seeds: 1 }");
        await original.WaitAsync($"/api/experiments/{id}", _ => Directory.GetFiles(Path.Combine(original.DataFolder, "checkpoints"), "*.progress").Length > 0);
        await File.WriteAllBytesAsync(_folder.PathOf("during.zip"), await original.Http.GetByteArrayAsync("/api/backup"));
        await using var restored = await PortalProcess.StartAsync(async data => Assert.Equal(0, (await ProductProcess.RunAsync("restore", _folder.PathOf("during.zip"), "--data", data)).ExitCode));

        await Task.WhenAll(original.WaitUntilEndedAsync(id), restored.WaitUntilEndedAsync(id));
        Assert.Contains("begins attempt 2", restored.Log);
        Assert.Equal((await original.GetAsync($"/api/experiments/{id}/results"))["cells"]!.ToJsonString(), (await restored.GetAsync($"/api/experiments/{id}/results"))["cells"]!.ToJsonString());

        Assert.Contains("--portal", (await ProductProcess.RunAsync("backup", _folder.PathOf("after.zip"), "--data", original.DataFolder)).Error);
        Assert.Equal(0, (await ProductProcess.RunAsync("backup", _folder.PathOf("after.zip"), "--portal", original.Url)).ExitCode);
        Assert.Contains("not an empty folder", Assert.Throws<InputException>(() => Backup.Restore(_folder.PathOf("after.zip"), original.DataFolder)).Message);
    }

    [Theory]
    [InlineData("""{ "version": 99 }""", "Upgrade")]
    [InlineData("""{ "version": 1, "files": { "lab.db": "0" } }""", "not a whole backup")]
    [InlineData("""{ "version": 1, "files": { "../outside.db": "0", "lab.db": "0" } }""", "not a whole backup")]
    [InlineData("{", "not a whole backup")]
    public void A_backup_that_is_newer_damaged_or_points_outside_is_refused_and_nothing_is_written(string manifest, string expected)
    {
        using (var zip = ZipFile.Open(_folder.PathOf("bad.zip"), ZipArchiveMode.Create))
        {
            foreach (var name in new[] { "backup.json", "lab.db", "../outside.db" })
            {
                using var entry = new StreamWriter(zip.CreateEntry(name).Open());
                entry.Write(manifest);
            }
        }

        Assert.Contains(expected, Assert.Throws<InputException>(() => Backup.Restore(_folder.PathOf("bad.zip"), _folder.PathOf("data"))).Message);
        Assert.Equal([_folder.PathOf("bad.zip")], Directory.GetFileSystemEntries(_folder.Path));
    }
}
