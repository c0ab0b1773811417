using System.IO.Compression;
using RidePricing.App.Tests.Lab;
using RidePricing.Core;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Finding;
using RidePricing.Lab.Store;
using RidePricing.Markets;

namespace RidePricing.App.Tests.Durability;

public sealed class ResultStorageTests : IDisposable
{
    private const string LongSeries = "{ market: competition, policies: [nash], seeds: 3, evaluationEpisodes: 1, scenario: { requests: 10000 } }";

    private readonly TempFolder _temp = new();

    private DataFolder Folder => new(_temp.Path);

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task Metrics_are_read_without_the_series_and_a_damaged_series_fails_only_its_run()
    {
        await using var lab = await ToyLab.StartAsync(_temp.Path, MarketCatalog.BuiltIn);
        var id = lab.Experiments.Submit(LongSeries);
        await lab.WaitAsync(id);
        var path = Folder.ResultOf($"{id}-1");
        var bytes = await File.ReadAllBytesAsync(path, TestContext.Current.CancellationToken);
        Array.Clear(bytes, bytes.Length / 100, bytes.Length - (bytes.Length / 100));
        await File.WriteAllBytesAsync(path, bytes, TestContext.Current.CancellationToken);

        var results = lab.Experiments.Results(id)!;
        Assert.Empty(results.Failures);
        Assert.Contains("\"price\"", ResultsDocument.Of(results).ToJson());

        var last = results.Market.Series.Last(series => results.Cells[0].HasSeries(series.Name)).Name;
        Assert.Throws<InputException>(() => results.Cells[0].Series(last));
        var after = lab.Experiments.Results(id)!;
        Assert.Equal((2, "The run's result is damaged."), (Assert.Single(after.Failures).Seed, after.Failures[0].Cause));
        Assert.NotNull(after.Cells[0].Series(last));
    }

    [Fact]
    public async Task Deleting_gives_the_disk_back_and_a_deletion_cut_short_is_finished_at_the_next_start()
    {
        long Bytes() => new DirectoryInfo(_temp.Path).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
        string other;
        await using (var lab = await ToyLab.StartAsync(_temp.Path, MarketCatalog.BuiltIn))
        {
            var id = lab.Experiments.Submit(LongSeries);
            await lab.WaitAsync(id);
            var full = Bytes();
            lab.Get<CurationService>().Delete(id);
            Assert.InRange(Bytes(), 0, full / 10);

            await lab.WaitAsync(other = lab.Experiments.Submit("{ market: competition, policies: [nash], seeds: 120, evaluationEpisodes: 1, scenario: { requests: 2 } }"));
            lab.Get<LabStore>().Write(database => database.BeginRemoval(other));
        }

        using var store = new LabStore(Folder);
        Assert.Empty(store.Read(database => database.RunsOf(other)));
        Assert.Empty(Directory.GetFiles(Folder.Folder("results")));
    }

    [Fact]
    public void Released_results_move_into_files_byte_for_byte_though_the_move_is_cut_short()
    {
        using (var backup = ZipFile.OpenRead(Path.Combine(Prerequisite.RepoRoot, "tests", "RidePricing.App.Tests", "Durability", "Releases", "1.0.0", "backup.zip")))
        {
            backup.GetEntry("lab.db")!.ExtractToFile(Folder.Database);
        }

        Dictionary<string, byte[]> released;
        Dictionary<string, int> counts;
        using (var old = new LiteDB.LiteDatabase($"Filename={Folder.Database};ReadOnly=true"))
        {
            released = old.GetCollection("results").FindAll().GroupBy(chunk => chunk["_id"].AsString.Split('/')[0])
                .ToDictionary(run => run.Key, run => run.SelectMany(chunk => chunk["bytes"].AsBinary).ToArray());
            counts = old.GetCollectionNames().Where(name => name != "results").ToDictionary(name => name, name => old.GetCollection(name).Count());
        }

        // A folder in the way of one file stops the move in the middle, as a kill would.
        var sizeBefore = new FileInfo(Folder.Database).Length;
        var obstacle = Directory.CreateDirectory(Folder.ResultOf(released.Keys.Last()));
        Assert.Throws<InputException>(() => new LabStore(Folder));
        obstacle.Delete();

        using var store = new LabStore(Folder);
        Assert.All(released, run => Assert.Equal(run.Value, ResultFile.Open(Folder.ResultOf(run.Key)).Result.ToBytes()));
        Assert.All(counts, table => Assert.Equal(table.Value, store.Read(database => database.GetCollection(table.Key).Count())));
        Assert.False(store.Read(OldResults.AreIn));
        Assert.True(new FileInfo(Folder.Database).Length < sizeBefore);
        Assert.Equal(sizeBefore, new FileInfo(_temp.PathOf("lab.format-1.db")).Length);
        Assert.Throws<FolderInUseException>(() => new LabStore(Folder));
    }

    [Fact]
    public void A_file_that_is_cut_anywhere_is_called_damaged()
    {
        var result = new RunResult([new("curve", [1], [2])], [new(new Dictionary<string, double> { ["score"] = 3 }, [new("ramp", [4], [5])])]);
        using var whole = new MemoryStream();
        ResultFile.Write(whole, result);

        foreach (var length in Enumerable.Range(0, (int)whole.Length))
        {
            File.WriteAllBytes(_temp.PathOf("cut"), whole.ToArray()[..length]);
            Assert.Contains("damaged", Assert.Throws<InputException>(() => ResultFile.Open(_temp.PathOf("cut"))).Message);
        }
    }
}
