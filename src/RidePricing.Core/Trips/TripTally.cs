using RidePricing.Core.Settings;

namespace RidePricing.Core.Trips;

/// <summary>Counts and sums over the trips of a data set that lie in its area and start within a daily window.</summary>
internal sealed class TripTally
{
    /// <summary>A day with fewer trips than this share of the busiest is too thin to stand for a day.</summary>
    private const double FullDayShare = 0.1;

    private readonly int[] _perMinute = new int[DayProfile.Minutes];
    private readonly double _fares, _km;
    private readonly int _priced;

    private TripTally(TripSet trips, TimeWindow window, bool isWeekdaysOnly)
    {
        IsWeekdaysOnly = isWeekdaysOnly;
        var (days, perTrainingDay) = (new HashSet<int>(), new Dictionary<int, int>());
        for (var index = 0; index < trips.Trips.Length; index++)
        {
            var trip = trips.Trips[index];
            if (!WindowTrips.Includes(trips, trip, window, isWeekdaysOnly))
            {
                continue;
            }

            var isHeldOut = trips.IsForEvaluation(index);
            (Count, HeldOut) = (Count + 1, HeldOut + (isHeldOut ? 1 : 0));
            _perMinute[trip.SecondOfDay / 60]++;
            days.Add(trip.Day);
            EstimatedFares += (trip.Estimated & Estimated.Fare) != 0 ? 1 : 0;
            EstimatedDurations += (trip.Estimated & Estimated.Duration) != 0 ? 1 : 0;
            EstimatedDistances += (trip.Estimated & Estimated.Distance) != 0 ? 1 : 0;
            EstimatedPlaces += (trip.Estimated & Estimated.Places) != 0 ? 1 : 0;
            if (!isHeldOut || !trips.IsSplitByDay)
            {
                perTrainingDay[trip.Day] = perTrainingDay.GetValueOrDefault(trip.Day) + 1;
            }

            if (!isHeldOut && (trip.Estimated & Estimated.Fare) == 0)
            {
                (_fares, _km, _priced) = (_fares + trip.Fare, _km + trip.DistanceKm, _priced + 1);
            }
        }

        var enough = FullDayShare * perTrainingDay.Values.DefaultIfEmpty().Max();
        (Days, PerDay) = (days.Count, perTrainingDay.Values.Where(count => count >= enough).DefaultIfEmpty().Average());
    }

    public static TimeWindow WholeDay { get; } = new();

    public int Count { get; }

    public int HeldOut { get; }

    public int Training => Count - HeldOut;

    public bool HasBothSides => Training > 0 && HeldOut > 0;

    public bool IsWeekdaysOnly { get; }

    public int Days { get; }

    /// <summary>The trips of a mean training day or, where one day is split in halves, of that day.</summary>
    public double PerDay { get; }

    public int EstimatedFares { get; }

    public int EstimatedDurations { get; }

    public int EstimatedDistances { get; }

    public int EstimatedPlaces { get; }

    /// <summary>Whether training trips record fares and distances. The means below are of those trips.</summary>
    public bool HasFares => _fares > 0 && _km > 0;

    public double MeanFare => _fares / _priced;

    public double FarePerKm => _fares / _km;

    public DayProfile Profile => new(_perMinute);

    /// <summary>The arguments are those of <see cref="WindowTrips.Of"/>.</summary>
    public static TripTally Of(TripSet trips, TimeWindow window, bool preferWeekdays = false)
    {
        var tally = trips.Derive((window, preferWeekdays), () => new TripTally(trips, window, preferWeekdays));
        return preferWeekdays && !tally.HasBothSides ? Of(trips, window) : tally;
    }
}
