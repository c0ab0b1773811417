using RidePricing.Cities;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.City;

namespace RidePricing.Benchmarks;

/// <summary>Times whole episodes of <c>city</c>: drawing the requests, the warm-up, shifts and moves included.</summary>
internal abstract class CitySubject : Subject
{
    protected static double RequestsPerSecond(TripSet trips, CityScenario scenario)
    {
        var (run, episodes, requests) = (new CityArena(scenario, new(1, trips)), 0, 0.0);
        var seconds = CpuSecondsEach(() =>
        {
            var simulator = run.Open(Episode.Evaluation(episodes++)).Single();
            simulator.Play(default);
            requests += simulator.Requests.Length;
        });
        return requests / episodes / seconds;
    }

    /// <summary>The two sizes take turns, since the machine's speed drifts by more than the margin.</summary>
    protected static double Growth(TripSet trips, CityScenario scenario)
    {
        const int Turns = 9, Times = 10;
        CityArena small = new(scenario, new(1, trips)), large = new(scenario with { DemandScale = Times }, new(1, trips));
        double Seconds(CityArena arena, int episode) => CpuSeconds(() => arena.Open(Episode.Evaluation(episode)).Single().Play(default));
        return Enumerable.Range(0, Turns).Select(turn => Seconds(large, turn) / Enumerable.Range(0, Times).Average(episode => Seconds(small, episode))).Order().ElementAt(Turns / 2);
    }
}

internal sealed class CityBenchmark : CitySubject
{
    public override IEnumerable<Figure> Measure()
    {
        if (!NewYork.IsHere)
        {
            yield return Figure.Skipped("New York's evening", NewYork.Needs);
            yield break;
        }

        var trips = NewYork.Import(withStreets: true);
        var evening = new CityScenario { Window = new() { From = new(16, 0), To = new(20, 0) } };
        yield return Figure.Of("the real New York evening on Manhattan's streets: fit and calibration", CpuSeconds(() => Today.Of(trips, evening, null, default)), "s");
        yield return Figure.AtLeast("immediate dispatch", RequestsPerSecond(trips, evening), 1_000_000, "requests/s");
        yield return Figure.AtLeast("batches", RequestsPerSecond(trips, evening with { Dispatch = DispatchRule.Batch }), 100_000, "requests/s");
        yield return Figure.AtLeast("pooled, four seats", RequestsPerSecond(trips, evening with { Seats = 4 }), 100_000, "requests/s");
        yield return Figure.Of("three platforms under `cps`", RequestsPerSecond(trips, evening with { Platforms = [1, 1, 1], Scheme = PriceScheme.Cps }), "requests/s");
        yield return Figure.AtMost("peak memory", PeakMegabytes, 1000, "MB");
        yield return Figure.AtMost("time for ten times the requests and vehicles", Growth(trips, evening), 12, "×");
    }
}

internal sealed class CityLargeBenchmark : CitySubject
{
    public override IEnumerable<Figure> Measure()
    {
        var trips = GeneratedTown.Generate(new() { Nodes = TownPlan.MostNodes, Days = 2, TripsPerDay = 200_000 });
        yield return Figure.Of("a generated town of 100,000 nodes: fit and calibration", CpuSeconds(() => Today.Of(trips, new(), null, default)), "s");
        yield return Figure.Of("immediate dispatch", RequestsPerSecond(trips, new()), "requests/s");
        yield return Figure.AtMost("peak memory", PeakMegabytes, 2000, "MB");
    }
}
