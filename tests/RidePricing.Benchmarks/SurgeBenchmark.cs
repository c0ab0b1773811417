namespace RidePricing.Benchmarks;

internal sealed class SurgeBenchmark() : MarketSubject("surge", "ddpg", "fixed")
{
    private const string TenTimes = "requests: 312830, vehicles: 10000";

    protected override (string Small, string TenTimes, string Of) Growth => ("", TenTimes, "the requests and vehicles, in the same regions");

    protected override Targets Targets => new(RunSeconds: 120, Megabytes: 1000, EpisodeMilliseconds: 30, Growth: 25);

    protected override string Rule => "{ algorithm: fixed, price: 4.8 }";

    protected override IEnumerable<Figure> MeasureMore() =>
        [Figure.Of("the same in ten times the regions", EpisodeSeconds($"{TenTimes}, regions: [16, 10]", Rule) / EpisodeSeconds("", Rule), "×")];
}
