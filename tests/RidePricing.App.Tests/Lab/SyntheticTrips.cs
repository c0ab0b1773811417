namespace RidePricing.App.Tests.Lab;

internal static class SyntheticTrips
{
    /// <summary>A file of good trips, and after them one row with a negative fare.</summary>
    public static string Csv(int trips) => string.Join('\n', Enumerable.Range(0, trips + 1)
        .Select(i => $"{new DateTime(2024, 3, 5, 8, 0, 0).AddSeconds(i % 36_000):yyyy-MM-dd HH:mm:ss},{40.7 + (i % 17 * 0.001):0.000},{-74 + (i % 13 * 0.001):0.000},40.730,-73.980,600,4,{(i < trips ? 12 : -5)}")
        .Prepend("pickup_time,pickup_lat,pickup_lng,dropoff_lat,dropoff_lng,duration_seconds,distance_km,fare"));
}
