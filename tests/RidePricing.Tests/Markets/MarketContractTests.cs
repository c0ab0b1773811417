using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;

namespace RidePricing.Tests.Markets;

/// <summary>What every algorithm of every market must do.</summary>
public class MarketContractTests
{
    /// <summary>Small scenarios in which chance plays a part, so that seeds must differ.</summary>
    private static readonly Dictionary<string, string> Scenarios = new()
    {
        ["competition"] = "{ fleets: [20, 20], requests: 40 }",
        ["subsidy"] = "{ dynamics: agents, drivers: 20, periods: 12, subsidyRate: 4, serviceWeight: 40000 }",
        ["surge"] = "{ vehicles: 60, requests: 1500, window: { to: '13:40' } }",
        ["mixed-fleet"] = "{ cells: 30, drivers: 60, autonomous: 60, requests: 900, window: { to: '17:00' } }",
        ["pooling"] = "{ requests: 5 }",
        ["city"] = "{ window: { from: '17:00', to: '17:30' }, demandScale: 0.5, budget: 0.03, autonomousShare: 0.2, warmUpMinutes: 0 }",
    };

    public static TheoryData<string, string> Algorithms =>
    [
        .. MarketCatalog.BuiltIn.Markets.SelectMany(market => market.OwnAlgorithms().Select(algorithm => (market.Name, algorithm.Name))),
        ("competition", "{ algorithm: dqn, variant: published, pretrainingEpisodes: 2 }"),
        ("competition", "{ algorithm: q-learning, variant: published }"),
        ("subsidy", "{ algorithm: rac, variant: published }"),
        ("subsidy", "{ algorithm: mac, variant: published }"),
        ("surge", "{ algorithm: ddpg, variant: published }"),
        ("mixed-fleet", "{ algorithm: macf-1, variant: published, published: { updatesPerEpisode: 2, firstBatch: 32 } }"),
        ("mixed-fleet", "{ algorithm: macf-2, variant: published, published: { updatesPerEpisode: 2, firstBatch: 32 } }"),
        ("mixed-fleet", "{ algorithm: ma, variant: published, published: { updatesPerEpisode: 2, firstBatch: 32 } }"),
    ];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_seed_gives_the_same_numbers_alone_and_beside_other_runs_and_another_seed_does_not(string market, string algorithm)
    {
        var spec = Spec(market, algorithm);
        var alone = Numbers(new RunExecution(spec, null).Run());
        var together = new[] { spec, spec with { Seed = 2 } }.AsParallel().AsOrdered().Select(run => Numbers(new RunExecution(run, null).Run())).ToList();
        Assert.Equal(alone, together[0]);
        Assert.NotEqual(alone, together[1]);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Stored_settings_checkpoints_and_trained_policies_all_give_the_same_numbers_again(string market, string algorithm)
    {
        var spec = Spec(market, algorithm);
        var checkpoints = new List<byte[]>();
        var original = Numbers(new RunExecution(spec, null) { SaveProgress = checkpoints.Add, SaveEvery = TimeSpan.Zero }.Run());

        // A trial that is a copy of the scenario is evaluated by a new agent, from the saved policy alone.
        var stored = RunSpec.FromJson(spec.ToJson(), MarketCatalog.BuiltIn) with { Trials = [spec.Scenario] };
        Assert.Equal(original, Numbers(new RunExecution(stored, null) { ResumeFrom = checkpoints.ElementAtOrDefault(checkpoints.Count / 2) }.Run()));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void All_that_is_reported_is_declared_and_shares_are_fractions(string market, string algorithm)
    {
        var spec = Spec(market, algorithm);
        var trial = new RunExecution(spec, null).Run().Trials[0];
        Assert.Contains(spec.Market.Metrics[0].Name, trial.Metrics.Keys);
        Assert.All(trial.Series, series => Assert.Contains(spec.Market.Series, declared => declared.Name == series.Name));
        Assert.All(trial.Metrics, metric =>
        {
            var declared = Assert.Single(spec.Market.Metrics, declared => declared.Name == metric.Key);
            Assert.True(declared.Unit == Metric.Share ? metric.Value is >= -1e-9 and <= 1 + 1e-9 : double.IsFinite(metric.Value), $"{metric.Key} is {metric.Value}");
        });
    }

    [Fact]
    public void Every_number_that_users_can_set_has_limits()
    {
        var records = MarketCatalog.BuiltIn.Markets.SelectMany(market => market.Algorithms.Select(algorithm => algorithm.SettingsType).Append(market.ScenarioType));
        Assert.All(
            records.SelectMany(SettingField.Of).Where(field => field.Kind is SettingKind.Whole or SettingKind.Number),
            field => Assert.True(double.IsFinite(field.Rules.Max - field.Rules.Min), field.Key));
    }

    private static RunSpec Spec(string market, string algorithm)
    {
        var file = $"{{ market: {market}, scenario: {Scenarios[market]}, policies: [{algorithm}] }}";
        Experiment experiment = Reduced.Of(ExperimentReader.Read(file, null, MarketCatalog.BuiltIn), episodes: 6);
        return experiment.SpecOf(experiment.Runs[0], null) with { EvaluationEpisodes = 2 };
    }

    private static byte[] Numbers(RunResult result) => (result with { TrainSeconds = 0, EvaluateSeconds = 0 }).ToBytes();
}
