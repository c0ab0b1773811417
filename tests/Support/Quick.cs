using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Markets;

namespace RidePricing.Tests.Support;

/// <summary>Runs a built-in market from a few lines of YAML, as a user would.</summary>
internal static class Quick
{
    public static Experiment Read(string yaml, TripSet? trips = null) => ExperimentReader.Read(yaml, null, MarketCatalog.BuiltIn).On(trips, null);

    public static string Refusal(string yaml, TripSet? trips = null) => Assert.Throws<InputException>(() => Read(yaml, trips)).Message;

    public static IReadOnlyList<CellResults> Run(string yaml, TripSet? trips = null)
    {
        var results = new Batch(Read(yaml, trips), trips).Run(threads: 2);
        Assert.Empty(results.Failures);
        return results.Cells;
    }

    public static double Mean(this CellResults cell, string metric) => cell.Metrics[metric].Estimate.Mean;

    /// <summary>A Tuesday of trips within and between two clusters that lie 8 km apart.</summary>
    public static TripSet TwoClusters(int count = 6000)
    {
        var random = new RandomSource(1, "two clusters");
        GeoPoint Place() => new((float)random.Uniform(40.70, 40.72), (float)(random.Uniform(-74.00, -73.98) + (random.Next(4) == 0 ? 0.1 : 0)));
        var midnight = (uint)(new DateTime(2024, 1, 2) - DateTime.UnixEpoch).TotalSeconds;
        var trips = Enumerable.Range(0, count).Select(index =>
        {
            var (pickup, dropoff) = (Place(), Place());
            var km = (float)(0.2 + (1.3 * pickup.DistanceKm(dropoff)));
            return new Trip(midnight + (uint)((12 * 3600) + (9L * 3600 * index / count)), pickup, dropoff, 150 * km, km, 3 + (2 * km));
        });
        return new(trips.ToArray(), new GeoArea { South = 40.69, North = 40.73, West = -74.01, East = -73.87 });
    }
}
