using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Markets;
using RidePricing.Markets.Competition;

namespace RidePricing.Tests.Markets.Competition;

public sealed class PublishedLearnerTests
{
    private const LearnerVariant Published = LearnerVariant.Published;

    /// <summary>One provider with a vehicle in every cell: q = ln 11 and c̃ = 0.33 at every request.</summary>
    private static readonly CompetitionScenario Monopoly = new() { Scheme = PricingScheme.Ips, Fleets = [3000] };

    [Theory]
    [InlineData("Dqn")]
    [InlineData("QLearning")]
    public void A_plain_learner_finds_the_best_of_three_prices(string algorithm)
    {
        // (α/p − 1/q)(p − c̃) is 0.16, 1.60 and 0.72 at these prices.
        var scenario = Monopoly with { Prices = new() { Min = 0.35, Max = 5.35, Step = 2.5 } };
        var trial = Trial.Run(Enum.Parse<PricingAlgorithm>(algorithm), scenario, new() { Variant = Published, Episodes = 12 }, 2);
        Assert.Equal(2.85, trial["price"], 1e-9);
    }

    [Fact]
    public void The_plain_passenger_finds_its_demand_on_the_grid_of_the_paper()
    {
        var scenario = Monopoly with { Passenger = PassengerModel.Dqn };
        var trial = Trial.Run(PricingAlgorithm.Fixed, scenario, new FixedSettings { Price = 1.5, Variant = Published, Episodes = 12 }, 1);
        static double Utility(double demand) => (3 * Math.Log(1 + (demand * Math.Log(11)))) - (1.5 * demand);
        var (demand, best) = (trial["serviceDemand"], (3 / 1.5) - (1 / Math.Log(11)));

        Assert.InRange(trial["passengerRegret"], 0, 0.05);
        Assert.Equal(1 - (Utility(demand) / Utility(best)), trial["passengerRegret"], 1e-9);
        Assert.Equal(Math.Round(demand, 1), demand, 1e-9);
    }

    [Theory]
    [InlineData("{ algorithm: dqn, variant: published, pretrainingEpisodes: 1, targetEvery: 7, episodes: 4 }")]
    [InlineData("{ algorithm: q-learning, variant: published, rivals: dqn, episodes: 4 }")]
    [InlineData("{ algorithm: nash, episodes: 4, rivals: { algorithm: dqn, variant: published, episodes: 4 } }")]
    public void A_seed_gives_the_same_numbers_resumed_from_its_policy_alone_and_beside_other_runs(string policy)
    {
        static byte[] Numbers(RunExecution run) => (run.Run() with { TrainSeconds = 0, EvaluateSeconds = 0 }).ToBytes();
        var spec = Spec(policy);
        var checkpoints = new List<byte[]>();
        var original = Numbers(new(spec, null) { SaveProgress = checkpoints.Add, SaveEvery = TimeSpan.Zero });
        var stored = RunSpec.FromJson(spec.ToJson(), MarketCatalog.BuiltIn) with { Trials = [spec.Scenario] };
        RunExecution[] others = [new(stored, null) { ResumeFrom = checkpoints[1] }, new(spec with { Seed = 2 }, null)];
        var together = others.AsParallel().AsOrdered().Select(Numbers).ToList();

        Assert.Equal(original, together[0]);
        Assert.NotEqual(original, together[1]);
    }

    [Fact]
    public void Named_rivals_and_the_passenger_take_the_variant_of_the_policy_unless_they_have_their_own()
    {
        static IReadOnlyDictionary<string, double> Run(string policy, string scenario = "") =>
            new RunExecution(Spec(policy, scenario), null).Run().Trials[0].Metrics;
        var spelledOut = "{ algorithm: nash, episodes: 2, rivals: { algorithm: dqn, variant: published, episodes: 2 } }";
        var named = Run("{ algorithm: nash, episodes: 2, rivals: dqn, variant: published }");

        Assert.Equal(named, Run(spelledOut, "passengerVariant: published"));
        Assert.NotEqual(named["serviceDemand"], Run(spelledOut)["serviceDemand"]);
    }

    [Fact]
    public void A_trained_policy_is_tied_to_the_variants_of_all_who_learned()
    {
        string[] policies =
        [
            "{ algorithm: dqn }", "{ algorithm: dqn, variant: published }", "{ algorithm: nash }", "{ algorithm: nash, variant: published }",
            "{ algorithm: dqn, rivals: { algorithm: dqn, variant: published } }",
        ];
        var shapes = policies.Select(policy => Spec(policy)).Select(spec => spec.Algorithm.ShapeOf(spec.Scenario, spec.Settings)).ToList();

        Assert.Distinct(shapes);
        Assert.Equal("3 learning providers, 25 prices from 0.6 in steps of 0.1 and a learning passenger", shapes[0]);
    }

    [Theory]
    [InlineData("{ algorithm: dqn, variant: published, head: dueling }", "head has no effect with variant: published")]
    [InlineData("{ algorithm: dqn, targetEvery: 5 }", "targetEvery has no effect with variant: improved")]
    [InlineData("{ algorithm: nash, rivals: { algorithm: q-learning, variant: published, smooth: false } }", "rivals.smooth has no effect")]
    public void A_setting_that_the_variant_would_ignore_is_refused(string policy, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Spec(policy)).Message, StringComparison.Ordinal);

    [Fact]
    public void An_absurd_learning_rate_ends_as_divergence() => Assert.Throws<DivergedException>(() =>
        Trial.Run(PricingAlgorithm.Dqn, new(), new DqnSettings { Variant = Published, Episodes = 5, LearningRate = 1e9 }, 1));

    [Fact]
    public void The_rides_of_provider_0_are_told_apart_from_those_of_its_rivals()
    {
        var rivals = CompetitionMarket.Named(PricingAlgorithm.Fixed);
        var scenario = Monopoly with { Fleets = [3000, 3000] };
        var shared = Trial.Run(PricingAlgorithm.Fixed, scenario, new FixedSettings { Price = 1.5, Rivals = CompetitionMarket.Named(PricingAlgorithm.Random) }, 2);
        var beaten = Trial.Run(PricingAlgorithm.Fixed, scenario, new FixedSettings { Price = 3, Rivals = rivals, RivalPrice = 1.5 }, 1);
        var quality = Math.Log(11);

        Assert.Equal((3 * Math.Log(3 * quality / 1.5)) - 3 + (1.5 / quality), shared["ownPassengerUtility"], 1e-9);
        Assert.NotEqual(shared["passengerUtility"], shared["ownPassengerUtility"], 1e-6);
        Assert.True(double.IsNaN(beaten["ownSocialWelfare"]));
    }

    private static RunSpec Spec(string policy, string scenario = "")
    {
        var file = $"{{ market: competition, scenario: {{ fleets: [20, 20, 4], requests: 40, passenger: dqn, {scenario} }}, policies: [{policy}] }}";
        Experiment experiment = ExperimentReader.Read(file, null, MarketCatalog.BuiltIn);
        return experiment.SpecOf(experiment.Runs[0], null) with { EvaluationEpisodes = 2 };
    }
}
