using NodaTime;
using NodaTime.TimeZones;

namespace RidePricing.Trips.Values;

/// <summary>The IANA time zones, from a database that comes with the program: Windows and slim containers have none.</summary>
internal static class TimeZones
{
    private static readonly TzdbDateTimeZoneSource Source = TzdbDateTimeZoneSource.Default;
    private static readonly Dictionary<string, string> Ids = Source.GetIds().ToDictionary(id => id, StringComparer.OrdinalIgnoreCase);

    /// <summary>The zones of real places, and UTC.</summary>
    public static IEnumerable<string> Names => Source.ZoneLocations!.Select(place => place.ZoneId).Append("UTC").Order(StringComparer.Ordinal);

    /// <summary>By its IANA name in any case, or by Windows' name.</summary>
    public static DateTimeZone? Find(string name) =>
        (Ids.GetValueOrDefault(name) ?? Source.WindowsToTzdbIds.GetValueOrDefault(name)) is { } id ? DateTimeZoneProviders.Tzdb[id] : null;
}
