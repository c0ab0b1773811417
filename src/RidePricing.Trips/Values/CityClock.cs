using System.Collections.Concurrent;
using NodaTime;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Values;

/// <summary>Turns the times of a file into the city's wall-clock times. With no zone, the written clock is the city's.</summary>
internal sealed class CityClock(DateTimeZone? zone)
{
    /// <summary>1990-01-01. Earlier dates are the zero of some clock, not trips.</summary>
    private const long EarliestSeconds = 631_152_000;

    /// <summary>2100-01-01.</summary>
    private const long LatestSeconds = 4_102_444_800;

    private const int Unknown = 0;
    private const int Changing = 1;

    private static readonly ConcurrentDictionary<string, CityClock> Shared = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Per day, the offset from UTC plus one day, so that it never collides with the two markers.</summary>
    private readonly int[] _offsets = new int[zone is null ? 0 : (LatestSeconds / Trip.SecondsPerDay) + 1];

    /// <summary>Files share a zone's clock, since it holds a table of all days. Any thread would write the same into that.</summary>
    public static CityClock Of(string? zone) => zone is null ? new(null) : Shared.GetOrAdd(zone, name => new(TimeZones.Find(name)));

    public static bool IsInRange(Stamp stamp) => stamp.Seconds is >= EarliestSeconds and < LatestSeconds;

    public uint WallSeconds(Stamp stamp)
    {
        if (zone is null || stamp.OffsetSeconds is not { } written)
        {
            return (uint)stamp.Seconds;
        }

        var utc = stamp.Seconds - written;
        return (uint)(utc + (SteadyOffset(stamp.Seconds) ?? OffsetAt(utc)));
    }

    /// <summary>The time that passed between two stamps, over a change of the clocks too.</summary>
    public long SecondsBetween(Stamp start, Stamp end)
    {
        if (start.OffsetSeconds is { } startOffset && end.OffsetSeconds is { } endOffset)
        {
            return end.Seconds - endOffset - (start.Seconds - startOffset);
        }

        long from = WallSeconds(start), to = WallSeconds(end);
        return zone is null || SteadyOffset(start.Seconds) is not null ? to - from : SecondsAcrossChange(from, to);
    }

    /// <summary>The hour that autumn repeats has two readings; the trip takes the shortest that runs forwards.</summary>
    private long SecondsAcrossChange(long from, long to) =>
        Instants(from).SelectMany(start => Instants(to), (start, end) => end - start).Where(seconds => seconds >= 0).DefaultIfEmpty(to - from).Min();

    private IEnumerable<long> Instants(long wall) =>
        new[] { wall - OffsetAt(wall - Trip.SecondsPerDay), wall - OffsetAt(wall + Trip.SecondsPerDay) }.Where(utc => utc + OffsetAt(utc) == wall);

    /// <summary>The offset, unless the clocks change within a day of this one.</summary>
    private int? SteadyOffset(long seconds)
    {
        var day = seconds / Trip.SecondsPerDay;
        if (_offsets[day] == Unknown)
        {
            var offset = OffsetAt((day - 1) * Trip.SecondsPerDay);
            _offsets[day] = offset == OffsetAt((day + 2) * Trip.SecondsPerDay) ? offset + Trip.SecondsPerDay : Changing;
        }

        return _offsets[day] == Changing ? null : _offsets[day] - Trip.SecondsPerDay;
    }

    private int OffsetAt(long utcSeconds) => zone!.GetUtcOffset(Instant.FromUnixTimeSeconds(utcSeconds)).Seconds;
}
