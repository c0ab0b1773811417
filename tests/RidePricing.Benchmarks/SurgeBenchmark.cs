namespace RidePricing.Benchmarks;

internal sealed class SurgeBenchmark : Subject
{
    private const string TenTimes = "requests: 312830, vehicles: 10000";

    public override IEnumerable<Figure> Measure()
    {
        yield return Figure.AtMost("a default MRDP run", RunSeconds("surge", "", "ddpg"), 120, "s");
        yield return Figure.AtMost("its peak memory", PeakMegabytes, 1000, "MB");
        var episode = AtFixedPrice("");
        yield return Figure.AtMost("an episode at a fixed price", 1000 * episode, 30, "ms");
        yield return Figure.Of("time for ten times the requests and vehicles, in the same regions", AtFixedPrice(TenTimes) / episode, "×");
        yield return Figure.Of("the same in ten times the regions", AtFixedPrice($"{TenTimes}, regions: [16, 10]") / episode, "×");
    }

    private static double AtFixedPrice(string scenario) => EpisodeSeconds("surge", scenario, "{ algorithm: fixed, price: 4.8 }");
}
