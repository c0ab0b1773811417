using System.IO.Compression;
using RidePricing.App.Tests.Lab;
using RidePricing.Lab.Workers;

namespace RidePricing.App.Tests.Durability;

public sealed class FlakyNetworkTests : IDisposable
{
    private const string Short = "market: competition\npolicies: [nash]\nseeds: 1\nevaluationEpisodes: 1";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_stalled_download_holds_up_no_other_slot_ends_on_cancel_and_is_tried_only_a_few_times()
    {
        using var postgres = new PostgresServer();
        await using var portal = await PortalProcess.StartAsync("--postgres", postgres.ConnectionString, "--jobs", "0");
        await using var proxy = await FlakyProxy.StartAsync(portal);
        await portal.UploadAsync("datasets", "one.csv", SyntheticTrips.Csv(300));
        await portal.UploadAsync("datasets", "two.csv", SyntheticTrips.Csv(400));
        async Task<string?> EndOfAsync(string file) => (string?)(await portal.WaitUntilEndedAsync(await portal.SubmitAsync(file)))["state"];

        await using (await StartWorkerAsync(proxy, "--jobs", "2", "--idle-timeout", "3600"))
        {
            proxy.Fate = call => call == "trips" ? Mishap.Stall : Mishap.None;
            var stalled = await portal.SubmitAsync(Short + "\ntrips: one");
            await Processes.WaitUntilAsync(() => proxy.Count("trips", Mishap.Stall) == 1);
            proxy.Fate = _ => Mishap.None;
            Assert.Equal("finished", await EndOfAsync(Short + "\ntrips: two"));

            // This one waits for the same file, until the cancel ends the stalled transfer.
            var behind = await portal.SubmitAsync(Short + "\ntrips: one");
            await portal.Http.PostAsync($"/api/experiments/{stalled}/cancel", null);
            Assert.Equal("finished", (string?)(await portal.WaitUntilEndedAsync(behind))["state"]);
        }

        Directory.Delete(_folder.PathOf("cache"), recursive: true);
        proxy.Fate = call => call == "trips" ? Mishap.Stall : Mishap.None;
        await using var impatient = await StartWorkerAsync(proxy, "--jobs", "1", "--idle-timeout", "3");
        var failed = await portal.WaitUntilEndedAsync(await portal.SubmitAsync(Short + "\ntrips: one"));
        Assert.Contains($"in {RemoteHome.MaxTries} tries. Nothing moved for 3 s", (string?)failed["runs"]![0]!["error"]);
        Assert.Empty(Directory.GetFiles(_folder.PathOf("cache")));
    }

    [Fact]
    public async Task Hung_reports_and_a_few_missed_heartbeats_cost_nothing_and_a_worker_that_gives_up_says_so()
    {
        using var postgres = new PostgresServer();
        await using var portal = await PortalProcess.StartAsync("--postgres", postgres.ConnectionString, "--jobs", "0", "--worker-timeout", "8");
        await using var proxy = await FlakyProxy.StartAsync(portal);
        await using var worker = await StartWorkerAsync(proxy, "--jobs", "1", "--give-up-after", "8");
        proxy.Fate = call => call == "report" ? Mishap.Stall : call == "heartbeat" && proxy.Count(call, Mishap.NotFound) < 2 ? Mishap.NotFound : Mishap.None;

        var id = await portal.SubmitAsync("{ market: competition, policies: [{ algorithm: q-learning, episodes: 100000 }], scenario: { requests: 5000 }, seeds: 1 }");

        // Three reports hang for longer than the portal bears silence.
        await Processes.WaitUntilAsync(() => proxy.Count("report", Mishap.Stall) > 3);
        Assert.Equal("running", (string?)(await portal.GetAsync($"/api/experiments/{id}"))["runs"]![0]!["state"]);
        Assert.DoesNotContain("taken back", portal.Log);
        var children = Processes.ChildrenOf(worker.Id);

        proxy.Fate = _ => Mishap.NotFound;
        Assert.Equal(1, await worker.ExitCodeAsync());
        Assert.Matches("gives up.*404", worker.Log);
        Assert.DoesNotContain(children, Processes.IsAlive);
    }

    [Fact]
    public async Task A_backup_tries_a_stalled_transfer_again_and_leaves_the_older_one_when_it_gives_up()
    {
        await using var portal = await PortalProcess.StartAsync();
        await using var proxy = await FlakyProxy.StartAsync(portal);
        string[] backup = ["backup", _folder.PathOf("lab.zip"), "--portal", proxy.Url, "--idle-timeout"];

        proxy.Fate = _ => proxy.Seen.IsEmpty ? Mishap.Stall : Mishap.None;
        Assert.Equal(0, (await ProductProcess.RunAsync([.. backup, "5"])).ExitCode);
        proxy.Fate = _ => Mishap.Stall;
        var failed = await ProductProcess.RunAsync([.. backup, "1"]);

        Assert.Equal(2, failed.ExitCode);
        Assert.Contains("could not be made. Nothing moved for 1 s", failed.Error);
        using var zip = ZipFile.OpenRead(Assert.Single(Directory.GetFiles(_folder.Path)));
        Assert.NotNull(zip.GetEntry("lab.db"));
    }

    private Task<Daemon> StartWorkerAsync(FlakyProxy proxy, params string[] flags) =>
        Daemon.StartAsync("Working for", ["worker", "--portal", proxy.Url, "--cache", _folder.PathOf("cache"), .. flags]);
}
