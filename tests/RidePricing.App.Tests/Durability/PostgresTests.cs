using System.Net;
using System.Text.Json.Nodes;

namespace RidePricing.App.Tests.Durability;

public class PostgresTests
{
    private const string Short = "market: competition\npolicies: [nash]\nseeds: 1\nevaluationEpisodes: 1";

    [Fact]
    public async Task Without_PostgreSQL_or_its_rights_the_portal_starts_and_trains_and_says_what_is_wrong()
    {
        using var postgres = new PostgresServer();
        postgres.Ask("create role guest login");
        postgres.Stop();
        var asGuest = postgres.ConnectionString.Replace("Username=lab", "Username=guest");
        await using var portal = await PortalProcess.StartAsync("--postgres", asGuest, "--jobs", "1");

        var id = await portal.SubmitAsync(Short);
        Assert.Equal("finished", (string?)(await portal.WaitUntilEndedAsync(id))["state"]);
        Assert.NotEmpty((await portal.GetAsync($"/api/experiments/{id}/results"))["cells"]!.AsArray());
        Assert.Equal("PostgreSQL cannot be reached.", await CauseAsync(portal));

        postgres.Start();
        await portal.RestartAsync();
        await Processes.WaitUntilAsync(() => portal.Log.Contains("lacks rights"));
        Assert.Contains("lacks rights", await CauseAsync(portal));
        var worker = await ProductProcess.RunAsync("worker", "--portal", portal.Url);
        Assert.Equal((2, true), (worker.ExitCode, worker.Error.Contains("lacks rights")));

        postgres.Ask("grant create on database postgres to guest");
        Assert.Null(await CauseAsync(portal));
        postgres.Ask("revoke insert on hangfire.job from guest");
        Assert.Contains("lacks rights", await CauseAsync(portal));
    }

    [Fact]
    public async Task A_large_worker_holds_few_connections_and_goes_on_through_an_outage()
    {
        using var postgres = new PostgresServer();
        await using var portal = await PortalProcess.StartAsync("--postgres", postgres.ConnectionString, "--jobs", "0");
        await using var worker = await Daemon.StartAsync("Working for", ["worker", "--portal", portal.Url, "--jobs", "200"]);

        await portal.WaitUntilEndedAsync(await portal.SubmitAsync(Short));
        await Processes.WaitUntilAsync(() => (long)postgres.Ask("select count(*) from hangfire.job where statename = 'Succeeded'")! == 1);
        Assert.InRange((long)postgres.Ask("select count(*) from pg_stat_activity where backend_type = 'client backend'")!, 2, 20);

        postgres.Stop();
        Assert.Equal("finished", (string?)(await portal.WaitUntilEndedAsync(await portal.SubmitAsync(Short)))["state"]);
        Assert.Equal("PostgreSQL cannot be reached.", await CauseAsync(portal));
    }

    [Fact]
    public async Task A_worker_of_both_queues_takes_the_older_gpu_run_first_and_says_that_it_has_no_GPU()
    {
        using var postgres = new PostgresServer();
        await using var portal = await PortalProcess.StartAsync("--postgres", postgres.ConnectionString, "--jobs", "0");
        string[] ids = [await portal.SubmitAsync(Short + "\ndevice: gpu"), await portal.SubmitAsync(Short)];

        await using var worker = await Daemon.StartAsync("Working for", ["worker", "--portal", portal.Url, "--jobs", "1", "--queues", "cpu,gpu", "--device", "cpu"]);

        var starts = (await Task.WhenAll(ids.Select(portal.WaitUntilEndedAsync))).Select(experiment => (DateTime)experiment["runs"]![0]!["started"]!).ToList();
        Assert.True(starts[0] < starts[1]);
        Assert.Contains("There is no GPU here", worker.Log);
    }

    private static async Task<string?> CauseAsync(PortalProcess portal)
    {
        using var health = await portal.Http.GetAsync("/healthz");
        var cause = (string?)JsonNode.Parse(await health.Content.ReadAsStringAsync())!["cause"];
        Assert.Equal(cause is null ? HttpStatusCode.OK : HttpStatusCode.ServiceUnavailable, health.StatusCode);
        return cause;
    }
}
