using RidePricing.Core.Trips;

namespace RidePricing.Cities.Fitting;

/// <summary>Which hours share a table of routes. A slot is an hour of a weekday (0 to 23) or of the weekend (24 to 47).</summary>
internal sealed class Periods
{
    public const int Hours = 24, Slots = 2 * Hours;
    private const long MostBytes = 1_000_000_000;
    private const int FewestTripsForOwnDays = 50;

    /// <summary>
    /// The hours at which periods begin, the finest plan first. The last period runs past midnight.
    /// A weekend with none shares the weekdays' periods.
    /// </summary>
    private static readonly (int[] Weekday, int[] Weekend)[] Plans =
    [
        ([0, 6, 8, 11, 15, 19, 22], [3, 10, 20]),
        ([7, 11, 15, 20], [10, 21]),
        ([7, 14, 20], [0]),
        ([7, 20], []),
        ([0], []),
    ];

    private readonly int[] _periodOfSlot;
    private readonly bool _tellsWeekendsApart;

    private Periods(int[] weekday, int[] weekend, bool tellsWeekendsApart)
    {
        static int Within(int[] starts, int hour) => (starts.Count(start => start <= hour) + starts.Length - 1) % starts.Length;
        (Count, _tellsWeekendsApart) = (weekday.Length + weekend.Length, tellsWeekendsApart);
        _periodOfSlot =
        [
            .. Enumerable.Range(0, Slots)
                .Select(slot => slot < Hours || weekend.Length == 0 ? Within(weekday, slot % Hours) : weekday.Length + Within(weekend, slot % Hours)),
        ];
    }

    /// <summary>One table for the whole week.</summary>
    public static Periods Single { get; } = new([0], [], tellsWeekendsApart: false);

    public int Count { get; }

    /// <summary>As many periods as the memory allows, with weekends apart where the trips show both kinds of day.</summary>
    public static Periods For(Trip[] trips, long tableBytes)
    {
        var onWeekends = trips.Count(trip => IsWeekend(trip.Start));
        var hasBoth = Math.Min(onWeekends, trips.Length - onWeekends) >= FewestTripsForOwnDays;
        return Plans.Select(plan => new Periods(plan.Weekday, hasBoth ? plan.Weekend : [], hasBoth))
            .First(periods => periods.Count == 1 || periods.Count * tableBytes <= MostBytes);
    }

    public static bool IsWeekend(DateTime time) => time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    public int SlotOf(int hourOfDay, bool isWeekend) => (hourOfDay % Hours) + (isWeekend && _tellsWeekendsApart ? Hours : 0);

    public int SlotOf(DateTime time) => SlotOf(time.Hour, IsWeekend(time));

    public int PeriodOf(int slot) => _periodOfSlot[slot];
}
