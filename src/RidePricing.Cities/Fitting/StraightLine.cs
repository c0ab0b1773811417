using RidePricing.Core.Trips;

namespace RidePricing.Cities.Fitting;

/// <summary>The baseline that needs no network: the straight line, at the median speed of the hour's training trips and with their median detour.</summary>
internal sealed class StraightLine
{
    private const int FewestPerHour = 20;
    private const double UsualSecondsPerKm = 180, UsualDetour = 1.3;

    private readonly double[] _secondsPerKm;
    private readonly double _detour;
    private readonly Tariff _tariff;

    public StraightLine(Trip[] training, Tariff tariff)
    {
        var moving = Array.FindAll(training, trip => Km(trip) > 0);
        var timed = Array.FindAll(moving, trip => trip.Records(Estimated.Duration));
        var bySlot = timed.ToLookup(SlotOf, trip => trip.DurationSeconds / Km(trip));
        var overall = MedianOr(UsualSecondsPerKm, 1, bySlot.SelectMany(paces => paces));
        _secondsPerKm = [.. Enumerable.Range(0, Periods.Slots).Select(slot => MedianOr(overall, FewestPerHour, bySlot[slot]))];
        _detour = MedianOr(UsualDetour, 1, moving.Where(trip => trip.Records(Estimated.Distance)).Select(trip => trip.DistanceKm / Km(trip)));
        _tariff = tariff;
    }

    public Prediction Predict(Trip trip)
    {
        var (seconds, km) = (_secondsPerKm[SlotOf(trip)] * Km(trip), _detour * Km(trip));
        return new(seconds, km, _tariff.Fare(km, seconds));
    }

    private static double Km(Trip trip) => trip.Pickup.DistanceKm(trip.Dropoff);

    private static int SlotOf(Trip trip) => trip.Start.Hour + (Periods.IsWeekend(trip.Start) ? Periods.Hours : 0);

    private static double MedianOr(double otherwise, int fewest, IEnumerable<double> values) => values.Count() >= fewest ? Sample.Median(values) : otherwise;
}
