using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using RidePricing.Core;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.Finding;
using RidePricing.Lab.FollowUps;
using RidePricing.Lab.Store;
using Entries = System.Collections.Generic.Dictionary<string, byte[]>;

namespace RidePricing.App.Tests.Lab.Bundles;

public sealed class BundleTests : IAsyncLifetime
{
    private const string Yaml = "market: toy\nname: Toys\npolicies: [{ algorithm: counter, noise: 1, divergingSeed: 2 }, { algorithm: plain }]\nseeds: 2\n";

    private readonly TempFolder _folder = new();
    private ToyLab _lab = null!;

    public async ValueTask InitializeAsync() => _lab = await ToyLab.StartAsync(_folder.PathOf("first"));

    public async ValueTask DisposeAsync()
    {
        await _lab.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_bundle_makes_the_round_trip_unchanged_with_notes_added_seeds_and_borrowed_policies()
    {
        var trained = (await _lab.WaitAsync(_lab.Experiments.Submit(Yaml.Replace(", divergingSeed: 2", "")))).Experiment.Id;
        _lab.Get<SeedService>().Add(trained, 1);
        _lab.Get<CurationService>().Annotate(trained, new("<b>Notes</b>\n", ["a", "é"], Archived: true));
        await _lab.WaitAsync(trained);
        var evaluated = (await _lab.WaitAsync(_lab.Get<EvaluationService>().Evaluate(trained, YamlText.Parse("scenario: { level: 7 }"))!)).Experiment.Id;
        var sent = new[] { trained, evaluated }.Select(id => (Id: id, Bytes: Export(id), Results: ResultsOf(id))).ToList();
        await _lab.DisposeAsync();

        _lab = await ToyLab.StartAsync(_folder.PathOf("second"));
        foreach (var (id, bytes, results) in sent)
        {
            var copy = await ImportAsync(bytes);
            var (before, after) = (Unpack(bytes), Unpack(Export(copy)));
            Assert.Equal(Encoding.UTF8.GetString(before["manifest.json"]), Encoding.UTF8.GetString(after["manifest.json"]).Replace(copy, id));
            Assert.Equal(6 + 3, before.Keys.Count(IsRunFile));
            Assert.All(before.Keys.Where(IsRunFile), name => Assert.Equal(before[name], after[name]));
            Assert.Equal(results, ResultsOf(copy));
        }

        Assert.Contains(_lab.Experiments.List(), copy => copy is { Notes: "<b>Notes</b>\n", Tags: ["a", "é"], IsArchived: true });
        Assert.Contains(_lab.Experiments.List(), copy => copy.PoliciesFrom == trained);
    }

    [Fact]
    public async Task An_experiment_whose_trips_are_absent_opens_and_says_so_when_retried()
    {
        var id = await ImportAsync(FromBatch(new() { DataSetId = "../x", Name = "march", Hash = new('a', 64) }));
        Assert.Equal([5, double.NaN], _lab.Experiments.Results(id)!.Cells[0].Metrics["score"].Values);
        Assert.Matches("^[0-9a-f]{12}$", _lab.Experiments.Find(id)!.Trips!.DataSetId);

        _lab.Experiments.Retry(id);
        Assert.Contains("march", (await _lab.WaitAsync(id)).Runs[2].Run.Error);
    }

    [Fact]
    public async Task Unfinished_runs_arrive_cancelled_and_ids_are_given_anew()
    {
        var id = await ImportAsync(Edited(manifest =>
        {
            (manifest["experiment"]!["id"], manifest["runs"]![0]!["id"]) = ("../x", "../../x");
            manifest["runs"]![1]!["state"] = "running";
        }));
        Assert.Equal([RunState.Finished, RunState.Cancelled, RunState.Failed, RunState.Finished], _lab.Experiments.Status(id)!.Runs.Select(run => run.Run.State));
        var folder = _lab.Get<DataFolder>();
        Assert.Equal([folder.PolicyOf($"{id}-0"), folder.ResultOf($"{id}-0"), folder.ResultOf($"{id}-3")], StoredFiles().Order());

        _lab.Experiments.Retry(id);
        Assert.Equal(RunState.Finished, (await _lab.WaitAsync(id)).Runs[1].Run.State);
    }

    [Theory]
    [InlineData("../outside.policy")]
    [InlineData("/runs/0.policy")]
    [InlineData("runs/../../0.policy")]
    [InlineData(@"..\outside.policy")]
    [InlineData("C:/outside.policy")]
    public Task An_entry_that_points_outside_is_refused(string name) => AssertRefusedAsync(Pack(new(Unpack(FromBatch())) { [name] = [1] }, reseal: true), "has no place in a bundle");

    [Fact]
    public async Task A_damaged_bundle_is_refused()
    {
        var bytes = FromBatch();
        var entries = Unpack(bytes);
        await AssertRefusedAsync([], "not a RidePricing bundle");
        await AssertRefusedAsync(bytes[..^30], "cut short");
        await AssertRefusedAsync(Pack(new() { ["notes.txt"] = [1] }), "not a RidePricing bundle");
        await AssertRefusedAsync(Pack(new(entries) { ["runs/0.result"] = entries["runs/1.result"] }), "runs/0.result does not match");
        await AssertRefusedAsync(Pack(entries.Where(entry => entry.Key != "runs/3.result").ToDictionary()), "lacks 1 file");
        await AssertRefusedAsync(Pack(entries.Where(entry => entry.Key != "runs/3.result").ToDictionary(), reseal: true), "result is missing");
        await AssertRefusedAsync(Pack(new(entries) { ["runs/0.policy"] = [1, 2] }, reseal: true), "damaged");
        await AssertRefusedAsync(Edited(manifest => manifest["version"] = BundleFormat.Version + 1), "Upgrade RidePricing");
        await AssertRefusedAsync(Edited(manifest => manifest["experiment"] = null), "damaged");
        await AssertRefusedAsync(Edited(manifest => manifest["runs"]![1] = null), "not those of its experiment file");
        await AssertRefusedAsync(Edited(manifest => manifest["runs"]![1]!["cellIndex"] = 9), "not those of its experiment file");
        await AssertRefusedAsync(Edited(manifest => manifest["runs"]![1]!["spec"] = "{"), "damaged");
        await AssertRefusedAsync(Edited(manifest => manifest["experiment"]!["source"] = "market: other"), "experiment file");
    }

    [Fact]
    public void No_changed_byte_goes_unnoticed_unless_it_changes_nothing()
    {
        var bytes = FromBatch();
        var original = Contents(bytes);
        var refused = 0;
        for (var place = 0; place < bytes.Length; place++)
        {
            byte[] changed = [.. bytes];
            changed[place] ^= 0x81;
            try
            {
                Assert.Equal(original, Contents(changed));
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, bytes.Length / 2, bytes.Length);
    }

    [Fact]
    public async Task An_oversized_bundle_is_refused_before_it_is_unpacked()
    {
        await AssertRefusedAsync(FromBatch(), "The bundle is larger than the limit", maxBytes: 100);
        var entries = Unpack(FromBatch());
        await AssertRefusedAsync(Pack(new(entries) { ["manifest.json"] = new byte[BundleFormat.MaxManifestBytes + 1] }), "Unpacked, manifest.json is larger");
        await AssertRefusedAsync(Declaring(BundleFormat.MaxEntryBytes + 1), "Unpacked, runs/3.result is larger");
        await AssertRefusedAsync(Declaring(3u << 30), "Unpacked, the bundle is larger");
        await AssertRefusedAsync(Declaring(10), "does not match its checksum");
        await AssertRefusedAsync(Pack(Enumerable.Range(0, 7000).ToDictionary(i => $"runs/{i}.result", _ => Array.Empty<byte>())), "list of entries");
    }

    private static bool IsRunFile(string name) => name.StartsWith("runs/", StringComparison.Ordinal);

    private static byte[] Bytes(Bundle bundle)
    {
        using var stream = new MemoryStream();
        BundleFormat.Write(bundle, stream);
        return stream.ToArray();
    }

    private static byte[] FromBatch(TripReference? trips = null)
    {
        var experiment = ExperimentReader.Read(Yaml, null, ToyMarket.Catalog);
        var bundle = new BatchBundle(experiment, Yaml, trips);
        new Batch(experiment) { OnEnded = bundle.Add }.Run(threads: 1);
        return Bytes(bundle.ToBundle());
    }

    /// <summary>The checksums of what the reader makes of a file.</summary>
    private static byte[] Contents(byte[] bytes)
    {
        using var reader = new BundleReader(new MemoryStream(bytes));
        return Unpack(Bytes(reader.Read()))["checksums.sha256"];
    }

    /// <summary>A bundle whose directory gives this as the unpacked size of one entry. The size stands 22 bytes before the name.</summary>
    private static byte[] Declaring(uint size)
    {
        var bytes = FromBatch();
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(bytes.AsSpan().LastIndexOf("runs/3.result"u8) - 22), size);
        return bytes;
    }

    private static byte[] Edited(Action<JsonNode> edit)
    {
        var entries = Unpack(FromBatch());
        var manifest = JsonNode.Parse(entries["manifest.json"])!;
        edit(manifest);
        return Pack(new(entries) { ["manifest.json"] = Encoding.UTF8.GetBytes(manifest.ToJsonString()) }, reseal: true);
    }

    private static Entries Unpack(byte[] bytes)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        return zip.Entries.ToDictionary(entry => entry.FullName, entry => new BinaryReader(entry.Open()).ReadBytes((int)entry.Length));
    }

    private static byte[] Pack(Entries entries, bool reseal = false)
    {
        if (reseal)
        {
            entries.Remove("checksums.sha256");
            entries["checksums.sha256"] = Encoding.UTF8.GetBytes(string.Join('\n', entries.Select(entry => BundleFormat.ChecksumLine(entry.Key, entry.Value))));
        }

        using var stream = new MemoryStream();
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in entries)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                entry.Write(bytes);
            }
        }

        return stream.ToArray();
    }

    private byte[] Export(string id) => Bytes(_lab.Get<BundleService>().Export(id)!);

    private string ResultsOf(string id) => ResultsDocument.Of(_lab.Experiments.Results(id)!).ToJson();

    private Task<string> ImportAsync(byte[] bytes, long maxBytes = BundleFormat.MaxBytes) => _lab.Get<BundleService>().ImportAsync(new MemoryStream(bytes), maxBytes);

    private IEnumerable<string> StoredFiles() => Directory.GetFiles(_folder.Path, "*", SearchOption.AllDirectories).Where(path => Path.GetExtension(path) != ".db");

    private async Task AssertRefusedAsync(byte[] bytes, string expected, long maxBytes = BundleFormat.MaxBytes)
    {
        Assert.Contains(expected, (await Assert.ThrowsAsync<InputException>(() => ImportAsync(bytes, maxBytes))).Message);
        Assert.Equal((0, 0), (_lab.Experiments.Count(), _lab.Get<LabStore>().Read(database => database.Runs().Count())));
        Assert.Empty(StoredFiles());
    }
}
