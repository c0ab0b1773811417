using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Markets;

namespace RidePricing.Tests.Support;

/// <summary>Two markets whose score is the number of road nodes that a run was given: <c>driving</c> uses roads, and <c>flying</c> does not.</summary>
internal static class RoadToy
{
    public static MarketCatalog Catalog { get; } = new([Describe("driving", usesRoads: true), Describe("flying", usesRoads: false)]);

    private static Market Describe(string name, bool usesRoads) => new()
    {
        Name = name,
        Title = name,
        Paper = "None",
        UsesRoads = usesRoads,
        ScenarioType = typeof(ToyMarket.ToyScenario),
        Metrics = [new("nodes", "Nodes", "", "The nodes of the run's roads")],
        LearningCurves = [],
        Algorithms = [new Algorithm<ToyMarket.ToyScenario, NoSettings>("count", "Counts nodes", (_, _, run) => new NodeCounter(run))],
    };

    private sealed class NodeCounter(RunContext run) : Agent
    {
        private int _learned;

        public override void Evaluate(Episode episode, Recorder recorder) => recorder.Add("nodes", run.Trips?.Roads?.Nodes.Length ?? 0);

        // A policy to keep, so that it can be evaluated elsewhere.
        public override void PersistPolicy(Checkpoint checkpoint) => checkpoint.Sync("learned", ref _learned);
    }
}
