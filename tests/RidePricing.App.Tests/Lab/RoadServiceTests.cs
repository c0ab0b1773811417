using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Hangfire;
using Hangfire.InMemory;
using Microsoft.Extensions.DependencyInjection;
using RidePricing.Core;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Backups;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Finding;
using RidePricing.Lab.FollowUps;
using RidePricing.Lab.Roads;
using RidePricing.Lab.Store;
using RidePricing.Lab.Workers;

namespace RidePricing.App.Tests.Lab;

public sealed class RoadServiceTests : IAsyncLifetime
{
    private const string Driving = "{ market: driving, policies: [count], seeds: 1, trips: town }";

    private readonly TempFolder _folder = new();
    private ToyLab _lab = null!;
    private string _town = "";

    private DataSetService DataSets => _lab.Get<DataSetService>();

    private RoadService Roads => _lab.Get<RoadService>();

    public async ValueTask InitializeAsync()
    {
        _lab = await ToyLab.StartAsync(_folder.PathOf("first"), RoadToy.Catalog);
        _town = await UploadTripsAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await _lab.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task An_experiment_and_its_follow_ups_keep_the_roads_of_its_launch()
    {
        var (coarse, fine) = (await UploadRoadsAsync("coarse", 10), await UploadRoadsAsync("fine", 14));
        Assert.Equal(1, DataSets.Attach(_town, coarse.Id).RoadShare);
        var first = _lab.Experiments.Submit(Driving);
        Assert.Equal([0], await NodesAsync(_lab.Experiments.Submit(Driving.Replace("driving", "flying"))));
        await _lab.WaitAsync(first);

        DataSets.Attach(_town, fine.Id);
        _lab.Get<RoadImportService>().Rename(coarse.Id, "old");
        _lab.Get<SeedService>().Add(first, 1);
        Assert.Equal([coarse.Report!.Nodes, coarse.Report.Nodes], await NodesAsync(first));
        Assert.All(_lab.Experiments.Status(first)!.Runs, run => Assert.Equal(coarse.Hash, (string?)JsonNode.Parse(run.Run.Spec)!["roadsHash"]));
        Assert.Equal(new() { Name = "coarse", Hash = coarse.Hash!, Credit = coarse.Credit }, _lab.Experiments.Results(first)!.Roads);
        Assert.Equal(coarse.Report.Nodes, (await NodesAsync(Evaluate(first, "name: Again")))[0]);
        Assert.Equal(fine.Report!.Nodes, (await NodesAsync(Evaluate(first, "trips: town")))[0]);

        DataSets.Attach(_town, null);
        Assert.Equal([0], await NodesAsync(_lab.Experiments.Submit(Driving)));
        Assert.Equal(2, Roads.ExperimentsOn(coarse.Id).Count);
    }

    [Fact]
    public async Task Roads_stay_while_a_data_set_or_an_experiment_needs_them()
    {
        var (roads, twin) = (await UploadRoadsAsync("grid", 10), await UploadRoadsAsync("twin", 10));
        DataSets.Attach(_town, roads.Id);
        var id = (await _lab.WaitAsync(_lab.Experiments.Submit(Driving))).Experiment.Id;
        Assert.Contains("attached to 1 data set", Assert.Throws<InputException>(() => Roads.Delete(roads.Id)).Message);

        DataSets.Attach(_town, null);
        Roads.Delete(roads.Id);
        _lab.Get<SeedService>().Add(id, 1);
        Assert.Equal([twin.Report!.Nodes, twin.Report.Nodes], await NodesAsync(id));
        Assert.Contains("used by 1 experiment", Assert.Throws<InputException>(() => Roads.Delete(twin.Id)).Message);

        _lab.Get<CurationService>().Delete(id);
        Roads.Delete(twin.Id);
        Assert.Empty(Directory.GetFiles(_folder.PathOf("first/roads")));
    }

    [Fact]
    public async Task The_covered_share_follows_the_selection()
    {
        // Its southern edge lies at 40.710, so it reaches the pickups from 40.708 on, which are about half of them.
        var roads = await UploadRoadsAsync("north", 20, north: 0.015);
        Assert.InRange(DataSets.Attach(_town, roads.Id).RoadShare!.Value, 0.45, 0.55);
        var selected = DataSets.Select(_town, new() { Area = new() { South = 40.7095, North = 40.74, West = -74.01, East = -73.97 } });
        Assert.Equal((roads.Id, 1), (selected.RoadsId, selected.RoadShare));
    }

    [Fact]
    public async Task A_cancelled_import_leaves_nothing_and_frees_its_name()
    {
        // No server takes these jobs, so the import stays queued.
        using var jobs = new InMemoryStorage();
        var imports = ActivatorUtilities.CreateInstance<RoadImportService>(_lab.Get<IServiceProvider>(), new BackgroundJobClient(jobs));
        using var upload = imports.BeginUpload();
        await upload.AddAsync("grid.osm.gz", new MemoryStream([1]), default);
        var id = imports.Submit(null, upload).Id;
        Assert.Throws<InputException>(() => imports.CheckName("grid"));
        Assert.Throws<InputException>(() => imports.Discard(id));

        imports.Cancel(id);
        imports.Run(id);
        Assert.Equal((DataSetState.Cancelled, "grid"), (Assert.Single(imports.List()).State, imports.CheckName("grid")));
        Assert.Empty(Directory.GetFileSystemEntries(_folder.PathOf("first/uploads")));
    }

    [Fact]
    public async Task A_bundle_names_its_roads_and_runs_on_once_they_are_uploaded()
    {
        var plain = Export((await _lab.WaitAsync(_lab.Experiments.Submit(Driving))).Experiment.Id);
        var roads = await UploadRoadsAsync("grid", 10);
        DataSets.Attach(_town, roads.Id);
        var bundle = Export((await _lab.WaitAsync(_lab.Experiments.Submit(Driving))).Experiment.Id);
        Assert.Equal((1, 2), (VersionOf(plain), VersionOf(bundle)));

        await RestartAsync("second");
        await UploadTripsAsync();
        var copy = await _lab.Get<BundleService>().ImportAsync(new MemoryStream(bundle));
        Assert.Equal(roads.Hash, _lab.Experiments.Results(copy)!.Roads!.Hash);
        _lab.Get<SeedService>().Add(copy, 1);
        Assert.Contains("Upload the same road files", (await _lab.WaitAsync(copy)).Runs[1].Run.Error);

        await UploadRoadsAsync("another name", 10);
        _lab.Experiments.Retry(copy);
        Assert.Equal([roads.Report!.Nodes, roads.Report.Nodes], await NodesAsync(copy));
    }

    [Fact]
    public async Task A_restored_backup_drives_on_the_same_roads_and_a_damaged_file_is_named()
    {
        var roads = await UploadRoadsAsync("grid", 10);
        DataSets.Attach(_town, roads.Id);
        DataFolder.WriteWhole(_folder.PathOf("backup.zip"), file => Backup.Write(_lab.Get<LabStore>(), file));
        Backup.Restore(_folder.PathOf("backup.zip"), _folder.PathOf("restored"));

        await RestartAsync("restored");
        Assert.Equal([roads.Report!.Nodes], await NodesAsync(_lab.Experiments.Submit(Driving)));

        await File.WriteAllTextAsync(Assert.Single(Directory.GetFiles(_folder.PathOf("restored/roads"))), "damaged");
        await RestartAsync("restored");
        Assert.Matches("grid.*damaged", Assert.Throws<InputException>(() => _lab.Experiments.Submit(Driving)).Message);
    }

    [Fact]
    public async Task A_worker_downloads_roads_once_and_again_only_when_its_copy_is_damaged()
    {
        var roads = await UploadRoadsAsync("grid", 10);
        var (reference, cache, downloads) = (new RoadReference { Name = "grid", Hash = roads.Hash! }, _folder.PathOf("cache"), 0);
        void Download(string path)
        {
            downloads++;
            File.Copy(_lab.Get<RoadStore>().FileOf(reference)!, path);
        }

        string Load() => RoadStore.Read(new TripCache(cache).FileOf(reference, Download, CancellationToken.None), reference).Hash;

        Assert.Equal((roads.Hash, roads.Hash, 1), (Load(), Load(), downloads));
        await File.WriteAllTextAsync(Assert.Single(Directory.GetFiles(cache)), "damaged");
        Assert.Throws<InputException>(() => new TripCache(cache).FileOf(reference, path => File.WriteAllText(path, "also damaged"), CancellationToken.None));
        Assert.Equal((roads.Hash, 2), (Load(), downloads));
        Assert.Single(Directory.GetFiles(cache));
    }

    private static int VersionOf(byte[] bundle)
    {
        using var zip = new ZipArchive(new MemoryStream(bundle));
        return (int)JsonNode.Parse(zip.GetEntry(BundleFormat.ManifestName)!.Open())!["version"]!;
    }

    private static async Task UntilAsync(Func<bool> isDone)
    {
        for (var clock = Stopwatch.StartNew(); !isDone(); await Task.Delay(10))
        {
            Assert.True(clock.Elapsed < ProductProcess.Patience, "Gave up waiting for an import");
        }
    }

    private async Task RestartAsync(string folder)
    {
        await _lab.DisposeAsync();
        _lab = await ToyLab.StartAsync(_folder.PathOf(folder), RoadToy.Catalog);
    }

    private string Evaluate(string id, string changes) => _lab.Get<EvaluationService>().Evaluate(id, YamlText.Parse(changes))!;

    private byte[] Export(string id)
    {
        using var zip = new MemoryStream();
        BundleFormat.Write(_lab.Get<BundleService>().Export(id)!, zip);
        return zip.ToArray();
    }

    /// <summary>How many nodes each seed's run was given.</summary>
    private async Task<IReadOnlyList<double>> NodesAsync(string id) => _lab.Experiments.Results(await _lab.WaitAsync(id)).Cells[0].Metrics["nodes"].Values;

    private async Task<string> UploadTripsAsync()
    {
        using var upload = _lab.Get<ImportService>().BeginUpload();
        await upload.AddAsync("town.csv", new MemoryStream(Encoding.UTF8.GetBytes(SyntheticTrips.Csv(200))), default);
        var id = _lab.Get<ImportService>().Submit("town", upload).Id;
        await UntilAsync(() => !DataSets.Find(id)!.IsActive);
        return id;
    }

    private async Task<RoadSet> UploadRoadsAsync(string name, int side, double north = 0)
    {
        using var upload = _lab.Get<RoadImportService>().BeginUpload();
        await upload.AddAsync("grid.osm", new MemoryStream(Encoding.UTF8.GetBytes(SyntheticRoads.Osm(side, north))), default);
        var id = _lab.Get<RoadImportService>().Submit(name, upload).Id;
        await UntilAsync(() => !Roads.Find(id)!.IsActive);
        Assert.Null(Roads.Find(id)!.Error);
        return Roads.Find(id)!;
    }
}
