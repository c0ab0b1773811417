using System.Runtime.InteropServices;
using RidePricing.Core.Trips;

namespace RidePricing.Trips;

/// <summary>Where and when a data set's trips are, strays aside. Built on medians, which hold in a file of ten trips too.</summary>
internal static class UsualExtent
{
    public static readonly DateOnly Epoch = new(1970, 1, 1);

    private const int SampledTrips = 100_000;
    private const double CityRadiusKm = 30;
    private const double CityRadiusInMedians = 5;
    private const double AirportRadiusKm = 100;
    private const double AirportShare = 0.001;
    private const double SquaresPerDegree = 25;
    private const double EdgeShare = 0.0002;
    private const double MarginDegrees = 0.002;
    private const int StrayGapDays = 7;
    private const double StrayShare = 0.01;

    public static GeoArea Area(ReadOnlySpan<Trip> trips)
    {
        if (trips.IsEmpty)
        {
            return new() { South = -90, North = 90, West = -180, East = 180 };
        }

        List<GeoPoint> points = [];
        for (var i = 0; i < trips.Length; i += 1 + (trips.Length / SampledTrips))
        {
            points.AddRange(trips[i].Pickup, trips[i].Dropoff);
        }

        var centre = new GeoPoint(Median(points.Select(point => point.Latitude)), Median(points.Select(point => point.Longitude)));
        var radiusKm = Math.Max(CityRadiusKm, CityRadiusInMedians * Median(points.Select(centre.DistanceKm)));

        // An airport lies far out as strays do, but many trips share it.
        var perSquare = points.CountBy(SquareOf).ToDictionary();
        var busy = Math.Max(5, points.Count * AirportShare);
        var usual = points.FindAll(point => centre.DistanceKm(point) <= (perSquare[SquareOf(point)] >= busy ? Math.Max(radiusKm, AirportRadiusKm) : radiusKm));
        var (south, north) = Edges(usual.Select(point => point.Latitude), 90);
        var (west, east) = Edges(usual.Select(point => point.Longitude), 180);
        return new() { South = south, North = north, West = west, East = east };
    }

    public static (DateOnly First, DateOnly Last) Days(ReadOnlySpan<Trip> trips)
    {
        Dictionary<int, int> perDay = [];
        foreach (var trip in trips)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(perDay, trip.Day, out _)++;
        }

        // A few trips on the eve of a busy month are strays, however near.
        var thin = perDay.Values.Max() * StrayShare;
        int[] days = [.. perDay.Keys.Where(day => perDay[day] >= thin).Order()];
        int[] gaps = [.. days.Zip(days.Skip(1), (day, next) => next - day)];
        var longGap = gaps.Length < 5 ? StrayGapDays : Math.Max(StrayGapDays, 10 * Median(gaps));
        List<List<int>> stretches = [[days[0]]];
        for (var i = 1; i < days.Length; i++)
        {
            if (gaps[i - 1] > longGap)
            {
                stretches.Add([]);
            }

            stretches[^1].Add(days[i]);
        }

        var largest = stretches.Max(stretch => stretch.Sum(day => perDay[day]));
        var few = Math.Max(largest * StrayShare, Math.Min(3, largest / 4));
        stretches.RemoveAll(stretch => stretch.Sum(day => perDay[day]) <= few);
        return (Epoch.AddDays(stretches[0][0]), Epoch.AddDays(stretches[^1][^1]));
    }

    /// <summary>The lower median.</summary>
    public static T Median<T>(IEnumerable<T> values)
    {
        T[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted[(sorted.Length - 1) / 2];
    }

    private static (int, int) SquareOf(GeoPoint point) => ((int)Math.Floor(point.Latitude * SquaresPerDegree), (int)Math.Floor(point.Longitude * SquaresPerDegree));

    private static (double Low, double High) Edges(IEnumerable<float> degrees, double limit)
    {
        float[] sorted = [.. degrees];
        Array.Sort(sorted);
        var outside = (int)(sorted.Length * EdgeShare);
        return (Math.Max(-limit, Math.Round(sorted[outside] - MarginDegrees, 3)), Math.Min(limit, Math.Round(sorted[^(outside + 1)] + MarginDegrees, 3)));
    }
}
