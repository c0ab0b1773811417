using RidePricing.Cities;
using RidePricing.Core.Trips;
using RidePricing.Trips;
using RidePricing.Trips.Roads;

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

    /// <param name="name">Of the figure.</param>
    /// <param name="roadFiles">In <c>../shared/roads</c>.</param>
    protected static IEnumerable<Figure> FitNewYork(string name, params string[] roadFiles)
    {
        var file = "../shared/trips/nyc-yellow-2015-12-01.csv.gz";
        string[] roads = [.. roadFiles.Select(road => $"../shared/roads/{road}")];
        if (roads.Prepend(file).FirstOrDefault(path => !File.Exists(path)) is { } absent)
        {
            return [Figure.Skipped(name, $"needs {absent}")];
        }

        var trips = TripImporter.Import([new(file, file)], new()).Trips;
        var network = roads is [] ? null : RoadImporter.Import(roads).Network;
        return Fit(name, StudySelection.Default(trips).ApplyInPlace(trips).WithRoads(network), mostSeconds: 60, mostMegabytes: 1000);
    }
}

internal sealed class CityFitBenchmark : CityFitSubject
{
    public override IEnumerable<Figure> Measure() => FitNewYork("the real New York day with no roads");
}

internal sealed class CityFitRoadsBenchmark : CityFitSubject
{
    public override IEnumerable<Figure> Measure() => FitNewYork("the real New York day with Manhattan's streets", "manhattan-2021.osm.pbf");
}

internal sealed class CityFitLargeBenchmark : CityFitSubject
{
    public override IEnumerable<Figure> Measure()
    {
        var town = GeneratedTown.Generate(new() { Nodes = TownPlan.MostNodes, Days = 2, TripsPerDay = 200_000 });
        return Fit("a generated town", town, mostSeconds: null, mostMegabytes: 2000);
    }
}
