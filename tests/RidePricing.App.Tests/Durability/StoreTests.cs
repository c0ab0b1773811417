using LiteDB;
using RidePricing.App.Tests.Lab;
using RidePricing.Core;
using RidePricing.Experiments.Running;
using RidePricing.Lab;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;
using RidePricing.Lab.Workers;

namespace RidePricing.App.Tests.Durability;

public sealed class StoreTests : IDisposable
{
    private static readonly WorkerIdentity Worker = new("w", "worker", Product.Version, "cpu", ["cpu"], 1);
    private readonly TempFolder _temp = new();

    private DataFolder Folder => new(_temp.Path);

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void A_second_delivery_and_a_late_report_change_nothing_and_a_run_that_keeps_crashing_fails()
    {
        using var store = new LabStore(Folder);
        var ledger = new RunLedger(store);
        store.Write(database =>
        {
            database.Experiments().Insert(new ExperimentRecord { Id = "e", RunsByState = [1, 0, 0, 0, 0, 0] });
            database.Runs().Insert(new RunRecord { Id = "r", ExperimentId = "e" });
        });
        Assert.Null(ledger.Begin("r", Worker with { Queues = ["gpu"] }));
        for (var attempt = 1; attempt <= RunLedger.MaxCrashes; attempt++)
        {
            Assert.Equal(attempt, ledger.Begin("r", Worker)!.Attempt);
            Assert.Null(ledger.Begin("r", Worker));
            Assert.False(ledger.Finish(new("r", attempt - 1), new RunResult([], []), [1]));
            Assert.Equal(attempt < RunLedger.MaxCrashes ? 1 : 0, ledger.Interrupt(new("r", attempt), isCrash: true).Count);
        }

        Assert.Equal(ExperimentState.Failed, store.Read(database => database.Experiments().FindById("e")).State);
        Assert.Empty(Directory.GetFiles(Folder.Folder("checkpoints")));
    }

    [Fact]
    public void A_folder_in_use_is_refused()
    {
        using var store = new LabStore(Folder);
        Assert.Throws<FolderInUseException>(() => new LabStore(Folder));
    }

    [Fact]
    public void A_migration_runs_once_keeps_the_old_database_and_shuts_out_the_older_release()
    {
        static void Rename(ILiteDatabase database) => database.GetCollection("experiments").UpdateMany("{ Name: $.Name + '!' }", "$._id != null");
        using (var old = new LabStore(Folder))
        {
            old.Write(database => database.Experiments().Insert(new ExperimentRecord { Id = "e", Name = "a" }));
        }

        Assert.Throws<InputException>(() => new LabStore(Folder, [.. Migrations.All, Rename, _ => throw new InvalidOperationException()]));
        for (var opening = 0; opening < 2; opening++)
        {
            using var upgraded = new LabStore(Folder, [.. Migrations.All, Rename]);
            Assert.Equal("a!", upgraded.Read(database => database.Experiments().FindById("e").Name));
        }

        Assert.True(File.Exists(_temp.PathOf($"lab.format-{LabStore.FormatVersion}.db")));
        Assert.Contains("Upgrade", Assert.Throws<InputException>(() => new LabStore(Folder)).Message);
    }

    [Fact]
    public void A_write_that_fails_on_disk_is_undone_and_the_store_goes_on()
    {
        using var store = new LabStore(Folder);
        Assert.Throws<IOException>(() => store.Write(database =>
        {
            database.Experiments().Insert(new ExperimentRecord { Id = "lost" });
            throw new IOException("No space left on device");
        }));

        // Only the first probe has to prove that writing works again.
        long LogAfterProbe()
        {
            store.Probe();
            return new FileInfo(Folder.DatabaseLog).Length;
        }

        var (before, afterOne, afterTwo) = (new FileInfo(Folder.DatabaseLog).Length, LogAfterProbe(), LogAfterProbe());
        Assert.True(before < afterOne && afterOne == afterTwo, $"The log went from {before} to {afterOne} and {afterTwo} bytes.");
        store.Write(database => database.Experiments().Insert(new ExperimentRecord { Id = "kept" }));
        Assert.Equal(["kept"], store.Read(database => database.Experiments().FindAll().Select(experiment => experiment.Id).ToList()));
    }

    [Fact]
    public async Task Health_names_the_store_when_its_files_cannot_be_reached()
    {
        await using var lab = await ToyLab.StartAsync(_temp.Path);
        Assert.True(lab.Get<OperationsService>().Health().IsHealthy);
        lab.Get<LabStore>().Dispose();
        Assert.Equal(new(HealthReport.Unhealthy, HealthReport.Healthy, Product.Version, "The data folder cannot be read or written."), lab.Get<OperationsService>().Health());
    }

    [Fact]
    public async Task A_damaged_checkpoint_costs_only_time_and_a_policy_that_cannot_be_written_fails_only_its_run()
    {
        await using var lab = await ToyLab.StartAsync(_temp.Path);
        var id = lab.Experiments.Submit("{ market: toy, policies: [{ algorithm: counter, episodes: 150, pauseMilliseconds: 20 }], seeds: 2 }");
        var runs = (await lab.WaitAsync(id, status => status.Runs.All(run => run.Progress > 0))).Runs;
        lab.Experiments.Cancel(id);
        await File.WriteAllTextAsync(Folder.ProgressOf(runs[0].Run.Id), "damaged");
        Directory.CreateDirectory(Folder.PolicyOf(runs[1].Run.Id));
        lab.Experiments.Retry(id);

        var ended = await lab.WaitAsync(id);
        Assert.Equal([151, double.NaN], lab.Experiments.Results(id)!.Cells[0].Metrics["score"].Values);
        Assert.Contains("could not be stored", ended.Runs[1].Run.Error);
    }
}
