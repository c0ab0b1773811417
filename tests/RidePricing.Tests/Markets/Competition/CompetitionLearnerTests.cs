using RidePricing.Core.Contracts;
using RidePricing.Markets.Competition;

namespace RidePricing.Tests.Markets.Competition;

public sealed class CompetitionLearnerTests
{
    [Theory]
    [InlineData("Dqn", false, 0.005)]
    [InlineData("Dqn", true, 0.02)]
    [InlineData("QLearning", false, 0.005)]
    [InlineData("QLearning", true, 0.02)]
    public void Learners_come_near_the_equilibrium_and_beat_every_constant_price(string name, bool isCompetitive, double mostRegret)
    {
        var scenario = new CompetitionScenario { Scheme = isCompetitive ? PricingScheme.Cps : PricingScheme.Ips };
        var trial = Trial.Run(Enum.Parse<PricingAlgorithm>(name), scenario, name == "Dqn" ? new DqnSettings() : new QLearningSettings(), 20);
        var bestConstant = scenario.Prices.Values().Min(price => Trial.Run(PricingAlgorithm.Fixed, scenario, new FixedSettings { Price = price }, 20)["regret"]);

        Assert.InRange(trial["regret"], 0, Math.Min(mostRegret, bestConstant / 2));
        Assert.Equal(1, trial["price"] / Trial.Run(PricingAlgorithm.Nash, scenario, episodes: 20)["price"], 0.05);
    }

    [Fact]
    public void Holding_its_own_price_keeps_a_learner_from_flattering_its_state()
    {
        var scenario = new CompetitionScenario { Scheme = PricingScheme.Ips, Fleets = [75, 75, 75] };
        double Regret(bool hold) => Trial.Run(PricingAlgorithm.QLearning, scenario, new QLearningSettings { Rivals = CompetitionMarket.Named(PricingAlgorithm.Random), HoldOwnPrice = hold }, 20)["regret"];
        Assert.InRange(Regret(hold: true), 0, Regret(hold: false) / 2);
    }

    [Fact]
    public void The_learning_passenger_comes_near_the_exact_one()
    {
        var exact = Trial.Run(PricingAlgorithm.Nash, new(), episodes: 20);
        var learned = Trial.Run(PricingAlgorithm.Nash, new() { Passenger = PassengerModel.Dqn }, new() { Episodes = 150 }, 20);
        Assert.Equal(1, learned["passengerUtility"] / exact["passengerUtility"], 0.02);
        Assert.Equal(1, learned["serviceDemand"] / exact["serviceDemand"], 0.1);
    }

    [Fact]
    public void The_passengers_exploration_does_not_teach_providers_to_overcharge()
    {
        var scenario = new CompetitionScenario { Scheme = PricingScheme.Ips, Passenger = PassengerModel.Dqn };
        var learned = Trial.Run(PricingAlgorithm.Dqn, scenario, new DqnSettings { Episodes = 300 }, 10);
        Assert.InRange(learned["regret"], 0, 0.03);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void Training_resumes_from_a_checkpoint_bit_for_bit(int stopAt)
    {
        const int Episodes = 12;
        static CompetitionAgent Fresh() => new(
            PricingAlgorithm.QLearning, new() { Passenger = PassengerModel.Dqn, Requests = 149 }, new QLearningSettings { Rivals = CompetitionMarket.Named(PricingAlgorithm.Dqn), Episodes = Episodes }, new RunContext(3));
        using CompetitionAgent whole = Fresh(), resumed = Fresh();
        Trial.Train(whole, 0, stopAt);
        Persist(resumed, Checkpoint.FromBytes(Persist(whole, new()).ToBytes()));

        Trial.Train(whole, stopAt, Episodes);
        Trial.Train(resumed, stopAt, Episodes);
        Assert.Equal(Persist(whole, new()).ToBytes(), Persist(resumed, new()).ToBytes());
        Assert.Equal(Trial.Evaluate(whole, 2).Metrics, Trial.Evaluate(resumed, 2).Metrics);
    }

    [Fact]
    public void Runs_side_by_side_give_the_numbers_of_one_alone()
    {
        static IReadOnlyDictionary<string, double> Run() => Trial.Run(PricingAlgorithm.Dqn, new(), new DqnSettings { Episodes = 10 }, 2).Metrics;
        var alone = Run();
        Parallel.For(0, 3, _ => Assert.Equal(alone, Run()));
    }

    [Fact]
    public void An_absurd_learning_rate_ends_as_divergence() =>
        Assert.Throws<DivergedException>(() => Trial.Run(PricingAlgorithm.Dqn, new(), new DqnSettings { Episodes = 5, LearningRate = 1e9 }, 1));

    [Fact]
    public void A_trained_policy_is_tied_to_its_providers_and_prices_and_nothing_else()
    {
        static string? Shape(string algorithm, CompetitionScenario scenario, PolicySettings settings) =>
            CompetitionMarket.Definition.Algorithms.Single(known => known.Name == algorithm).ShapeOf(scenario, settings);
        var (scenario, dqn) = (new CompetitionScenario(), new DqnSettings());

        Assert.Equal(Shape("dqn", scenario, dqn), Shape("dqn", scenario with { Fleets = [1, 2, 3], Requests = 9 }, dqn));
        Assert.NotEqual(Shape("dqn", scenario, dqn), Shape("dqn", scenario with { Fleets = [80, 80] }, dqn));
        Assert.NotEqual(Shape("dqn", scenario, dqn), Shape("dqn", scenario with { Prices = new() { Min = 0.7, Max = 3.1 } }, dqn));
        Assert.Null(Shape("nash", scenario, new()));
        Assert.NotNull(Shape("nash", scenario, new() { Rivals = CompetitionMarket.Named(PricingAlgorithm.QLearning) }));
    }

    private static Checkpoint Persist(Agent agent, Checkpoint checkpoint)
    {
        agent.PersistPolicy(checkpoint);
        agent.PersistTraining(checkpoint);
        return checkpoint;
    }
}
