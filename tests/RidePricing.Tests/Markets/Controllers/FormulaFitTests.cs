using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Settings;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;

namespace RidePricing.Tests.Markets.Controllers;

public class FormulaFitTests
{
    [Theory]
    [InlineData(1, 0, 0.1)]
    [InlineData(2, 0, 0.1)]
    [InlineData(10, 0, 0.1)]
    [InlineData(1, 0.2, 0.4)]
    [InlineData(2, 0.2, 0.4)]
    [InlineData(10, 0.2, 0.4)]
    public void A_known_top_is_found_through_noise_that_dwarfs_it(int dimensions, double wander, double tolerance)
    {
        for (var seed = 1; seed <= 3; seed++)
        {
            var report = Fit(new Hill(dimensions, wander, seed));
            Assert.Equal(dimensions, report.Fitted.Count);
            Assert.All(report.Fitted.Index(), fitted => Assert.Equal(Hill.Top(fitted.Index), fitted.Item.Value, tolerance));
            Assert.Empty(report.Warnings);
        }
    }

    [Fact]
    public void Candidates_play_training_episodes_after_settling_and_only_the_incumbent_lets_others_learn()
    {
        var hill = new Hill(1, 0, 1);
        Fit(hill);

        Assert.Equal((16 + 9 + (15 * 4), 16, 0), (hill.Plays, hill.Lessons.Count, hill.Unsettled));
        Assert.Equal(Enumerable.Range(0, 16).Select(Episode.Training), hill.Lessons);
    }

    [Fact]
    public void A_fit_waits_for_rivals_who_learn_for_longer()
    {
        var hill = new Hill(1, 0, 1) { RivalEpisodes = 50 };
        Fit(hill);

        Assert.Equal((50, 34), (hill.Lessons.Count, hill.FirstCandidate));
    }

    [Theory]
    [InlineData("-score", "fit-at-limit")]
    [InlineData("0 / 0", "fit-flat")]
    [InlineData("7", "fit-flat")]
    public void A_doubtful_fit_says_so(string objective, string code) => Assert.Equal(code, Assert.Single(Fit(new Hill(1, 0, 1), objective).Warnings).Code);

    private static Recorder Fit(Hill hill, string? objective = null)
    {
        var controls = Enumerable.Range(0, hill.Ranges.Count).Select(axis => $"x{axis}").ToList();
        var problem = new ControlProblem
        {
            Unit = "",
            Signals = [],
            Controls = [.. controls.Select(name => new Lever(name, "", "", "", ""))],
            RewardParts = [],
            DefaultReward = "0",
            DefaultObjective = "score",
            Baseline = "",
            Open = (_, _, _) => hill,
        };
        var settings = new FormulaSettings
        {
            Rules = controls.ToDictionary(name => name, name => $"k{name}"),
            Parameters = controls.ToDictionary(name => $"k{name}", _ => new Either<double, NumberRange>(null, new() { Min = -5, Max = 5 })),
            Objective = objective,
        };
        var market = MarketCatalog.BuiltIn.Find("surge")! with { Control = problem, Metrics = [new("score", "", "", "")] };
        using var agent = FormulaController.AlgorithmFor(market).Create(new(), settings, new(hill.Seed));
        for (var episode = 0; episode < agent.TrainingEpisodes; episode++)
        {
            agent.Train(Episode.Training(episode), new(wantsSeries: false));
        }

        var report = new Recorder();
        agent.Evaluate(Episode.Evaluation(0), report);
        return report;
    }

    /// <summary>A tilted ridge whose top wanders from episode to episode, on ground whose height varies far more than the ridge's.</summary>
    private sealed class Hill(int dimensions, double wander, int seed) : Arena
    {
        private double[] _settled = [];

        public int Seed => seed;

        public int RivalEpisodes { get; init; }

        public int Plays { get; private set; }

        public int Unsettled { get; private set; }

        public int? FirstCandidate { get; private set; }

        public List<Episode> Lessons { get; } = [];

        public override int Units => 1;

        public override int TrainingEpisodes => RivalEpisodes;

        public override IReadOnlyList<ControlRange> Ranges { get; } = [.. Enumerable.Repeat(new ControlRange(-9, 9, 0), dimensions)];

        public static double Top(int axis) => 1.7 - (0.55 * axis);

        public override void Settle(Controller controller, bool fromScratch) => _settled = Ask(controller);

        public override void Play(Episode episode, Controller controller, Recorder recorder)
        {
            var (point, random) = (Ask(controller), new RunContext(seed).Random("hill", episode));
            var off = point.Select((value, axis) => value - Top(axis) - (wander * random.Normal())).ToList();
            recorder.Add("score", (1000 * random.Normal()) - off.Sum(value => value * value) - (off.Sum() * off.Sum()));
            Plays += episode.IsTraining ? 1 : 0;
            Unsettled += point.SequenceEqual(_settled) ? 0 : 1;
            FirstCandidate ??= controller.IsLearning ? null : episode.Index;
            Lessons.AddRange(controller.IsLearning ? [episode] : []);
        }

        private double[] Ask(Controller controller)
        {
            var point = new double[dimensions];
            controller.Act([], point);
            return point;
        }
    }
}
