using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.Competition;

/// <summary>A ride between two cells of the grid.</summary>
internal readonly record struct Request(byte Origin, byte Destination, float DistanceKm);

/// <summary>Draws requests and start positions, from a data set or else from synthetic demand.</summary>
internal sealed class RequestSource(TripSet? trips)
{
    private const double MeanDistanceKm = 4;
    private const double DistanceSigma = 0.5;
    private readonly TripPool<Request>? _pool = trips is null ? null : PoolOf(trips);

    public static IEnumerable<Problem> Check(TripSet? trips) => trips is null || PoolOf(trips).HasBothSides
        ? []
        : [new Problem("", "The data set has too few trips that start in its study area and have a distance: training and evaluation need at least one each.")];

    public Request Draw(Episode episode, RandomSource random) => _pool?.Draw(episode, random)
        ?? new((byte)random.Next(Fleet.Cells), (byte)random.Next(Fleet.Cells), (float)random.LogNormal(MeanDistanceKm, DistanceSigma));

    /// <summary>With a data set, a vehicle starts where some trip ended.</summary>
    public int DrawStart(Episode episode, RandomSource random) => _pool is null ? random.Next(Fleet.Cells) : Draw(episode, random).Destination;

    public static TripPool<Request> PoolOf(TripSet trips)
    {
        byte CellOf(GeoPoint place) => (byte)trips.Area.SquareOf(place, Fleet.Side, Fleet.Side);
        return trips.Derive(nameof(RequestSource), () => trips.Pool<Request>(trip =>
            trip.DistanceKm > 0 && trips.Area.Contains(trip.Pickup) ? new Request(CellOf(trip.Pickup), CellOf(trip.Dropoff), trip.DistanceKm) : null));
    }
}
