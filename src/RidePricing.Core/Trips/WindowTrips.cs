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
            Includes(trips, trip, window, preferWeekdays)
                ? new(window.SecondsSinceOpening(trip.SecondOfDay), trip.Day, trips.Area.ToKm(trip.Pickup), trips.Area.ToKm(trip.Dropoff), trip.DurationSeconds, trip.DistanceKm, trip.Fare)
                : null);
        return preferWeekdays && !pool.HasBothSides ? Of(trips, window) : pool;
    });

    public static bool Includes(TripSet trips, in Trip trip, TimeWindow window, bool isWeekdaysOnly) =>
        window.Contains(trip.SecondOfDay) && trips.Area.Contains(trip.Pickup) && trips.Area.Contains(trip.Dropoff)
        && !(isWeekdaysOnly && trip.Start.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday);

    /// <summary>The busiest window of at most this length or, where that leaves training or evaluation without trips, one that holds them all.</summary>
    public static TimeWindow Best(TripSet trips, int seconds)
    {
        var profile = TripTally.Of(trips, TripTally.WholeDay).Profile;
        var busiest = profile.Busiest(seconds / 60);
        return TripTally.Of(trips, busiest).HasBothSides ? busiest : profile.Busiest(DayProfile.Minutes);
    }

    /// <summary>Refuses a window in which training or evaluation would have no trips, and names one that has.</summary>
    /// <param name="trips">The data set, if any.</param>
    /// <param name="window">The time of day.</param>
    /// <param name="path">The setting that gives it.</param>
    /// <param name="settingsFor">The scenario's settings for a window, where they are not the window itself.</param>
    public static IEnumerable<Problem> Check(TripSet? trips, TimeWindow window, string path, Func<TimeWindow, string>? settingsFor = null)
    {
        if (trips is null || TripTally.Of(trips, window) is not { HasBothSides: false } inside)
        {
            return [];
        }

        var (all, best) = (TripTally.Of(trips, TripTally.WholeDay), Best(trips, window.LengthSeconds));
        var settings = settingsFor?.Invoke(best) ?? $"{path}: {{ from: \"{best.From:HH:mm}\", to: \"{best.To:HH:mm}\" }}";
        var advice = all.HasBothSides
            ? $"Its trips lie in {all.Profile.Span()}. Set {settings}, or leave it out and set fitToData: true."
            : "No other time has enough either: widen the study area or the days.";
        return [new(path, $"gives the time from {window}, in which the data set has too few trips ({inside.Count:N0}) for both training and evaluation. {advice}")];
    }
}
