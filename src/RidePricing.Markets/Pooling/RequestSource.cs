using System.Numerics;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.Pooling;

/// <summary>Draws requests: uniform over the square, or those of a data set's trips that begin and end in it.</summary>
internal sealed class RequestSource(double areaMiles, TripSet? trips)
{
    public const double KmPerMile = 1.609344;
    private readonly TripPool<Request>? _pool = trips is null ? null : PoolOf(trips, areaMiles);

    public static TripPool<Request> PoolOf(TripSet trips, double areaMiles) => trips.Derive((nameof(RequestSource), areaMiles), () => Cut(trips, areaMiles));

    /// <summary>For each trip, the side of the smallest square that holds it.</summary>
    public static TripPool<float> SidesNeeded(TripSet trips) => trips.Derive(nameof(SidesNeeded), () =>
    {
        var centre = MedianPickup(trips);
        double Reach(GeoPoint place) => InMiles(trips, place) - centre is var offset ? Math.Max(Math.Abs(offset.X), Math.Abs(offset.Y)) : 0;
        return trips.Pool<float>(trip => (float)(2 * Math.Max(Reach(trip.Pickup), Reach(trip.Dropoff))));
    });

    public Request Draw(Episode episode, RandomSource random) => _pool?.Draw(episode, random)
        ?? new(new(areaMiles * random.NextDouble(), areaMiles * random.NextDouble()), new(areaMiles * random.NextDouble(), areaMiles * random.NextDouble()));

    public Request[] Draw(Episode episode, RandomSource random, int count) => [.. Enumerable.Range(0, count).Select(_ => Draw(episode, random))];

    /// <summary>Where the square's south-western corner lies in the data set's area.</summary>
    public static Vector2 CornerKm(TripSet trips, double side) =>
        Corner(trips, side) is var corner ? new((float)(corner.X * KmPerMile), (float)(corner.Y * KmPerMile)) : default;

    private static Point Corner(TripSet trips, double side) => MedianPickup(trips) - new Point(side / 2, side / 2);

    private static Point InMiles(TripSet trips, GeoPoint place) => trips.Area.ToKm(place) is var km ? new(km.X / KmPerMile, km.Y / KmPerMile) : default;

    private static Point MedianPickup(TripSet trips)
    {
        var pickups = trips.Pool<Point>(trip => InMiles(trips, trip.Pickup)).Training;
        double Median(Func<Point, double> coordinate) => pickups.Select(coordinate).Order().ElementAt(pickups.Length / 2);
        return new(Median(place => place.X), Median(place => place.Y));
    }

    private static TripPool<Request> Cut(TripSet trips, double side)
    {
        bool IsInside(Point place) => place.X >= 0 && place.Y >= 0 && place.X <= side && place.Y <= side;
        var corner = Corner(trips, side);
        return trips.Pool<Request>(trip => new Request(InMiles(trips, trip.Pickup) - corner, InMiles(trips, trip.Dropoff) - corner) is var request
            && IsInside(request.Origin) && IsInside(request.Destination) ? request : null);
    }
}
