using NodaTime;
using NodaTime.TimeZones;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Values;

/// <summary>The IANA time zones and their cities, from a database that comes with the program: Windows and slim containers have none.</summary>
internal static class TimeZones
{
    /// <summary>Kashgar lies 4,200 km from Shanghai, on its clock; elsewhere a place lies nearer than this to some city with its clock.</summary>
    private const double WidestZoneKm = 2200, WidestChinaKm = 4500;

    /// <summary>Nearer than this to a zone's city, the swapped place may be a neighbour: Alexandria is Cairo swapped.</summary>
    private const double NeighbourKm = 500;

    private const double EarthRadiusKm = 6371;

    private static readonly TzdbDateTimeZoneSource Source = TzdbDateTimeZoneSource.Default;
    private static readonly Dictionary<string, string> Ids = Source.GetIds().ToDictionary(id => id, StringComparer.OrdinalIgnoreCase);
    private static readonly Instant[] Seasons = [Instant.FromUtc(2025, 1, 15, 0, 0), Instant.FromUtc(2025, 7, 15, 0, 0)];

    /// <summary>The zones of real places, and UTC.</summary>
    public static IEnumerable<string> Names => Cities.Select(city => city.ZoneId).Append("UTC").Order(StringComparer.Ordinal);

    private static IList<TzdbZoneLocation> Cities => Source.ZoneLocations!;

    /// <summary>By its IANA name in any case, or by Windows' name.</summary>
    public static DateTimeZone? Find(string name) =>
        (Ids.GetValueOrDefault(name) ?? Source.WindowsToTzdbIds.GetValueOrDefault(name)) is { } id ? DateTimeZoneProviders.Tzdb[id] : null;

    /// <summary>Whether a place could be on a zone's clock. Any could be on one that has no city, such as UTC.</summary>
    public static bool Fits(string zone, GeoPoint place) => CityOf(zone) is not { } own
        || (own.CountryCode == "CN" && Km(own, place) < WidestChinaKm)
        || Cities.Any(city => Km(city, place) < WidestZoneKm && Seasons.All(season => OffsetOf(city, season) == OffsetOf(own, season)));

    /// <summary>Whether a place fits a zone, and clearly better than another does.</summary>
    public static bool FitsBetter(string zone, GeoPoint place, GeoPoint than) => CityOf(zone) is { } own && Math.Abs(place.Latitude) <= 90 && Fits(zone, place)
        && (!Fits(zone, than) || Km(own, than) > Math.Max(NeighbourKm, 3 * Km(own, place)));

    /// <summary>Such as "36.74° N, 3.06° E, 5 km from Algiers (Algeria)".</summary>
    public static string Describe(GeoPoint place)
    {
        var nearest = Cities.MinBy(city => Km(city, place))!;
        return $"{Math.Abs(place.Latitude):0.00}° {(place.Latitude < 0 ? 'S' : 'N')}, {Math.Abs(place.Longitude):0.00}° {(place.Longitude < 0 ? 'W' : 'E')}, "
            + $"{Km(nearest, place):N0} km from {nearest.ZoneId.Split('/')[^1].Replace('_', ' ')} ({nearest.CountryName})";
    }

    private static Offset OffsetOf(TzdbZoneLocation city, Instant at) => DateTimeZoneProviders.Tzdb[city.ZoneId].GetUtcOffset(at);

    private static TzdbZoneLocation? CityOf(string zone) => Find(zone)?.Id is { } id
        ? Cities.FirstOrDefault(city => city.ZoneId == id) ?? Cities.FirstOrDefault(city => city.ZoneId == Source.CanonicalIdMap[id])
        : null;

    private static double Km(TzdbZoneLocation city, GeoPoint place)
    {
        var (from, to, east) = (double.DegreesToRadians(city.Latitude), double.DegreesToRadians(place.Latitude),
            double.DegreesToRadians(place.Longitude - city.Longitude));
        return EarthRadiusKm * Math.Acos(Math.Clamp((Math.Sin(from) * Math.Sin(to)) + (Math.Cos(from) * Math.Cos(to) * Math.Cos(east)), -1, 1));
    }
}
