using System.Numerics;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Cleaning;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columns;

/// <summary>Makes as many trips of a row as its count says, spread evenly over the row's period.</summary>
internal sealed class RowCounts
{
    /// <summary>Starts on a finer grid are more likely those of single trips.</summary>
    private const int ShortestUsualPeriod = 300;

    private const int MostStarts = 1 << 20;

    private readonly int _column;
    private readonly DecimalMark _mark;
    private readonly long _periodSeconds;

    /// <exception cref="InputException">It is unclear whether the column counts trips or how long a period is, or the trips pass the limit.</exception>
    public RowCounts(Table table, TableHead head, TripTimes times, ImportOptions options)
    {
        (_column, _mark) = (head[Role.Count], Notation.MarkOf(head, Role.Count, options));
        var (starts, lengths, areAllSingle) = Survey(table, head, times);
        if (areAllSingle && options.PeriodMinutes is null)
        {
            return;
        }

        var name = Wording.Quote(head.NameOf(Role.Count));
        var grid = (long)starts.Aggregate((BigInteger)Trip.SecondsPerDay, (divisor, start) => BigInteger.GreatestCommonDivisor(divisor, start));
        var step = starts.Zip(starts.Skip(1), (one, next) => next - one).DefaultIfEmpty().Min();

        // A period may also end on its last second or minute.
        var closed = lengths.Count == 1 && lengths.Single() is var length && (step == 0 || length <= step) ? (long)Math.Ceiling(length / 300) * 300 : 0;
        closed = closed >= ShortestUsualPeriod && grid % closed == 0 ? closed : 0;
        var hasPeriods = grid >= ShortestUsualPeriod && (closed > 0 || lengths.Count == 0);
        if (!hasPeriods && options is { Columns.Count: null, PeriodMinutes: null })
        {
            throw head.Ask("columns.count",
                $"{name} seems to count trips, but the times are those of single trips. Name it if a row stands for that many, or leave it unread.");
        }

        _periodSeconds = options.PeriodMinutes is { } minutes ? minutes * 60L : closed > 0 ? closed : grid < 60 ? 0 : step == grid ? grid
            : throw head.Ask("periodMinutes", $"{name} counts the trips of a period. How many minutes is one? The times do not tell.");
        if (closed > 0 || (lengths.Count == 1 && Math.Abs(lengths.Single() - _periodSeconds) <= 1))
        {
            times.IgnoreEnds();
        }

        head.Note($"Each row makes as many trips as {name} says{(_periodSeconds > 0 ? $", spread evenly over {Wording.Count(_periodSeconds / 60, "minute")} from its start" : "")}.");
        foreach (var role in ((Role[])[Role.Duration, Role.Distance, Role.Fare]).Where(role => head.Has(role) && TableHead.Given(options.Columns, role) is null))
        {
            if (ColumnNames.Squash(head.NameOf(role)).Contains("total", StringComparison.Ordinal))
            {
                head.Warn("count-totals", $"{Wording.Quote(head.NameOf(role))} is read as each trip's {TableHead.WordsFor(role)}, but may be the row's sum.", TableHead.PathOf(role));
            }
        }
    }

    /// <summary>Reads the count of a row that has been read. A fraction is a chance of one more trip.</summary>
    public DropReason Read(IRowSource row, ref RawTrip trip)
    {
        if (!NumberText.TryRead(row[_column], _mark, out var count) || count < 0)
        {
            return DropReason.UnreadableNumber;
        }

        trip.Count = count > 0 ? (int)Math.Min(count + (double.IsInteger(count) ? 0 : Chance(trip, 1)), ImportLimits.Trips + 1) : 0;
        return trip.Count == 0 ? DropReason.ZeroCount : DropReason.None;
    }

    /// <summary>One of a row's trips. Rows are offset by their own values, so that their trips do not all start together.</summary>
    public RawTrip Copy(in RawTrip row, int index) =>
        row with { StartSeconds = row.StartSeconds + (uint)((index + Chance(row, 2)) * _periodSeconds / row.Count), Copy = index };

    private static double Chance(in RawTrip trip, ulong salt) =>
        (RandomSource.Mix(RandomSource.Mix(RandomSource.Mix(trip.StartSeconds + (salt << 32)) ^ Bits(trip.Pickup)) ^ Bits(trip.Dropoff)) >> 32) / (double)(1L << 32);

    private static ulong Bits(GeoPoint point) => ((ulong)BitConverter.SingleToUInt32Bits(point.Latitude) << 32) | BitConverter.SingleToUInt32Bits(point.Longitude);

    private (SortedSet<long> Starts, HashSet<double> Lengths, bool AreAllSingle) Survey(Table table, TableHead head, TripTimes times)
    {
        (SortedSet<long> Starts, HashSet<double> Lengths, bool AreAllSingle) found = ([], [], true);
        var total = 0.0;
        using var rows = table.Open();
        while (rows.Read())
        {
            RawTrip trip = default;
            if (rows.Line > head.Line && times.Read(rows, ref trip) == DropReason.None && NumberText.TryRead(rows[_column], _mark, out var count) && count >= 0)
            {
                found.AreAllSingle &= count == 1;
                total += count;
                _ = found.Starts.Count < MostStarts && found.Starts.Add(trip.StartSeconds);
                _ = found.Lengths.Count < 2 && trip.ElapsedSeconds > 0 && found.Lengths.Add(trip.ElapsedSeconds);
            }
        }

        return total <= ImportLimits.Trips ? found : throw head.Ask(
            "columns.count", $"The counts in {Wording.Quote(head.NameOf(Role.Count))} pass the limit of {ImportLimits.Trips:N0} trips. Import a shorter period, or leave them unread.");
    }
}
