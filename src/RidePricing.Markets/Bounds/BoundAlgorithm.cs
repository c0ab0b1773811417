using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Markets.Costs;

namespace RidePricing.Markets.Bounds;

internal sealed record BoundSettings
{
    [Setting("The steps of the search in each episode. Any number gives a true bound, and more give a tighter one", 1, 10_000)]
    public int Iterations { get; init; } = 300;
}

/// <summary>Makes a market's <c>bound</c> from its relaxation.</summary>
internal static class BoundAlgorithm
{
    /// <summary>Twenty times the default mixed fleet.</summary>
    private const double MaxOptions = 1e7;

    /// <param name="metric">What is bounded.</param>
    /// <param name="optionsIn">The ways to serve a request and the idle moves in a scenario, at most.</param>
    /// <param name="open">Gives a run's episodes as relaxations.</param>
    public static Algorithm On<TScenario>(Metric metric, Func<TScenario, double> optionsIn, Func<TScenario, RunContext, Func<Episode, Relaxation>> open) =>
        new Algorithm<TScenario, BoundSettings>(
            "bound",
            $"No policy, but a ceiling on {metric.Name} that knows each episode in advance. Results show every policy as a share of it",
            (scenario, settings, run) => new BoundAgent(metric, open(scenario, run), settings.Iterations, run))
        {
            Bounds = metric,
            Rules = (scenario, _) => optionsIn(scenario) is > MaxOptions and var options
                ? [new Problem("algorithm", $"is \"bound\", which would weigh {options:N0} rides and moves here, past its limit of {MaxOptions:N0}. "
                    + "Take fewer requests or a shorter window.")]
                : [],
        };

    /// <summary>Each iteration weighs every option once.</summary>
    public static Workload CostOf(Workload market, BoundSettings settings, double options) => market with
    {
        EpisodeSeconds = market.EpisodeSeconds + (options * (100 + (settings.Iterations * 10)) * UnitCosts.Nanosecond),
        Bytes = market.Bytes + (options * 60),
    };

    private sealed class BoundAgent(Metric metric, Func<Episode, Relaxation> relax, int iterations, RunContext run) : Agent
    {
        public override void Evaluate(Episode episode, Recorder recorder) =>
            recorder.Add(metric.Name, DualDescent.LowestBound(relax(episode), iterations, run));
    }
}
