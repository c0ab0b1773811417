using RidePricing.Cities.Fitting;
using RidePricing.Core.Trips;

namespace RidePricing.Cities;

/// <summary>Today's fares as a formula, in the trips' currency.</summary>
internal sealed record Tariff(double Base, double PerKm, double PerMinute)
{
    /// <summary>Of the median fare. Prices are divided by fares, so none may be zero.</summary>
    private const double LeastBaseShare = 0.02;
    private const int MostTrips = 20_000;

    public double Fare(double km, double seconds) => Base + (PerKm * km) + (PerMinute * seconds / 60);

    /// <summary>Fits the recorded fares. Where there are none, it gives back the rule by which they were estimated.</summary>
    public static Tariff Fit(Trip[] trips)
    {
        var priced = Array.FindAll(trips, trip => trip.Fare > 0);
        var recorded = Array.FindAll(priced, trip => trip.Records(Estimated.Fare));
        var whole = Array.FindAll(recorded, trip => trip.Records(Estimated.Duration | Estimated.Distance));
        var evidence = Sample.Thin(recorded.Length == 0 ? priced : 2 * whole.Length >= recorded.Length ? whole : recorded, MostTrips);
        if (evidence.Length == 0)
        {
            return new(1, 0, 0);
        }

        // An estimated duration only repeats the distance.
        var isTimed = evidence.Any(trip => trip.Records(Estimated.Duration));
        var plane = RobustPlane.Fit([.. evidence.Select(trip => (trip.DistanceKm, isTimed ? trip.DurationSeconds / 60.0 : 0, trip.Fare))], LeastBaseShare);
        return new(plane.Constant, plane.PerX, plane.PerY);
    }
}
