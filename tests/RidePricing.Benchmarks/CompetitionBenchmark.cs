using RidePricing.Core.Contracts;
using RidePricing.Markets.Competition;

namespace RidePricing.Benchmarks;

internal sealed class CompetitionBenchmark() : MarketSubject("competition", "dqn", "nash")
{
    protected override (string Small, string TenTimes, string Of) Growth => ("", "fleets: [800, 800, 800], requests: 1500", "the requests and vehicles");

    protected override Targets Targets => new(RunSeconds: 45, Megabytes: 500, Growth: 12);

    protected override IEnumerable<Figure> MeasureMore() => [Figure.AtMost("one MADQN price decision", DecisionSeconds() * 1e6, 2, "µs")];

    private static double DecisionSeconds()
    {
        using var pricer = new DqnPricer(new(), new(), new Seats(0, 1), new RunContext(1));
        var auction = new Auction(1);
        auction.Open(1, 0.66, 4);
        auction.Enter(0, 2, 0.5);
        pricer.Begin(Episode.Evaluation(0), isLearning: false);
        return CpuSecondsEach(() => pricer.Act(auction));
    }
}
