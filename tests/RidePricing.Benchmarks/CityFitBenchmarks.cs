using RidePricing.Cities;
using RidePricing.Core.Trips;

namespace RidePricing.Benchmarks;

/// <summary>Fits a city and then builds all its tables, as a run over the whole day would.</summary>
internal abstract class CityFitSubject : Subject
{
    protected static IEnumerable<Figure> Fit(string name, TripSet trips, double? mostSeconds, double mostMegabytes)
    {
        GC.Collect();
        CityModel model = null!;
        var seconds = CpuSeconds(() =>
        {
            model = CityModel.Of(trips, TravelTimes.Fitted, null, default);
            for (var hour = 0; hour < 24; hour++)
            {
                model.PaceAt(hour, isWeekend: false);
            }
        });
        yield return Figure.AtMost($"{name}: {trips.Trips.Length:N0} trips, {model.Graph.NodeCount:N0} nodes", seconds, mostSeconds, "s");
        yield return Figure.AtMost("its peak memory", PeakMegabytes, mostMegabytes, "MB");
    }

    protected static IEnumerable<Figure> FitNewYork(string name, bool withStreets = false) => NewYork.IsHere
        ? Fit(name, NewYork.Import(withStreets), mostSeconds: 60, mostMegabytes: 1000)
        : [Figure.Skipped(name, NewYork.Needs)];
}

internal sealed class CityFitBenchmark : CityFitSubject
{
    public override IEnumerable<Figure> Measure() => FitNewYork("the real New York day with no roads");
}

internal sealed class CityFitRoadsBenchmark : CityFitSubject
{
    public override IEnumerable<Figure> Measure() => FitNewYork("the real New York day with Manhattan's streets", withStreets: true);
}

internal sealed class CityFitLargeBenchmark : CityFitSubject
{
    public override IEnumerable<Figure> Measure()
    {
        var town = GeneratedTown.Generate(new() { Nodes = TownPlan.MostNodes, Days = 2, TripsPerDay = 200_000 });
        return Fit("a generated town", town, mostSeconds: null, mostMegabytes: 2000);
    }
}
