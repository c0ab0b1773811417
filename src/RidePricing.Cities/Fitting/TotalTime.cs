using RidePricing.Cities.Routing;

namespace RidePricing.Cities.Fitting;

/// <summary>
/// A robust fit of logarithms finds the typical trip, which is quicker than the mean one, and would flatter a fleet.
/// So each hour's factor is scaled until the training trips' times add up.
/// </summary>
internal sealed class TotalTime(double constantSeconds, double[] factors)
{
    /// <summary>As if so much more driving had been seen: in each hour with the week's correction, and in the week with none.</summary>
    private const double HourPriorSeconds = 50_000, WeekPriorSeconds = 5000;

    /// <summary>A meter that was left running counts as so many times the expected duration.</summary>
    private const double MostTimesExpected = 10;

    private readonly double[] _recorded = new double[Periods.Slots], _routed = new double[Periods.Slots];

    /// <summary>Takes one period's trips, with its table.</summary>
    public void Add(Observation[] trips, RouteTable table)
    {
        foreach (var trip in trips.Where(trip => trip.Seconds > 0))
        {
            var driving = factors[trip.Slot] * table.Seconds(trip.From, trip.To);
            _routed[trip.Slot] += driving;
            _recorded[trip.Slot] += Math.Clamp(trip.Seconds - constantSeconds, 0, MostTimesExpected * (constantSeconds + driving));
        }
    }

    public double[] CorrectedFactors()
    {
        var overall = (_recorded.Sum() + WeekPriorSeconds) / (_routed.Sum() + WeekPriorSeconds);
        return [.. factors.Select((factor, slot) => factor * (_recorded[slot] + (overall * HourPriorSeconds)) / (_routed[slot] + HourPriorSeconds))];
    }
}
