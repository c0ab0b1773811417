using System.Diagnostics;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Markets;

namespace RidePricing.Benchmarks;

/// <summary>One sweep on one core and on two.</summary>
internal sealed class SweepBenchmark : Subject
{
    private const string Sweep = "{ market: competition, policies: [dqn], sweep: { scenario.cost: [0.4, 0.6] }, seeds: 5 }";

    public override IEnumerable<Figure> Measure()
    {
        Seconds(threads: 2);

        // In turns, so that both meet the same drift in the machine's speed.
        var turns = Enumerable.Range(0, 4).Select(_ => (One: Seconds(threads: 1), Two: Seconds(threads: 2))).ToList();
        yield return Figure.AtLeast("speed on two cores against one, by the clock", turns.Sum(turn => turn.One) / turns.Sum(turn => turn.Two), 1.8, "×");
    }

    private static double Seconds(int threads)
    {
        var clock = Stopwatch.StartNew();
        var results = new Batch(ExperimentReader.Read(Sweep, null, MarketCatalog.BuiltIn)).Run(threads);
        return results.Failures is [var failure, ..] ? throw new InvalidOperationException($"A run failed: {failure}") : clock.Elapsed.TotalSeconds;
    }
}
