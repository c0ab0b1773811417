using System.Numerics;
using RidePricing.Core.Settings;

namespace RidePricing.Core.Trips;

/// <summary>A trip as a market sees it: in kilometres from the area's south-western corner, and in seconds since a window opened.</summary>
internal readonly record struct LocalTrip(int Second, int Day, Vector2 Pickup, Vector2 Dropoff, float DurationSeconds, float DistanceKm, float Fare);

/// <summary>The trips of a data set that lie in its area and start within a daily window.</summary>
internal static class WindowTrips
{
    /// <param name="trips">The data set.</param>
    /// <param name="window">The time of day.</param>
    /// <param name="preferWeekdays">Leaves out weekends, unless that would leave training or evaluation with nothing.</param>
    public static TripPool<LocalTrip> Of(TripSet trips, TimeWindow window, bool preferWeekdays = false) => trips.Derive((window, preferWeekdays), () =>
    {
        var pool = trips.Pool<LocalTrip>(trip =>
            window.Contains(trip.SecondOfDay) && trips.Area.Contains(trip.Pickup) && trips.Area.Contains(trip.Dropoff)
            && !(preferWeekdays && trip.Start.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)
                ? new(window.SecondsSinceOpening(trip.SecondOfDay), trip.Day, trips.Area.ToKm(trip.Pickup), trips.Area.ToKm(trip.Dropoff), trip.DurationSeconds, trip.DistanceKm, trip.Fare)
                : null);
        return preferWeekdays && !pool.HasBothSides ? Of(trips, window) : pool;
    });

    /// <summary>Refuses a window in which training or evaluation would have no trips.</summary>
    public static IEnumerable<Problem> Check(TripSet? trips, TimeWindow window, string path) => trips is null || Of(trips, window).HasBothSides
        ? []
        : [new Problem(path, $"gives the time from {window}, in which the data set has too few trips for both training and evaluation. Choose another time.")];
}
