using RidePricing.Core.Contracts;

namespace RidePricing.Benchmarks;

/// <summary>An epoch of each learner, with a platform that learns too, and how it grows with the town.</summary>
internal sealed class SubsidyBenchmark : Subject
{
    public override IEnumerable<Figure> Measure()
    {
        yield return Figure.Of("a default RAC run with subsidies", RunSeconds("subsidy", "subsidyRate: 8, serviceWeight: 40000", "rac"), "s");
        yield return Figure.Of("episodes of the mean-field flow, with their exploitability", 1 / EpisodeSeconds("subsidy", "", "random"), "a second");
        yield return Figure.AtMost("a RAC epoch, 100 drivers", EpochMilliseconds("", "rac"), 20, "ms");
        yield return Figure.AtMost("a RAC epoch, 100 whole drivers", EpochMilliseconds("dynamics: agents", "rac"), 20, "ms");
        yield return Figure.AtMost("a MAC epoch, 100 drivers", EpochMilliseconds("dynamics: agents", "mac"), 300, "ms");
        yield return Figure.AtMost("a RAC epoch at ten times the zones, edges and pairs (20 to 200)", EpochMilliseconds(Ring(200), "rac") / EpochMilliseconds(Ring(20), "rac"), 15, "×");
        yield return Figure.Of("peak memory", PeakMegabytes, "MB");
    }

    private static double EpochMilliseconds(string scenario, string algorithm)
    {
        using var agent = Setup.Agent("subsidy", $"subsidyRate: 8, serviceWeight: 40000, {scenario}", algorithm);
        var epoch = 0;
        return 1000 * CpuSecondsEach(() => agent.Train(Episode.Training(epoch++ % agent.TrainingEpisodes), new Recorder(wantsSeries: false)));
    }

    private static string Ring(int zones)
    {
        string Each(Func<int, string> item) => string.Join(", ", Enumerable.Range(0, zones).Select(item));
        var edges = Each(zone => $"{{ from: {zone}, to: {(zone + 1) % zones} }}");
        var demand = Each(zone => $"{{ from: {zone}, to: {(zone + 3) % zones}, passengers: {zone % 4} }}");
        return $"drivers: {10 * zones}, town: {{ zones: [{Each(zone => $"{zone}")}], edges: [{edges}], demand: [{demand}] }}";
    }
}
