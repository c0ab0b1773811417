using System.Text;
using Hangfire;
using Hangfire.InMemory;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using RidePricing.Core;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Store;

namespace RidePricing.App.Tests.Lab;

/// <summary>No job server runs here: each test starts the import itself.</summary>
public sealed class DataSetServiceTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly InMemoryStorage _jobs = new();
    private readonly LabStore _store;
    private readonly DataSetService _service;

    public DataSetServiceTests()
    {
        _store = new(new(_folder.PathOf("data")));
        _service = NewService();
    }

    private IEnumerable<string> Files =>
        Directory.GetFiles(_folder.Path, "*", SearchOption.AllDirectories).Except([_store.Folder.Database, _store.Folder.DatabaseLog]);

    public void Dispose()
    {
        _store.Dispose();
        _jobs.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task An_import_accounts_for_every_row_and_loads_again_after_a_restart()
    {
        var id = await SubmitAsync("march", SyntheticTrips.Csv(200));
        Assert.Contains("still being imported", Assert.Throws<InputException>(() => _service.Resolve("march")).Message);
        _service.RunImport(id);

        var restarted = NewService();
        var report = restarted.Find(id)!.Report!;
        Assert.Equal((201, 200, 1, 202), (report.Rows, report.Kept, report.Dropped["negative-fare"], report.Examples["negative-fare"][0].Line));
        var trips = restarted.Load(restarted.Resolve("march"));
        Assert.Equal((200, restarted.Find(id)!.Hash), (trips.Trips.Length, trips.Hash));
        Assert.Same(trips, restarted.Load(restarted.Resolve("march")));
        Assert.Equal(id + ".trips", Path.GetFileName(Assert.Single(Files)));
        Assert.Throws<InputException>(() => restarted.Load(restarted.Resolve("march") with { Hash = "other" }));
    }

    [Theory]
    [InlineData("../../escaped.csv")]
    [InlineData(@"C:\trips\escaped.csv")]
    public async Task A_file_name_is_shown_but_never_used_as_a_path(string fileName)
    {
        var id = await SubmitAsync("march", SyntheticTrips.Csv(20), fileName);
        Assert.DoesNotContain("escaped", Assert.Single(Files));

        _service.RunImport(id);
        Assert.Equal("escaped.csv", _service.Find(id)!.Report!.Files[0].Name);
    }

    [Theory]
    [InlineData(null, "trips.csv")]
    [InlineData(1, "1 trip")]
    public async Task A_failed_import_gives_its_cause_and_leaves_nothing(int? trips, string cause)
    {
        var id = await SubmitAsync("march", trips is { } count ? SyntheticTrips.Csv(count) : "colour,size\nred,1\n");
        _service.RunImport(id);

        Assert.Equal(DataSetState.Failed, _service.Find(id)!.State);
        Assert.Contains(cause, _service.Find(id)!.Error);
        Assert.Empty(Files);
        Assert.Empty(NewService().List());
        Assert.Equal("march", _service.CheckName("march"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancelled_import_leaves_nothing(bool hasBegun)
    {
        // Long enough to be still reading when the cancel comes.
        var id = await SubmitAsync("march", SyntheticTrips.Csv(hasBegun ? 500_000 : 20));
        var job = hasBegun ? Task.Run(() => _service.RunImport(id)) : Task.CompletedTask;
        while (!job.IsCompleted && _service.Find(id)!.State == DataSetState.Queued)
        {
            Thread.Yield();
        }

        _service.Cancel(id);
        await job;
        _service.RunImport(id);

        Assert.Equal(DataSetState.Cancelled, _service.Find(id)!.State);
        Assert.Empty(Files);
        Assert.Empty(NewService().List());
    }

    [Fact]
    public async Task An_upload_past_the_limit_is_refused_and_removed()
    {
        using (var upload = new TripUpload(_folder.PathOf("upload"), maxBytes: 10))
        {
            await upload.AddAsync("a", new MemoryStream(new byte[10]), default);
            await Assert.ThrowsAsync<InputException>(() => upload.AddAsync("b", new MemoryStream(new byte[1]), default));
        }

        Assert.Empty(Files);
    }

    [Fact]
    public async Task A_start_clears_what_a_crash_left_and_keeps_the_data_sets()
    {
        _service.RunImport(await SubmitAsync("march", SyntheticTrips.Csv(20)));
        var kept = Assert.Single(Files);
        await SubmitAsync("april", SyntheticTrips.Csv(20));
        File.WriteAllText(kept + ".1.partial", "");

        await ((IHostedService)NewService()).StartAsync(default);

        Assert.Equal([kept], Files);
    }

    [Fact]
    public async Task A_name_is_taken_from_the_moment_its_import_is_queued()
    {
        await SubmitAsync("march", SyntheticTrips.Csv(20));

        await Assert.ThrowsAsync<InputException>(() => SubmitAsync(" March ", SyntheticTrips.Csv(20)));
        Assert.Single(Files);
    }

    [Fact]
    public async Task A_data_set_is_deleted_only_when_no_experiment_refers_to_it()
    {
        string used = await SubmitAsync("march", SyntheticTrips.Csv(20)), unused = await SubmitAsync("april", SyntheticTrips.Csv(20));
        _service.RunImport(used);
        _service.RunImport(unused);
        _store.Write(database => database.Experiments().Insert(
            [new() { Id = "a", Name = "Fares", Trips = _service.Resolve("march") }, new ExperimentRecord { Id = "b", Name = "Synthetic" }]));

        Assert.Contains("1 experiment, such as \"Fares\"", Assert.Throws<InputException>(() => _service.Delete(used)).Message);
        _service.Delete(unused);

        Assert.Equal(["march"], _service.ReadyNames());
        Assert.Contains(used, Assert.Single(Files));
    }

    private DataSetService NewService() => new(new(_store), _store.Folder, new BackgroundJobClient(_jobs), NullLogger<DataSetService>.Instance);

    private async Task<string> SubmitAsync(string name, string content, string fileName = "trips.csv")
    {
        using var upload = _service.BeginUpload();
        await upload.AddAsync(fileName, new MemoryStream(Encoding.UTF8.GetBytes(content)), default);
        return _service.Submit(name, upload).Id;
    }
}
