using RidePricing.Core.Contracts;

namespace RidePricing.Benchmarks;

/// <summary>The general learner with its defaults, from a cold start to the end of 20 evaluation episodes.</summary>
internal sealed class PpoBenchmark : Subject
{
    public override IEnumerable<Figure> Measure()
    {
        yield return Figure.AtMost("a run in `competition`", RunSeconds("competition"), 120, "s");
        yield return Figure.AtMost("a run in `surge`", RunSeconds("surge"), 120, "s");
        yield return Figure.Of("peak memory", PeakMegabytes, "MB");
    }

    private static double RunSeconds(string market) => CpuSeconds(() =>
    {
        using var agent = Setup.Agent(market, "", "ppo");
        for (var index = 0; index < agent.TrainingEpisodes; index++)
        {
            agent.Train(Episode.Training(index), new Recorder(wantsSeries: false));
        }

        for (var index = 0; index < 20; index++)
        {
            agent.Evaluate(Episode.Evaluation(index), new Recorder());
        }
    });
}
