using System.Text;
using Hangfire;
using Hangfire.InMemory;
using Microsoft.Extensions.Logging.Abstractions;
using RidePricing.Core;
using RidePricing.Experiments.Files;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Store;
using RidePricing.Trips;

namespace RidePricing.App.Tests.Lab;

/// <summary>No job server runs here: each test starts the import itself.</summary>
public sealed class DataSetServiceTests : IDisposable
{
    private const string Unnamed = "when,a,b,c,d\n01/02/2024 08:00,40.70,-74.00,40.73,-73.98\n01/02/2024 09:00,40.71,-74.01,40.73,-73.98\n";
    private const string Zoned = "pickup_time,PULocationID,DOLocationID\n2024-03-05 08:00,1,2\n2024-03-05 09:00,2,1\n";
    private const string Centroids = "zone_id,latitude,longitude\n1,40.70,-74.00\n2,40.73,-73.98\n";

    private readonly TempFolder _folder = new();
    private readonly InMemoryStorage _jobs = new();
    private readonly LabStore _store;
    private readonly ZoneTableService _zones;
    private readonly ImportService _imports;
    private readonly DataSetService _service;

    public DataSetServiceTests()
    {
        _store = new(new(_folder.PathOf("data")));
        _zones = new(_store, Caller);
        _imports = NewImports();
        _service = new(new(_store), _imports, new(_store, new(_store)), Caller);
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
        _imports.Run(id);

        var (restarted, sets) = (NewService(), new DataSetStore(_store));
        var report = restarted.Find(id)!.Report!;
        Assert.Equal((201, 200, 1, 202), (report.Rows, report.Kept, report.Dropped["negative-fare"], report.Examples["negative-fare"][0].Line));
        var trips = sets.Load(restarted.Resolve("march"));
        Assert.Equal((200, restarted.Find(id)!.Hash), (trips.Trips.Length, trips.Hash));
        Assert.Same(trips, sets.Load(restarted.Resolve("march")));
        Assert.Equal(id + ".trips", Path.GetFileName(Assert.Single(Files)));
        Assert.Throws<InputException>(() => sets.Load(restarted.Resolve("march") with { Hash = "other" }));
    }

    [Theory]
    [InlineData("../../escaped.csv")]
    [InlineData(@"C:\trips\escaped.csv")]
    public async Task A_file_name_is_shown_but_never_used_as_a_path(string fileName)
    {
        var id = await SubmitAsync("march", SyntheticTrips.Csv(20), fileName);
        Assert.DoesNotContain("escaped", Assert.Single(Files));

        _imports.Run(id);
        Assert.Equal("escaped.csv", _service.Find(id)!.Report!.Files[0].Name);
    }

    [Theory]
    [InlineData(null, "trips.csv")]
    [InlineData(1, "1 trip")]
    public async Task A_failed_import_gives_its_cause_and_leaves_nothing(int? trips, string cause)
    {
        var id = await SubmitAsync("march", trips is { } count ? SyntheticTrips.Csv(count) : "");
        _imports.Run(id);

        Assert.Equal(DataSetState.Failed, _service.Find(id)!.State);
        Assert.Contains(cause, _service.Find(id)!.Error);
        Assert.Empty(Files);
        Assert.Empty(NewService().List());
        Assert.Equal("march", _imports.CheckName("march"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancelled_import_leaves_nothing(bool hasBegun)
    {
        // Long enough to be still reading when the cancel comes.
        var id = await SubmitAsync("march", SyntheticTrips.Csv(hasBegun ? 500_000 : 20));
        var job = hasBegun ? Task.Run(() => _imports.Run(id)) : Task.CompletedTask;
        while (!job.IsCompleted && _service.Find(id)!.State == DataSetState.Queued)
        {
            Thread.Yield();
        }

        _imports.Cancel(id);
        await job;
        _imports.Run(id);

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
        _imports.Run(await SubmitAsync("march", SyntheticTrips.Csv(20)));
        var kept = Assert.Single(Files);
        await SubmitAsync("april", SyntheticTrips.Csv(20));
        File.WriteAllText(kept + ".1.partial", "");

        using var sweeper = new UploadSweeper(NewImports(), new(_store), Caller);
        await sweeper.StartAsync(default);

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
        _imports.Run(used);
        _imports.Run(unused);
        _store.Write(database => database.Experiments().Insert(
            [new() { Id = "a", Name = "Fares", Trips = _service.Resolve("march") }, new ExperimentRecord { Id = "b", Name = "Synthetic" }]));

        Assert.Contains("1 experiment, such as \"Fares\"", Assert.Throws<InputException>(() => _service.Delete(used)).Message);
        _service.Delete(unused);

        Assert.Equal(["march"], _service.ReadyNames());
        Assert.Contains(used, Assert.Single(Files));
    }

    [Fact]
    public async Task An_upload_outlives_each_question_until_it_is_imported()
    {
        const string Columns = "columns: { start: when, pickupLatitude: a, pickupLongitude: b, dropoffLatitude: 4, dropoffLongitude: 5 }";
        var id = await SubmitAsync("march", Unnamed);
        _imports.Run(id);
        var question = _service.Find(id)!.Question!;
        Assert.StartsWith("columns.", question.Option);
        Assert.Equal(["when", "a", "b", "c", "d"], question.Columns);
        Assert.Equal("40.71", question.Rows[1][1]);
        Assert.Throws<InputException>(() => _imports.CheckName("march"));

        Assert.Equal(DataSetState.Waiting, Answer(id, "separator: pipe").State);
        Assert.Equal(DataSetState.Waiting, Answer(id, "columns: { start: nowhere }").State);
        Assert.Equal("dateOrder", Answer(id, Columns).Question!.Option);
        Assert.Equal(new DateTime(2024, 2, 1, 8, 0, 0), Answer(id, $"{Columns}\ndateOrder: day-first").Report!.First);
        Assert.EndsWith(".trips", Assert.Single(Files));
        Assert.Throws<InputException>(() => Answer(id, Columns));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_upload_that_waits_goes_when_it_is_discarded_or_after_a_day(bool isDiscarded)
    {
        var id = await SubmitAsync("march", Unnamed);
        _imports.Run(id);
        _imports.Expire(DateTime.UtcNow.AddHours(23));
        Assert.Single(Files);

        if (isDiscarded)
        {
            _service.Delete(id);
        }
        else
        {
            _imports.Expire(DateTime.UtcNow.AddHours(25));
        }

        Assert.Equal(isDiscarded ? null : DataSetState.Failed, _service.Find(id)?.State);
        Assert.Empty(Files);
        Assert.Equal("march", _imports.CheckName("march"));
    }

    [Fact]
    public async Task A_zone_table_serves_many_imports_which_then_do_without_it()
    {
        string first = await SubmitAsync("march", Zoned), second = await SubmitAsync("april", Zoned);
        _imports.Run(first);
        _imports.Run(second);
        Assert.Equal("zones", _service.Find(first)!.Question!.Option);
        await Assert.ThrowsAsync<InputException>(() => AddZonesAsync("city", "colour,size\nred,1\n"));
        var table = await AddZonesAsync("city", Centroids);
        await Assert.ThrowsAsync<InputException>(() => AddZonesAsync("City", Centroids));
        Assert.Contains("Did you mean \"city\"", Assert.Throws<InputException>(() => Answer(first, "zones: citi")).Message);

        Assert.Equal((2, 2L, 2L), (table.Zones, Answer(first, "zones: city").Report!.Kept, Answer(second, "zones: city").Report!.Kept));
        Assert.True(_zones.Delete(table.Id));

        Assert.Equal([".trips", ".trips"], Files.Select(Path.GetExtension));
        Assert.Equal(2, new DataSetStore(_store).Load(_service.Resolve("march")).Trips.Length);
    }

    [Fact]
    public async Task A_selection_holds_for_later_experiments_only_and_can_be_undone()
    {
        // One trip a second from 08:00.
        var id = await SubmitAsync("march", SyntheticTrips.Csv(600));
        _imports.Run(id);
        var pinned = _service.Resolve("march");
        var minute = new StudySelection { Window = new() { From = new(8, 1), To = new(8, 2) } };

        var chosen = _service.Select(id, minute);
        Assert.Throws<InputException>(() => _service.Select(id, new() { Weekdays = [DayOfWeek.Sunday] }));

        Assert.Equal((60, 60, false), (chosen.StudyTrips, _service.SampleOf(id)!.Count(minute), chosen.HasDefaultSelection));
        Assert.Equal(60, new DataSetStore(_store).Load(_service.Resolve("march")).Trips.Length);
        Assert.Equal(600, new DataSetStore(_store).Load(pinned).Trips.Length);
        Assert.True(_service.Select(id, null).HasDefaultSelection);
        Assert.Equal(pinned, _service.Resolve("march"));
    }

    private DataSet Answer(string id, string yaml)
    {
        _imports.Answer(id, ImportAnswers.Read(YamlText.Parse(yaml)));
        _imports.Run(id);
        return _service.Find(id)!;
    }

    private async Task<ZoneTableRecord> AddZonesAsync(string name, string content)
    {
        using var upload = _imports.BeginUpload();
        await upload.AddAsync("zones.csv", new MemoryStream(Encoding.UTF8.GetBytes(content)), default);
        return _zones.Add(name, upload);
    }

    private RidePricing.Lab.Caller Caller => new(_store, new(_store.Folder.Root));

    private DataSetService NewService() => new(new(_store), NewImports(), new(_store, new(_store)), Caller);

    private ImportService NewImports() => new(new(_store), _zones, _store.Folder, new BackgroundJobClient(_jobs), NullLogger<ImportService>.Instance, Caller);

    private async Task<string> SubmitAsync(string name, string content, string fileName = "trips.csv")
    {
        using var upload = _imports.BeginUpload();
        await upload.AddAsync(fileName, new MemoryStream(Encoding.UTF8.GetBytes(content)), default);
        return _imports.Submit(name, upload).Id;
    }
}
