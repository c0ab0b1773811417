using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments;
using RidePricing.Experiments.Costs;
using RidePricing.Experiments.Running;
using RidePricing.Markets;

namespace RidePricing.Tests.Experiments;

public sealed class CostTests
{
    private const string MillionDrivers = "market: subsidy\nscenario: { drivers: 1000000, dynamics: agents, periods: 288 }\n";
    private const string DaysOfWork = "market: pooling\nscenario: { information: online, requests: 100 }\npolicies: [{ algorithm: lookahead, steps: 14, futures: 1000 }]";

    private static readonly RunLimits TwoGigabytes = new(2000, Hours: null);

    public static TheoryData<string, string> Algorithms =>
        [.. MarketCatalog.BuiltIn.Markets.SelectMany(market => market.Algorithms.Select(algorithm => (market.Name, algorithm.Name)))];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Every_algorithm_has_an_estimate_that_counts_its_training(string marketName, string name)
    {
        var market = MarketCatalog.BuiltIn.Find(marketName)!;
        var algorithm = market.Algorithms.Single(known => known.Name == name);
        var (scenario, settings) = (Activator.CreateInstance(market.ScenarioType)!, Activator.CreateInstance(algorithm.SettingsType, nonPublic: true)!);
        var work = market.Cost!(algorithm, scenario, settings, null);
        Assert.InRange(work.EpisodeSeconds, 1e-6, 60);
        Assert.InRange(work.Bytes, 1, 1e9);
        if (marketName != "city" && name is not ("external" or "mac"))
        {
            using var agent = algorithm.Create(scenario, settings, new(1));
            Assert.Equal((agent.TrainingEpisodes > 0, agent.IsDeterministic), (work.TrainingSeconds > 0, work.IsDeterministic));
        }
    }

    [Fact]
    public void No_ready_study_is_refused_under_two_gigabytes() => Assert.All(
        StudyLibrary.All.Concat(StudyLibrary.All.Select(study => study.Published).OfType<Study>()),
        study => Assert.Empty(ExperimentCost.Of(study.Experiment, null).Check(TwoGigabytes)));

    [Fact]
    public void A_million_learning_drivers_are_refused_by_name_and_the_same_crowd_without_learning_is_not()
    {
        var refusal = Assert.Throws<InputException>(() => CostOf(MillionDrivers + "policies: [{ algorithm: rac, episodes: 1 }]").Within(TwoGigabytes));
        Assert.Contains("scenario.drivers", refusal.Message);
        Assert.Contains("scenario.periods", refusal.Message);
        Assert.DoesNotContain("episodes", refusal.Message);
        Assert.Empty(CostOf(MillionDrivers + "policies: [{ algorithm: random }]").Check(TwoGigabytes));
    }

    [Fact]
    public void A_large_network_for_each_driver_is_refused_by_name()
    {
        var experiment = Quick.Read("market: subsidy\nscenario: { drivers: 2000, dynamics: agents, periods: 288 }\npolicies: [{ algorithm: mac, hidden: 256 }]");
        Assert.Single(ExperimentCost.Of(experiment, null).Check(TwoGigabytes));
        Assert.Equal(["policy.hidden", "scenario.drivers", "scenario.periods"], CostlySettings.ForMemory(experiment.SpecOf(experiment.Runs[0], null)).Order());
    }

    [Fact]
    public void Days_of_work_are_warned_of_and_refused_only_past_a_limit()
    {
        var cost = CostOf(DaysOfWork + "\nseeds: 1\nevaluationEpisodes: 20");
        Assert.InRange(cost.Seconds / 3600, 60 / 3, 60 * 3);
        var warning = Assert.Single(cost.Warnings);
        Assert.Equal("long-run", warning.Code);
        Assert.Contains("policy.steps", warning.Text);
        Assert.Empty(cost.Check(TwoGigabytes));
        Assert.Contains("policy.futures", Assert.Single(cost.Check(new(null, Hours: 8))).Message);
    }

    [Fact]
    public void The_runs_add_up_to_the_whole_and_an_evaluation_leaves_out_the_training()
    {
        var experiment = Quick.Read("market: surge\npolicies: [{ algorithm: ddpg }, { algorithm: myopic }]\nseeds: 3\nstress: { scenario.vehicles: [500, 900] }");
        var cost = ExperimentCost.Of(experiment, null);
        Assert.Equal(cost.Seconds, experiment.Runs.Sum(run => cost.SecondsOfRunIn(run.CellIndex)!.Value), 1e-9);
        Assert.InRange(ExperimentCost.Of(experiment, null, isTrained: true).Seconds, 0.1, cost.Seconds / 2);
        Assert.Empty(cost.Warnings);
    }

    [Fact]
    public void A_city_costs_more_with_more_trips()
    {
        double SecondsOn(int count) => ExperimentCost.Of(Quick.Read("market: city\npolicies: [{ algorithm: today }]"), Quick.TwoClusters(count)).SecondsOfRunIn(0)!.Value;
        Assert.True(SecondsOn(200_000) > SecondsOn(2000));
    }

    [Fact]
    public void Nested_loops_share_an_episode_and_it_never_falls()
    {
        var progress = new EpisodeProgress();
        using (progress.Part(1, 4))
        {
            using var inner = progress.Part(1, 2);
            progress.Reach(1, 2);
            Assert.Equal(0.25 + 0.125 + 0.0625, progress.Share);
        }

        progress.Reach(1, 10);
        Assert.Equal(0.4375, progress.Share);
        progress.Reach(9, 10);
        Assert.Equal(0.9, progress.Share);
    }

    /// <summary>Each would take minutes or days in its first episode, so only a loop inside it can have moved the progress or seen the cancellation.</summary>
    [Theory]
    [InlineData(DaysOfWork, 0)]
    [InlineData(MillionDrivers + "policies: [{ algorithm: random }]", 0)]
    [InlineData("market: pooling\npolicies: [{ algorithm: value-network, episodes: 1, hidden: [512, 512, 512], updatesPerEpisode: 10000 }]", 0.4)]
    [InlineData("market: subsidy\npolicies: [{ algorithm: rac, variant: published, episodes: 1, published: { updatesPerEpoch: 10000, batch: 4096 } }]", 0.4)]
    [InlineData("market: mixed-fleet\nscenario: { cells: 7, requests: 100 }\npolicies: [{ algorithm: ma, episodes: 1, updatesPerEpisode: 100000 }]", 0.2667)]
    [InlineData("market: mixed-fleet\nscenario: { cells: 7, requests: 100 }\npolicies: [{ algorithm: ma, episodes: 1, variant: published }]", 0.002)]
    [InlineData("market: competition\npolicies: [{ algorithm: ppo, episodes: 1, epochs: 100, minibatches: 400, hidden: [512, 512] }]", 0.79)]
    public async Task A_long_episode_moves_the_progress_and_sees_a_cancellation(string yaml, double beforeLongLoop)
    {
        var experiment = Quick.Read(yaml + "\nevaluationEpisodes: 1");
        var execution = new RunExecution(experiment.SpecOf(experiment.Runs[0], null), null);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        var run = Task.Run(() => execution.Run(stop.Token), TestContext.Current.CancellationToken);
        while (execution.Progress <= beforeLongLoop && !run.IsCompleted)
        {
            await Task.Delay(10, TestContext.Current.CancellationToken);
        }

        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run);
        Assert.Empty(execution.LearningCurves());
    }

    private static ExperimentCost CostOf(string yaml) => ExperimentCost.Of(Quick.Read(yaml), null);
}
