using RidePricing.Core.Contracts;
using RidePricing.Markets.Competition;

namespace RidePricing.Benchmarks;

/// <summary>One default MADQN run from a cold start, loading torch included.</summary>
internal sealed class MadqnBenchmark : Subject
{
    public override IEnumerable<Figure> Measure()
    {
        var settings = new DqnSettings();
        var seconds = CpuSeconds(() =>
        {
            using var agent = new CompetitionAgent(PricingAlgorithm.Dqn, new(), settings, new RunContext(1));
            TrainAndEvaluate(agent);
        });
        yield return Figure.AtMost($"one run of {settings.Episodes} episodes, processor time", seconds, 45, "s");
        yield return Figure.AtMost("its peak memory", PeakMegabytes, 500, "MB");
        yield return Figure.Of("training episodes", settings.Episodes / seconds, "a second");
    }
}
