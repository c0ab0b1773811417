using System.Numerics;
using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.MixedFleet;

/// <summary>A made-up day of trips: a long dense core, thinner districts beside it, and two distant airports.</summary>
internal static class SyntheticTrips
{
    private const int TripsPerSide = 150_000;
    private const double AirportShare = 0.035;
    private static readonly Vector2 Axis = Vector2.Normalize(new(0.45f, 1)), Across = new(Axis.Y, -Axis.X);
    private static readonly Vector2[] Airports = [new(9, 2.5f), new(16, -11)];

    public static TripPool<LocalTrip> Draw(int windowSeconds) => new(Side("training", windowSeconds), Side("evaluation", windowSeconds));

    private static LocalTrip[] Side(string name, int windowSeconds)
    {
        var random = new RandomSource(0, $"synthetic city {name}");
        return [.. Enumerable.Range(0, TripsPerSide).Select(_ => Trip(random, windowSeconds))];
    }

    private static LocalTrip Trip(RandomSource random, int windowSeconds)
    {
        Vector2 Near(Vector2 centre, double alongKm, double acrossKm) => centre + ((float)(alongKm * random.Normal()) * Axis) + ((float)(acrossKm * random.Normal()) * Across);
        Vector2 Airport() => Near(Airports[random.Next(2)], 0.25, 0.25);
        Vector2 Core() => Near(Vector2.Zero, 2.7, 0.75);

        // Demand grows by half over the window, and more trips end in the outer districts than start there.
        var time = (Math.Sqrt(1 + (1.25 * random.NextDouble())) - 1) / 0.5;
        var kind = random.NextDouble();
        var pickup = kind < AirportShare ? Airport() : kind < 0.08 ? Near(2 * Across, 5, 2.5) : Core();
        var goal = random.NextDouble();
        var dropoff = kind < AirportShare ? Core() : goal < AirportShare / 2 ? Airport() : goal < 0.13 ? Near(2.5f * Across, 5, 3) : Vector2.Lerp(pickup, Core(), 0.7f);
        var km = 0.3 + Vector2.Sum(Vector2.Abs(dropoff - pickup));
        var minutes = (2 + (4 * Math.Pow(km, 0.8))) * random.LogNormal(1, 0.25);
        return new((int)(time * windowSeconds), 0, pickup, dropoff, (float)(60 * minutes), (float)km, (float)(2.5 + (1.55 * km) + (0.25 * minutes)));
    }
}
