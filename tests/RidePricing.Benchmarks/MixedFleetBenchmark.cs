namespace RidePricing.Benchmarks;

internal sealed class MixedFleetBenchmark() : MarketSubject("mixed-fleet", "macf-1", "stay")
{
    protected override (string Small, string TenTimes, string Of) Growth => ("", "requests: 900000, drivers: 30000, autonomous: 30000", "the requests and vehicles");

    protected override Targets Targets => new(RunSeconds: 300, Megabytes: 2000, EpisodeMilliseconds: 30, Growth: 12);

    protected override IEnumerable<Figure> MeasureMore() => [Figure.AtMost("an episode with both sides' networks", 1000 * EpisodeSeconds("", "macf-1"), 500, "ms")];
}
