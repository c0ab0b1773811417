namespace RidePricing.Trips;

/// <summary>A small file of made-up trips that imports as it is, for users to fill with their own.</summary>
internal static class TripTemplate
{
    public const string FileName = "trips-template.csv";

    public const string Text = """
        pickup_time,dropoff_time,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,distance_km,fare
        2024-03-15 08:00:00,2024-03-15 08:10:00,40.7500,-73.9900,40.7700,-73.9800,3.1,12.50
        2024-03-15 08:04:30,2024-03-15 08:22:10,40.7280,-73.9990,40.7620,-73.9710,5.8,19.00
        2024-03-15 08:11:05,2024-03-15 08:18:45,40.7790,-73.9550,40.7650,-73.9660,2.3,9.75

        """;
}
