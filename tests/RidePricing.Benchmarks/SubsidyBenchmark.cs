using RidePricing.Core.Contracts;

namespace RidePricing.Benchmarks;

/// <summary>Subsidies are on, so that the platform learns too.</summary>
internal sealed class SubsidyBenchmark() : MarketSubject("subsidy", "rac", "random")
{
    protected override string Scenario => "subsidyRate: 8, serviceWeight: 40000";

    protected override (string Small, string TenTimes, string Of) Growth => (Ring(20), Ring(200), "the zones, edges and pairs (20 to 200)");

    protected override IEnumerable<Figure> MeasureMore()
    {
        yield return Figure.AtMost("a RAC epoch, 100 drivers", EpochMilliseconds("", "rac"), 20, "ms");
        yield return Figure.AtMost("a RAC epoch, 100 whole drivers", EpochMilliseconds("dynamics: agents", "rac"), 20, "ms");
        yield return Figure.AtMost("a MAC epoch, 100 drivers", EpochMilliseconds("dynamics: agents", "mac"), 300, "ms");
        yield return Figure.AtMost("a RAC epoch in the town of ten times the size", EpochMilliseconds(Ring(200), "rac") / EpochMilliseconds(Ring(20), "rac"), 15, "×");
    }

    private static string Ring(int zones)
    {
        string Each(Func<int, string> item) => string.Join(", ", Enumerable.Range(0, zones).Select(item));
        var edges = Each(zone => $"{{ from: {zone}, to: {(zone + 1) % zones} }}");
        var demand = Each(zone => $"{{ from: {zone}, to: {(zone + 3) % zones}, passengers: {zone % 4} }}");
        return $"drivers: {10 * zones}, town: {{ zones: [{Each(zone => $"{zone}")}], edges: [{edges}], demand: [{demand}] }}";
    }

    private double EpochMilliseconds(string scenario, string algorithm)
    {
        using var agent = NewAgent($"{Scenario}, {scenario}", algorithm);
        var epoch = 0;
        return 1000 * CpuSecondsEach(() => agent.Train(Episode.Training(epoch++ % agent.TrainingEpisodes), new Recorder(wantsSeries: false)));
    }
}
