using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Markets;

namespace RidePricing.Tests.Support;

/// <summary>A market whose results are known in closed form: score = level + bonus + episodes trained + noise · seed.</summary>
internal static class ToyMarket
{
    public static MarketCatalog Catalog { get; } = new(
    [
        new Market
        {
            Name = "toy",
            Title = "Toy",
            Paper = "None",
            ScenarioType = typeof(ToyScenario),
            Metrics = [new("score", "Score", "points", "The closed form", Better.Higher)],
            Series = [new("ramp", "Ramp", "points", "The level times the step")],
            LearningCurves = ["score"],
            Algorithms =
            [
                new Algorithm<ToyScenario, NoSettings>("plain", "Learns nothing", (scenario, _, run) => new ToyAgent(scenario, new() { Episodes = 0 }, run)),
                new Algorithm<ToyScenario, ToySettings>("counter", "Counts its episodes", (scenario, settings, run) => new ToyAgent(scenario, settings, run))
                {
                    Shape = (scenario, _) => $"size {scenario.Size}",
                },
            ],
        },
    ]);

    public static Experiment Read(string yaml) => ExperimentReader.Read("market: toy\n" + yaml, "toy.yaml", Catalog);

    public static ExperimentResults Run(string yaml) => new Batch(Read(yaml)).Run(threads: 2);

    internal sealed record ToyScenario
    {
        [Setting("The base of the score", -100, 100)]
        public double Level { get; init; } = 1;

        [Setting("What training is tied to", 1, 10)]
        public int Size { get; init; } = 1;

        [Setting("A range that nothing reads", 0, 10)]
        public NumberRange Band { get; init; } = new() { Min = 2, Max = 5 };
    }

    internal sealed record ToySettings
    {
        [Setting("Training episodes", 0, 1_000_000)]
        public int Episodes { get; init; } = 3;

        [Setting("Added to the score", -100, 100)]
        public double Bonus { get; init; }

        [Setting("Added to the score per unit of seed", -100, 100)]
        public double Noise { get; init; }

        [Setting("How long an episode takes", 0, 1000)]
        public int PauseMilliseconds { get; init; }

        [Setting("The seed whose training diverges")]
        public int? DivergingSeed { get; init; }
    }

    private sealed class ToyAgent(ToyScenario scenario, ToySettings settings, RunContext run) : Agent
    {
        private int _trained;

        public override int TrainingEpisodes => settings.Episodes;

        public override void Train(Episode episode, Recorder recorder)
        {
            Thread.Sleep(settings.PauseMilliseconds);
            recorder.Add("score", run.Seed == settings.DivergingSeed ? throw new DivergedException() : ++_trained);
        }

        public override void Evaluate(Episode episode, Recorder recorder)
        {
            recorder.Add("score", scenario.Level + settings.Bonus + _trained + (settings.Noise * run.Seed));
            for (var step = 0; step < 5; step++)
            {
                recorder.Series("ramp", new(5)).Add(step, scenario.Level * (step + 1));
            }
        }

        public override void PersistPolicy(Checkpoint checkpoint)
        {
            if (settings.Episodes > 0)
            {
                checkpoint.Sync("trained", ref _trained);
            }
        }
    }
}
