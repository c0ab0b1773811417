using System.Runtime.InteropServices;

namespace RidePricing.Core.Trips;

/// <summary>The values of a trip that its file did not give.</summary>
[Flags]
internal enum Estimated : byte
{
    None = 0,
    Duration = 1,
    Distance = 2,
    Fare = 4,

    /// <summary>The file gave zones, and the ends are points drawn inside them.</summary>
    Places = 8,
}

/// <summary>One cleaned trip. Stored data sets hold this exact layout, so a change needs a new format version.</summary>
/// <param name="StartSeconds">The city's wall-clock time, in seconds since 1970-01-01 00:00.</param>
/// <param name="Pickup">Where it began.</param>
/// <param name="Dropoff">Where it ended.</param>
/// <param name="DurationSeconds">How long it took.</param>
/// <param name="DistanceKm">How far it went by road.</param>
/// <param name="Fare">What it cost, in the file's currency.</param>
/// <param name="Estimated">Which of these were estimated.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Trip(uint StartSeconds, GeoPoint Pickup, GeoPoint Dropoff, float DurationSeconds, float DistanceKm, float Fare, Estimated Estimated = Estimated.None)
{
    public const int SecondsPerDay = 86_400;

    public DateTime Start => new(DateTime.UnixEpoch.Ticks + (StartSeconds * TimeSpan.TicksPerSecond), DateTimeKind.Unspecified);

    /// <summary>Days since 1970-01-01.</summary>
    public int Day => (int)(StartSeconds / SecondsPerDay);

    public int SecondOfDay => (int)(StartSeconds % SecondsPerDay);
}
