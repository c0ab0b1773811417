using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RidePricing.App.Tests.Access;
using RidePricing.App.Tests.Lab;
using RidePricing.Lab.Workers;
using RidePricing.Learning;

namespace RidePricing.App.Tests.Durability;

public sealed class RemoteWorkerTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_teams_sweep_on_trips_survives_a_killed_worker_and_a_restarted_portal_and_equals_a_local_run()
    {
        const string Sweep = "market: competition\npolicies: [{ algorithm: dqn, episodes: 900 }]\nsweep: { scenario.scheme: [ips, cps] }\nseeds: 2\nevaluationEpisodes: 2";
        using var postgres = new PostgresServer();
        await using var portal = await PortalProcess.StartAsync("--postgres", postgres.ConnectionString, "--jobs", "0", "--worker-timeout", "10", "--accounts");
        using var admin = await Visitor.JoinAsync(portal.Url, Visitor.SetUpPath(portal), "ada");
        portal.UseToken((string?)(await admin.PostAsync("/api/tokens", new { label = "script" }))["secret"]);
        var token = (string)(await admin.PostAsync("/api/worker-tokens", new { label = "lab" }))["secret"]!;
        var stranger = await ProductProcess.RunAsync("worker", "--portal", portal.Url);
        Assert.Equal(2, stranger.ExitCode);
        Assert.Contains("turned this worker away", stranger.Error);

        var trips = await UploadTripsAsync(portal);
        var id = await portal.SubmitAsync(Sweep + "\ntrips: town");
        await using var doomed = await StartWorkerAsync(portal, "doomed", "--token", token, "--checkpoint-every", "1");
        await using var survivor = await StartWorkerAsync(portal, "survivor", "--token", token);

        // A checkpoint must be there, or the run would merely start again.
        JsonNode? RunOf(JsonNode workers) => workers.AsArray().Single(worker => (string?)worker!["name"] == "doomed")!["runs"]!.AsArray().FirstOrDefault();
        var workers = await portal.WaitAsync("/api/workers", all => RunOf(all) is { } run && File.Exists(Path.Combine(portal.DataFolder, "checkpoints", $"{run["id"]}.progress")));
        await doomed.DisposeAsync();
        await portal.RestartAsync();
        var experiment = await portal.WaitUntilEndedAsync(id);

        Assert.Equal("finished", (string?)experiment["state"]);
        Assert.Equal("survivor", (string?)experiment["runs"]!.AsArray().Single(run => (string?)run!["id"] == (string?)RunOf(workers)!["id"])!["worker"]);
        Assert.Single(Directory.GetFiles(_folder.PathOf("survivor")));
        var local = JsonNode.Parse((await ProductProcess.RunAsync("run", _folder.Write("sweep.yaml", Sweep), "--trips", trips, "--json")).Output)!;
        Assert.Equal(local["cells"]!.ToJsonString(), (await portal.GetAsync($"/api/experiments/{id}/results"))["cells"]!.ToJsonString());
    }

    [Fact]
    public async Task A_worker_fetches_the_roads_of_its_runs_and_equals_a_local_run_on_them()
    {
        const string Today = "market: city\npolicies: [today]\nseeds: 2\nevaluationEpisodes: 1";
        using var postgres = new PostgresServer();
        await using var portal = await PortalProcess.StartAsync("--postgres", postgres.ConnectionString, "--jobs", "0");
        var (csv, osm) = (SyntheticTrips.Csv(3000), SyntheticRoads.Osm(10));
        var (town, grid) = (await portal.UploadAsync("datasets", "town.csv", csv), await portal.UploadAsync("roads", "grid.osm", osm));
        (await portal.Http.PutAsJsonAsync($"/api/datasets/{town["id"]}/roads", new { id = grid["id"] })).EnsureSuccessStatusCode();
        var id = await portal.SubmitAsync(Today + "\ntrips: town");
        await using var worker = await StartWorkerAsync(portal, "far");
        Assert.Equal("finished", (string?)(await portal.WaitUntilEndedAsync(id))["state"]);
        Assert.True(File.Exists(_folder.PathOf($"far/{grid["hash"]}.roads")));

        string[] run = ["run", _folder.Write("today.yaml", Today), "--json", "--trips", _folder.Write("town.csv", csv)];
        var onRoads = JsonNode.Parse((await ProductProcess.RunAsync([.. run, "--roads", _folder.Write("grid.osm", osm)])).Output)!;
        var offRoads = JsonNode.Parse((await ProductProcess.RunAsync(run)).Output)!;
        Assert.Equal(("grid.osm", (string?)grid["hash"]), ((string?)onRoads["roads"]!["name"], (string?)onRoads["roads"]!["hash"]));
        Assert.Equal(onRoads["cells"]!.ToJsonString(), (await portal.GetAsync($"/api/experiments/{id}/results"))["cells"]!.ToJsonString());
        Assert.NotEqual(onRoads["cells"]!.ToJsonString(), offRoads["cells"]!.ToJsonString());
    }

    [Fact]
    public async Task Runs_go_to_their_own_queue_say_what_they_wait_for_and_stop_on_cancel_and_health_follows_the_queue()
    {
        using var postgres = new PostgresServer();
        await using var portal = await PortalProcess.StartAsync("--postgres", postgres.ConnectionString, "--jobs", "1");
        var endless = await portal.SubmitAsync("{ market: competition, policies: [{ algorithm: q-learning, episodes: 100000 }], scenario: { requests: 5000 }, seeds: 1, device: gpu }");
        var onGpu = await portal.SubmitAsync("{ market: competition, policies: [nash], seeds: 1, device: gpu }");
        await portal.WaitUntilEndedAsync(await portal.SubmitAsync("{ market: competition, policies: [nash], seeds: 1 }"));
        var waiting = await portal.GetAsync($"/api/experiments/{onGpu}");
        Assert.Equal("queued", (string?)waiting["state"]);
        Assert.Contains("worker on the gpu queue", (string?)waiting["waitsFor"]);

        await using var worker = await StartWorkerAsync(portal, "graphics", "--queues", "gpu");
        await portal.WaitAsync($"/api/experiments/{endless}", experiment => (double)experiment["progress"]! > 0);
        await portal.Http.PostAsync($"/api/experiments/{endless}/cancel", null);
        Assert.Equal("graphics", (string?)(await portal.WaitUntilEndedAsync(onGpu))["runs"]![0]!["worker"]);

        Assert.Equal(HttpStatusCode.OK, (await portal.Http.GetAsync("/healthz")).StatusCode);
        postgres.Stop();
        using var health = await portal.Http.GetAsync("/healthz");
        Assert.Equal((HttpStatusCode.ServiceUnavailable, "unhealthy"), (health.StatusCode, (string?)JsonNode.Parse(await health.Content.ReadAsStringAsync())!["queue"]));
    }

    [Fact]
    public async Task A_worker_of_another_version_or_of_a_portal_without_PostgreSQL_is_told_why_it_cannot_join()
    {
        await using var portal = await PortalProcess.StartAsync();
        var contact = new PortalContact(new(portal.Http, ProductProcess.Patience), ProductProcess.Patience);
        Assert.Null(contact.Greet(new WorkerIdentity("a", "old", "0.9.0", "cpu", ["cpu"], 1), TestContext.Current.CancellationToken));
        Assert.Contains("runs RidePricing 0.9.0", contact.Refusal!.Message);
        Assert.Contains((await portal.GetAsync("/api/workers")).AsArray(), worker => (string?)worker!["name"] == "old" && !(bool)worker["isAlive"]!);

        var joined = await ProductProcess.RunAsync("worker", "--portal", portal.Url);
        Assert.Equal(2, joined.ExitCode);
        Assert.Contains("--postgres", joined.Error);
    }

    [Fact]
    public async Task Asking_for_CUDA_without_it_fails_at_start_with_the_remedy()
    {
        Assert.SkipWhen(TorchRuntime.HasCuda, "This machine has CUDA.");
        var worker = await ProductProcess.RunAsync("worker", "--portal", "not-an-address", "--device", "cuda");
        Assert.Equal(2, worker.ExitCode);
        Assert.Contains("-p:Cuda=true", worker.Error);
    }

    private Task<Daemon> StartWorkerAsync(PortalProcess portal, string name, params string[] flags) =>
        Daemon.StartAsync("Working for", ["worker", "--portal", portal.Url, "--name", name, "--jobs", "1", "--cache", _folder.PathOf(name), .. flags]);

    private async Task<string> UploadTripsAsync(PortalProcess portal)
    {
        var rows = Quick.TwoClusters(400).Trips.ToArray()
            .Select(trip => $"{trip.Start:s},{trip.Pickup.Latitude},{trip.Pickup.Longitude},{trip.Dropoff.Latitude},{trip.Dropoff.Longitude},{trip.DistanceKm}\n");
        var csv = "pickup_time,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,distance_km\n" + string.Concat(rows);
        using var form = new MultipartFormDataContent { { new StringContent("town"), "name" }, { new StringContent(csv), "files", "town.csv" } };
        var id = (string?)(await (await portal.Http.PostAsync("/api/datasets", form)).Content.ReadFromJsonAsync<JsonNode>())!["id"];
        Assert.Equal("ready", (string?)(await portal.WaitAsync($"/api/datasets/{id}", set => (string?)set["state"] is not ("queued" or "importing")))["state"]);
        return _folder.Write("town.csv", csv);
    }
}
