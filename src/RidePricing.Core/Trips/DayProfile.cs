using RidePricing.Core.Settings;

namespace RidePricing.Core.Trips;

/// <summary>How many trips start in each minute of the day. The day is a ring, so any stretch may run past midnight.</summary>
internal sealed class DayProfile(int[] perMinute)
{
    public const int Minutes = 1440;
    private const int Quarter = 15;

    /// <summary>The shortest stretch with all the trips, from the minute of the first to that of the last.</summary>
    public TimeWindow Span()
    {
        var (from, length) = LongestGap(Array.FindIndex(perMinute, count => count > 0), Minutes);
        return length == 0 ? Stretch(0, Minutes - 1) : Stretch(from + length, Minutes - length - 1);
    }

    /// <summary>The stretch of at most this length with the most trips. It opens on a quarter of an hour, and has no empty quarter at either end.</summary>
    public TimeWindow Busiest(int minutes)
    {
        // Of equal stretches, one that opens with trips and then the earliest.
        var from = Enumerable.Range(0, Minutes / Quarter).Select(quarter => quarter * Quarter)
            .MaxBy(start => (Within(start, minutes), Within(start, Quarter) > 0));
        var kept = (minutes + Quarter - 1) / Quarter * Quarter;
        while (kept > Quarter && Within(from + kept - Quarter, Quarter) == 0)
        {
            kept -= Quarter;
        }

        return Stretch(from, Math.Min(kept, minutes));
    }

    /// <summary>The longest part of a window in which no trip starts, cut to whole five minutes; null when there is none.</summary>
    public TimeWindow? LongestGap(TimeWindow window)
    {
        var (from, length) = LongestGap((int)window.From.ToTimeSpan().TotalMinutes, window.LengthSeconds / 60);
        var (first, last) = ((from + 4) / 5 * 5, (from + length) / 5 * 5);
        return last > first ? Stretch(first, last - first) : null;
    }

    private static TimeWindow Stretch(int from, int minutes) =>
        new() { From = TimeOnly.MinValue.AddMinutes(from), To = TimeOnly.MinValue.AddMinutes(from + minutes) };

    private (int From, int Length) LongestGap(int from, int minutes)
    {
        var (longest, run) = ((From: from, Length: 0), 0);
        for (var minute = Math.Max(0, from); minute < from + minutes; minute++)
        {
            run = perMinute[minute % Minutes] == 0 ? run + 1 : 0;
            longest = run > longest.Length ? (minute + 1 - run, run) : longest;
        }

        return longest;
    }

    private long Within(int from, int minutes) => Enumerable.Range(from, minutes).Sum(minute => (long)perMinute[minute % Minutes]);
}
