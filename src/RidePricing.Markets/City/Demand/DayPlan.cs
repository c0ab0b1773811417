using System.Runtime.InteropServices;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.City.Demand;

/// <summary>The trips, by their index in the data set, that make one simulated day. Each stands for so many.</summary>
internal sealed record PlannedDay(bool IsWeekend, List<int> Trips, int InWindow, double Weight);

/// <summary>Which trips make the days that training and evaluation play. It needs no network, so it is quick.</summary>
internal sealed class DayPlan
{
    private const int DefaultHours = 4;

    /// <summary>A day whose window holds less than this share of the busiest one's trips is a stray date, or was cut short.</summary>
    private const double FullShare = 0.1;

    /// <summary>With fewer trips than this in the busiest day's window, single days say little, and are laid over each other.</summary>
    private const int TripsOfOwnDay = 20;

    private DayPlan(TripSet trips, TimeWindow? window, DemandSource demand)
    {
        (Clock, IsInSample) = (new(window ?? BusiestHours(trips)), demand == DemandSource.Replay);
        var days = new SortedDictionary<(bool IsHeldOut, int Day), List<int>>();
        var (key, current) = ((false, -1), new List<int>());
        for (var index = 0; index < trips.Trips.Length; index++)
        {
            var own = (!IsInSample && trips.IsForEvaluation(index), trips.Trips[index].Day);
            if (own != key && !days.TryGetValue(key = own, out current))
            {
                days[key] = current = [];
            }

            current.Add(index);
        }

        var weight = trips.IsSplitByDay || IsInSample ? 1 : 2;
        var sides = days.ToLookup(day => day.Key.IsHeldOut, day => new PlannedDay(IsWeekend(trips, day.Value), day.Value, InWindow(trips, day.Value), weight));
        var busiest = sides.SelectMany(side => side).Max(day => day.InWindow);
        AreDaysOverlaid = !IsInSample && trips.IsSplitByDay && busiest < TripsOfOwnDay;
        Training = Playable([.. sides[false]], busiest);
        Evaluation = IsInSample ? Training : Playable([.. sides[true]], busiest);
    }

    public Clock Clock { get; }

    public bool IsInSample { get; }

    /// <summary>Each side is one day, made of all its days, and doubled as half a day is.</summary>
    public bool AreDaysOverlaid { get; }

    public PlannedDay[] Training { get; }

    public PlannedDay[] Evaluation { get; }

    public static DayPlan Of(TripSet trips, CityScenario scenario) =>
        trips.Derive((scenario.Window, scenario.Demand), () => new DayPlan(trips, scenario.Window, scenario.Demand));

    /// <summary>Of equally busy stretches, the earliest that does not run past midnight.</summary>
    private static TimeWindow BusiestHours(TripSet trips)
    {
        var perHour = new int[Clock.HoursPerDay];
        foreach (var trip in trips.Trips)
        {
            perHour[trip.SecondOfDay / Clock.SecondsPerHour]++;
        }

        var first = Enumerable.Range(0, Clock.HoursPerDay).MaxBy(from => Enumerable.Range(from, DefaultHours).Sum(hour => perHour[hour % Clock.HoursPerDay]));
        return new() { From = new(first, 0), To = new((first + DefaultHours) % Clock.HoursPerDay, 0) };
    }

    private static bool IsWeekend(TripSet trips, List<int> day) => trips.Trips[day[0]].Start.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    private int InWindow(TripSet trips, List<int> day)
    {
        var count = 0;
        foreach (var index in CollectionsMarshal.AsSpan(day))
        {
            count += Clock.Window.Contains(trips.Trips[index].SecondOfDay) ? 1 : 0;
        }

        return count;
    }

    private PlannedDay[] Playable(PlannedDay[] days, int busiest)
    {
        PlannedDay[] played = AreDaysOverlaid ? [new(false, [.. days.SelectMany(day => day.Trips)], days.Sum(day => day.InWindow), 2)] : days;
        return [.. played.Where(day => day.InWindow > 0 && (IsInSample || day.InWindow >= FullShare * busiest))];
    }
}
