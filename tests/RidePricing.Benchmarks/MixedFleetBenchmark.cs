namespace RidePricing.Benchmarks;

internal sealed class MixedFleetBenchmark : Subject
{
    public override IEnumerable<Figure> Measure()
    {
        yield return Figure.AtMost("a default MACF-1 run", RunSeconds("mixed-fleet", "", "macf-1"), 300, "s");
        yield return Figure.AtMost("its peak memory", PeakMegabytes, 2000, "MB");
        var episode = EpisodeSeconds("mixed-fleet", "", "stay");
        yield return Figure.AtMost("an episode under stay", 1000 * episode, 30, "ms");
        yield return Figure.AtMost("an episode with both sides' networks", 1000 * EpisodeSeconds("mixed-fleet", "", "macf-1"), 500, "ms");
        var larger = EpisodeSeconds("mixed-fleet", "requests: 900000, drivers: 30000, autonomous: 30000", "stay");
        yield return Figure.AtMost("time for ten times the requests and vehicles", larger / episode, 12, "×");
    }
}
