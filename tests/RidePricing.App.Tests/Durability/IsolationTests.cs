using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging.Abstractions;
using RidePricing.Experiments.Files;
using RidePricing.Lab.Slots;
using RidePricing.Markets;

namespace RidePricing.App.Tests.Durability;

public class IsolationTests
{
    private const string Endless = "{ market: competition, policies: [{ algorithm: q-learning, episodes: 100000 }], scenario: { requests: 5000 }, seeds: 1 }";
    private const string Short = "{ market: competition, policies: [nash], seeds: 2, evaluationEpisodes: 1 }";

    [Fact]
    public async Task A_slot_reuses_its_process_and_ends_one_that_ignores_a_cancel_or_a_deletion_or_crashes()
    {
        Processes.RequireLinux();
        await using var portal = await PortalProcess.StartAsync("--jobs", "1");
        async Task<int> RunShortAsync()
        {
            Assert.Equal("finished", (string?)(await portal.WaitUntilEndedAsync(await portal.SubmitAsync(Short)))["state"]);
            return Assert.Single(Processes.ChildrenOf(portal.ProcessId));
        }

        var child = await RunShortAsync();
        Assert.Equal(child, await RunShortAsync());

        // A process that is stopped looks at nothing, like a loop that never asks.
        foreach (var (method, path) in new[] { (HttpMethod.Post, "/cancel"), (HttpMethod.Delete, "") })
        {
            var deaf = await BeginAsync(portal, Endless);
            Processes.Signal(child, "STOP");
            (await portal.Http.SendAsync(new(method, $"/api/experiments/{deaf}{path}"), TestContext.Current.CancellationToken)).EnsureSuccessStatusCode();
            (var before, child) = (child, await RunShortAsync());
            Assert.False(Processes.IsAlive(before));
        }

        var crashing = await BeginAsync(portal, Endless);

        // The runtime's handler takes the first signal, and counts on abort() to raise it again.
        await Processes.WaitUntilAsync(() =>
        {
            Processes.Signal(child, "ABRT");
            return !Processes.IsAlive(child);
        });
        Assert.Contains("crashed in native code", (string?)(await portal.WaitUntilEndedAsync(crashing))["runs"]![0]!["error"]);
        child = await RunShortAsync();

        await BeginAsync(portal, Endless);
        Assert.Equal(0, await portal.TerminateAsync());
        Assert.False(Processes.IsAlive(child));
    }

    [Fact]
    public async Task A_run_whose_process_is_killed_goes_on_from_its_checkpoint_to_the_same_numbers()
    {
        const string Learner = "{ market: competition, policies: [{ algorithm: dqn, episodes: 1500 }], seeds: 1, evaluationEpisodes: 2 }";
        Processes.RequireLinux();
        using var folder = new TempFolder();
        await using var portal = await PortalProcess.StartAsync("--jobs", "1", "--checkpoint-every", "1");
        var id = await portal.SubmitAsync(Learner);
        await Processes.WaitUntilAsync(() => File.Exists(Path.Combine(portal.DataFolder, "checkpoints", $"{id}-0.progress")));

        Processes.Signal(Assert.Single(Processes.ChildrenOf(portal.ProcessId)), "KILL");

        Assert.Equal("finished", (string?)(await portal.WaitUntilEndedAsync(id))["state"]);
        Assert.Contains("begins attempt 2", portal.Log);
        var local = JsonNode.Parse((await ProductProcess.RunAsync("run", folder.Write("learner.yaml", Learner), "--json")).Output)!;
        Assert.Equal(local["cells"]!.ToJsonString(), (await portal.GetAsync($"/api/experiments/{id}/results"))["cells"]!.ToJsonString());
    }

    [Theory]
    [InlineData("{ market: subsidy, policies: [{ algorithm: rac, episodes: 1 }], scenario: { drivers: 1000000, dynamics: agents, periods: 288 } }")]
    [InlineData("{ market: competition, policies: [{ algorithm: dqn, hidden: [512, 512, 512, 512] }], scenario: { fleets: [9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9] } }")]
    public void A_run_that_passes_its_memory_fails_alone(string greedy)
    {
        static RunTask TaskOf(string file) => ExperimentReader.Read(file, null, MarketCatalog.BuiltIn) is var experiment
            ? new(experiment.SpecOf(experiment.Runs[0], null).ToJson(), "cpu", null, TimeSpan.FromHours(1), null, null)
            : null!;
        using var runner = new ChildRunner(["dotnet", ProductProcess.Assembly, "slot"], RunMemory.Least, NullLogger.Instance);
        using var patience = new CancellationTokenSource(ProductProcess.Patience);

        var failure = Assert.Throws<RunFailedException>(() => runner.Run(TaskOf(greedy), _ => { }, patience.Token));

        Assert.Matches(@"more than the 300 MB.*comes from .*(scenario\.drivers|policy\.hidden).*--run-memory", failure.Message);
        Assert.NotEmpty(runner.Run(TaskOf(Short), _ => { }, patience.Token).Result.Trials[0].Metrics);
    }

    private static async Task<string> BeginAsync(PortalProcess portal, string file)
    {
        var id = await portal.SubmitAsync(file);
        await portal.WaitAsync($"/api/experiments/{id}", experiment => (double)experiment["progress"]! > 0);
        return id;
    }
}
