using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Cities.Fitting;

/// <summary>Bounded, repeatable samples of trips.</summary>
internal static class Sample
{
    /// <summary>Whether the file gave all these values.</summary>
    public static bool Records(this Trip trip, Estimated values) => (trip.Estimated & values) == 0;

    /// <summary>One side of the split, or about <paramref name="most"/> of its trips.</summary>
    public static Trip[] Side(TripSet trips, bool isForEvaluation, int most)
    {
        var side = Enumerable.Range(0, trips.Trips.Length).Where(index => trips.IsForEvaluation(index) == isForEvaluation);
        return [.. Draw(side, (double)most / side.Count()).Select(index => trips.Trips[index])];
    }

    public static T[] Thin<T>(T[] items, int most) => items.Length <= most ? items : [.. Draw(items, (double)most / items.Length)];

    /// <summary>NaN when there are no values.</summary>
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted.Length == 0 ? double.NaN : (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    private static IEnumerable<T> Draw<T>(IEnumerable<T> items, double share)
    {
        var random = new RandomSource(0, "sample");
        return items.Where(_ => random.NextDouble() < share);
    }
}
