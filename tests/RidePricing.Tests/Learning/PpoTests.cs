using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;

namespace RidePricing.Tests.Learning;

/// <summary>The learner in markets whose optimum is known.</summary>
public class PpoTests
{
    private static readonly PpoSettings Small = new() { Hidden = [16], Episodes = 60, RolloutSize = 400, LearningRate = 0.01, Discount = 0 };

    private static readonly ControlProblem Shops = new()
    {
        Unit = "a shop, each step",
        Signals = [new("broken", "", "Never a number"), new("worth", "", "The price at which nobody buys")],
        Controls = [new("effort", "", "Pays back twice, a step later", "0 to 1", "0.5") { ActsBetweenEpisodes = true }, new("price", "", "", "0 to 2", "0.4")],
        RewardParts = [new("sales", "", "price · (1 − price / worth), which is highest at worth / 2"), new("payback", "", "")],
        DefaultReward = "sales",
        DefaultObjective = "sales",
        Baseline = "ppo",
        Open = (_, _, run) => new ShopArena(run, 1),
    };

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1)]
    [InlineData(1e6)]
    public void It_finds_the_best_price_for_each_signal_in_any_currency(double money)
    {
        using var controller = Trained(Small, new ShopArena(new(1), money));
        Assert.All([1.2, 2, 2.8], worth => Assert.Equal(worth / 2, Decide(controller, worth * money).Price / money, 0.08));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.9, 1)]
    public void It_pays_for_a_later_reward_only_when_the_discount_makes_that_worth_it(double discount, double best)
    {
        using var controller = Trained(Small with { Controls = ["effort"], Reward = "payback", Discount = discount }, new ShopArena(new(1), 1));
        Assert.Equal(best, Decide(controller, 2).Effort, 0.1);
        Assert.Equal(0.4, Decide(controller, 2).Price);
    }

    [Fact]
    public void Untrained_it_is_neutral_and_by_default_it_leaves_slow_controls_alone()
    {
        using var untrained = Trained(Small with { Episodes = 0 }, new ShopArena(new(1), 1));
        using var trained = Trained(Small with { Episodes = 5, Reward = "payback" }, new ShopArena(new(1), 1));
        Assert.Equal((0.5, 0.4), Decide(untrained, 2));
        Assert.Equal(0.5, Decide(trained, 2).Effort);
    }

    [Fact]
    public void It_is_blind_to_what_it_does_not_observe()
    {
        using var controller = Trained(Small with { Observe = ["broken"], Episodes = 10 }, new ShopArena(new(1), 1));
        Assert.Equal(Decide(controller, 1), Decide(controller, 3));
        Assert.True(Decide(controller, 1).Price > 0.6);
        Assert.False(controller.Reads(1));
    }

    [Fact]
    public void Rewards_that_come_at_the_end_teach_the_same_as_those_that_come_at_once()
    {
        using var prompt = Trained(Small with { Episodes = 6, Discount = 0.5 }, new ShopArena(new(1), 1));
        using var late = Trained(Small with { Episodes = 6, Discount = 0.5 }, new ShopArena(new(1), 1) { PaysAtTheEnd = true });
        Assert.Equal(Decide(prompt, 2), Decide(late, 2));
    }

    [Fact]
    public void Training_goes_on_exactly_from_a_checkpoint_after_any_episode_and_frozen_episodes_change_nothing()
    {
        var (settings, arena) = (Small with { Episodes = 8, RolloutSize = 1000, Discount = 0.5 }, new ShopArena(new(1), 1));
        using var unbroken = Trained(settings, arena);
        byte[]? saved = null;
        for (var episode = 0; episode < settings.Episodes; episode++)
        {
            using var controller = new PpoController(settings, arena.Seat);
            if (saved is not null)
            {
                Persist(controller, Checkpoint.FromBytes(saved));
            }

            arena.Play(Episode.Training(99), controller, new());
            controller.Train(arena, Episode.Training(episode), new());
            saved = Persist(controller, new()).ToBytes();
        }

        Assert.Equal(Persist(unbroken, new()).ToBytes(), saved);
    }

    [Fact]
    public void A_wrong_name_is_answered_with_the_likely_one()
    {
        var problems = new PpoSettings { Controls = ["price", "price"], Observe = ["wort"], Reward = "2 * sale" }.Check(Shops).ToList();
        Assert.Equal(["controls[1]", "observe[0]", "reward"], problems.Select(problem => problem.Path));
        Assert.Contains("Did you mean \"worth\"?", problems[1].Message);
        Assert.Contains("Did you mean \"sales\"?", problems[2].Message);
    }

    [Fact]
    public void It_warns_only_when_it_sets_a_control_that_acts_between_episodes()
    {
        int Warnings(PpoSettings settings)
        {
            using var controller = Trained(settings with { Episodes = 0 }, new ShopArena(new(1), 1));
            var recorder = new Recorder();
            controller.Report(recorder);
            return recorder.Warnings.Count;
        }

        Assert.Equal((0, 1), (Warnings(Small), Warnings(Small with { Controls = ["price", "effort"] })));
    }

    [Fact]
    public void A_short_training_takes_most_of_the_regret_away_in_competition()
    {
        static double Regret(int episodes)
        {
            var file = $"{{ market: competition, scenario: {{ scheme: ips }}, policies: [{{ algorithm: ppo, episodes: {episodes} }}] }}";
            var experiment = ExperimentReader.Read(file, null, MarketCatalog.BuiltIn);
            return new RunExecution(experiment.SpecOf(experiment.Runs[0], null), null).Run().Trials[0].Metrics["regret"];
        }

        Assert.InRange(Regret(40), 0, Regret(0) / 4);
    }

    [Fact]
    public void A_short_training_raises_the_fares_of_a_mixed_fleet_by_far_more_than_chance()
    {
        static double Gmv(int episodes)
        {
            var policy = $"{{ algorithm: ppo, episodes: {episodes}, hidden: [16], learningRate: 0.01 }}";
            var file = $"{{ market: mixed-fleet, evaluationEpisodes: 2, policies: [{policy}] }}";
            var experiment = ExperimentReader.Read(file, null, MarketCatalog.BuiltIn);
            return new RunExecution(experiment.SpecOf(experiment.Runs[0], null), null).Run().Trials[0].Metrics["gmv"];
        }

        Assert.InRange(Gmv(8) / Gmv(0), 1.025, 1.1);
    }

    private static Checkpoint Persist(Controller controller, Checkpoint checkpoint)
    {
        controller.PersistPolicy(checkpoint);
        controller.PersistTraining(checkpoint);
        return checkpoint;
    }

    private static PpoController Trained(PpoSettings settings, ShopArena arena)
    {
        var controller = new PpoController(settings, arena.Seat);
        for (var episode = 0; episode < settings.Episodes; episode++)
        {
            controller.Train(arena, Episode.Training(episode), new());
        }

        return controller;
    }

    private static (double Effort, double Price) Decide(Controller controller, double worth)
    {
        var controls = new double[2 * controller.Seat.Units];
        controller.Begin(Episode.Evaluation(0));
        controller.Act([.. controls.Select((_, i) => i % 2 == 0 ? double.NaN : worth)], controls);
        return (controls[0], controls[1]);
    }

    private sealed class ShopArena(RunContext run, double money) : Arena
    {
        public bool PaysAtTheEnd { get; init; }

        public override int Units => 20;

        public override IReadOnlyList<ControlRange> Ranges => [new(0, 1, 0.5), new(0, 2 * money, 0.4 * money)];

        public Seat Seat => new(Shops, Units, Ranges, run);

        public override void Play(Episode episode, Controller controller, Recorder recorder)
        {
            var (random, efforts, owed) = (run.Random("demand", episode), new double[Units], new List<double[]>());
            controller.Begin(episode);
            for (var step = 0; step < 20; step++)
            {
                double[] controls = new double[2 * Units], parts = new double[2 * Units];
                double[] signals = [.. controls.Select((_, i) => i % 2 == 0 ? double.NaN : money * random.Uniform(1, 3))];
                controller.Act(signals, controls);
                for (var shop = 0; shop < Units; shop++)
                {
                    var (effort, price, worth) = (controls[2 * shop], controls[(2 * shop) + 1], signals[(2 * shop) + 1]);
                    (parts[2 * shop], parts[(2 * shop) + 1], efforts[shop]) = (price * (1 - (price / worth)), (2 * efforts[shop]) - effort, effort);
                }

                owed.Add(parts);
                if (!PaysAtTheEnd)
                {
                    controller.Reward(step, parts);
                }
            }

            for (var step = 0; PaysAtTheEnd && step < owed.Count; step++)
            {
                controller.Reward(step, owed[step]);
            }

            controller.End();
        }
    }
}
