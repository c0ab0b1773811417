using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.Pooling;

/// <summary>Draws requests: uniform over the square, or those of a data set's trips that begin and end in it.</summary>
internal sealed class RequestSource(double areaMiles, TripSet? trips)
{
    private const double KmPerMile = 1.609344;
    private readonly TripPool<Request>? _pool = trips?.Derive((nameof(RequestSource), areaMiles), () => Cut(trips, areaMiles));

    public bool HasBothSides => _pool?.HasBothSides ?? true;

    public Request Draw(Episode episode, RandomSource random) => _pool?.For(episode) is { } side
        ? side[random.Next(side.Length)]
        : new(new(areaMiles * random.NextDouble(), areaMiles * random.NextDouble()), new(areaMiles * random.NextDouble(), areaMiles * random.NextDouble()));

    public Request[] Draw(Episode episode, RandomSource random, int count) => [.. Enumerable.Range(0, count).Select(_ => Draw(episode, random))];

    private static TripPool<Request> Cut(TripSet trips, double side)
    {
        Point InMiles(GeoPoint place) => trips.Area.ToKm(place) is var km ? new(km.X / KmPerMile, km.Y / KmPerMile) : default;
        bool IsInside(Point place) => place.X >= 0 && place.Y >= 0 && place.X <= side && place.Y <= side;
        var pickups = trips.Pool<Point>(trip => InMiles(trip.Pickup)).Training;
        double Median(Func<Point, double> coordinate) => pickups.Select(coordinate).Order().ElementAt(pickups.Length / 2);
        var corner = new Point(Median(place => place.X) - (side / 2), Median(place => place.Y) - (side / 2));
        return trips.Pool<Request>(trip => new Request(InMiles(trip.Pickup) - corner, InMiles(trip.Dropoff) - corner) is var request && IsInside(request.Origin) && IsInside(request.Destination) ? request : null);
    }
}
