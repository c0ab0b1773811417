using RidePricing.Core.Trips;
using RidePricing.Trips.Columns;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Cleaning;

/// <summary>Notices trips that read well and still cannot be where or when they seem to be.</summary>
internal sealed class Plausibility
{
    private const int HoursPerDay = 24, SampledPlaces = 200, CentrePlaces = 10_000;

    /// <summary>Fewer trips do not show a day's rhythm.</summary>
    private const int FewestForRhythm = 100;

    private const int QuietHours = 3, FirstBusyHour = 8, LastBusyHour = 22;

    private readonly long[] _utcTrips = new long[HoursPerDay];
    private int _writtenHours;

    /// <summary>The median pickup.</summary>
    public static GeoPoint CentreOf(Trip[] trips)
    {
        var count = Math.Min(CentrePlaces, trips.Length);
        return Median([.. Enumerable.Range(0, count).Select(i => trips[(long)i * trips.Length / count].Pickup)]);
    }

    /// <exception cref="ImportQuestion">The first trips do not lie in the time zone that the user gave, or would lie there better if swapped.</exception>
    public static void CheckPlace(Table table, TableHead head, RowParser parser, ImportOptions options)
    {
        if (options is not { TimeZone: { } zone, Coordinates: null, PointOrder: null })
        {
            return;
        }

        List<GeoPoint> pickups = [];
        using var rows = table.Open();
        while (pickups.Count < SampledPlaces && rows.Read())
        {
            if (rows.Line > head.Line && parser.Read(rows, out var trip) == DropReason.None)
            {
                pickups.Add(trip.Pickup);
            }
        }

        if (pickups.Count == 0)
        {
            return;
        }

        var centre = Median(pickups);
        var swapped = new GeoPoint(centre.Longitude, centre.Latitude);
        var finding = $"The trips lie at {TimeZones.Describe(centre)}";
        if (parser.Places.CanBeSwapped && TimeZones.FitsBetter(zone, swapped, than: centre))
        {
            throw head.Ask("coordinates", $"{finding}. The time zone {zone} fits {TimeZones.Describe(swapped)} better. Are latitude and longitude swapped?");
        }

        if (!TimeZones.Fits(zone, centre))
        {
            throw head.Ask("coordinates",
                $"{finding}, which does not fit the time zone {zone}. Correct the one that is wrong, or confirm the coordinates as named.");
        }
    }

    public void Add(in RawTrip trip)
    {
        _writtenHours |= 1 << (int)((ulong)trip.Start.Seconds / 3600 % HoursPerDay);
        if (trip.Start.OffsetSeconds == 0)
        {
            _utcTrips[trip.StartSeconds / 3600 % HoursPerDay]++;
        }
    }

    public IEnumerable<ImportWarning> Warnings(GeoPoint centre, string? timeZone)
    {
        const int OneToTwelve = 0x1FFE, OneToFour = 0x1E, TenToTwelve = 0x1C00;

        // A file of one morning has such hours too, but none in the small hours.
        if ((_writtenHours & ~OneToTwelve) == 0 && (_writtenHours & OneToFour) != 0 && (_writtenHours & TenToTwelve) != 0)
        {
            yield return new("twelve-hour-clock",
                "Every hour is 1 to 12, so AM and PM may be lost, and afternoon trips read as night trips. Export the times with 24 hours.");
        }

        long From(int hour) => Enumerable.Range(hour, QuietHours).Sum(at => _utcTrips[at % HoursPerDay]);
        var quiet = Enumerable.Range(FirstBusyHour, LastBusyHour - QuietHours - FirstBusyHour + 2).MinBy(From);
        var night = Enumerable.Range(0, 5).Min(From);
        if (_utcTrips.Sum() >= FewestForRhythm && night > (1.5 * From(quiet)) + (3 * Math.Sqrt(night)))
        {
            yield return new("quiet-daytime",
                $"The times are marked as UTC, which puts the day's quietest hours at {quiet:00}:00 to {quiet + QuietHours:00}:00 in the city. "
                + "They may be local times in spite of their mark, or the time zone may be wrong.", "clock");
        }

        if (timeZone is not null && !TimeZones.Fits(timeZone, centre))
        {
            yield return new("place-misfit", $"The trips lie at {TimeZones.Describe(centre)}, which does not fit the time zone {timeZone}.", "timeZone");
        }
    }

    private static GeoPoint Median(List<GeoPoint> points) =>
        new(UsualExtent.Median(points.Select(point => point.Latitude)), UsualExtent.Median(points.Select(point => point.Longitude)));
}
