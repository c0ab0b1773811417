using RidePricing.Core.Contracts;
using RidePricing.Markets.Competition;

namespace RidePricing.Benchmarks;

/// <summary>The simulator, a trained provider's decision, and how the time grows with the size of the market.</summary>
internal sealed class CompetitionBenchmark : Subject
{
    public override IEnumerable<Figure> Measure()
    {
        var scenario = new CompetitionScenario();
        var seconds = EpisodeSeconds(scenario);
        yield return Figure.Of("equilibrium episodes under CPS, with series", 1 / seconds, "a second");
        yield return Figure.AtMost("time for ten times the vehicles and requests", EpisodeSeconds(new() { Fleets = [800, 800, 800], Requests = 1500 }) / seconds, 12, "×");
        yield return Figure.AtMost("one MADQN price decision", DecisionSeconds(scenario) * 1e6, 2, "µs");
    }

    private static double EpisodeSeconds(CompetitionScenario scenario)
    {
        using var agent = new CompetitionAgent(PricingAlgorithm.Nash, scenario, new(), new RunContext(1));
        var (recorder, index) = (new Recorder(), 0);
        return CpuSecondsEach(() => agent.Evaluate(Episode.Evaluation(index++), recorder));
    }

    private static double DecisionSeconds(CompetitionScenario scenario)
    {
        using var pricer = new DqnPricer(scenario, new(), new Seats(0, 1), new RunContext(1));
        var auction = new Auction(1);
        auction.Open(1, 0.66, 4);
        auction.Enter(0, 2, 0.5);
        pricer.Begin(Episode.Evaluation(0));
        return CpuSecondsEach(() => pricer.Act(auction));
    }
}
