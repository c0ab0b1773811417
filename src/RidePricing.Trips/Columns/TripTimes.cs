using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Cleaning;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columns;

/// <summary>Reads when a table's trips were requested, began and ended.</summary>
internal sealed class TripTimes
{
    /// <summary>A Wednesday on which no country changes its clocks.</summary>
    public static readonly DateOnly DefaultDay = new(2025, 1, 15);

    private readonly int _start, _date, _request;
    private readonly CityClock _clock;
    private readonly TimeCount? _count;
    private readonly long? _zero;

    /// <summary>The midnight of times that have no date, where the table gives none.</summary>
    private readonly long? _day;
    private readonly bool _isUtc, _isLocal;
    private int _end;

    /// <exception cref="InputException">There is no start time, or it is ambiguous.</exception>
    public TripTimes(Table table, TableHead head, ImportOptions options)
    {
        if (!head.Has(Role.Start))
        {
            throw head.AskForColumn(Role.Start, "The file has no column for the start time.");
        }

        var name = Wording.Quote(head.NameOf(Role.Start));
        var count = TimeForms.CountOf(table, head, options);
        var starts = head.Sample.Select(row => row.Time(head[Role.Start])).OfType<Stamp>().ToList();
        if (count is null && starts.Count > 0 && starts.TrueForAll(start => !start.HasTime))
        {
            throw head.AskForColumn(Role.Start, $"The column {name} holds dates with no time of day.");
        }

        (_start, _end, _request, _count) = (head[Role.Start], head[Role.End], head[Role.Request], count);
        _zero = count is null ? TimeForms.ZeroOf(head) : null;
        var hasOwnDates = count == TimeCount.SpreadsheetDays && starts.Exists(CityClock.IsInRange);
        _date = hasOwnDates ? -1 : head[Role.Date];
        Order = Notation.OrderOf(table, head, _date >= 0 ? _date : _start, options);
        if (count is { } counted)
        {
            head.Note($"{name} is read as {Wording.Kebab(counted).Replace('-', ' ')}{(hasOwnDates ? "" : " from midnight")}.");
        }

        if (_date < 0 && !hasOwnDates && (count is not null || _zero is not null || starts.Count(start => !start.HasDate) > starts.Count / 2))
        {
            _day = DayFor(head, options);
        }

        TimeZone = options.TimeZone ?? head.Layout?.TimeZone;
        _clock = CityClock.Of(TimeZone);
        _isLocal = options.Clock == WrittenClock.Local;
        _isUtc = options.Clock == WrittenClock.Utc || ColumnNames.Squash(head.NameOf(Role.Start)).EndsWith("utc", StringComparison.Ordinal);
        CheckClock(table, head, options);
    }

    public DateOrder? Order { get; }

    public string? TimeZone { get; }

    public IEnumerable<Role> Roles => _date >= 0 ? [Role.Start, Role.End, Role.Date] : [Role.Start, Role.End];

    /// <summary>For a table whose end column closes a period and no ride.</summary>
    public void IgnoreEnds() => _end = -1;

    public DropReason Read(IRowSource row, ref RawTrip trip)
    {
        var text = row[_start];
        if (!TryRead(text, out var start))
        {
            return FieldText.IsMissing(text) ? DropReason.NoStartTime : DropReason.UnreadableTime;
        }

        trip.Midnight = Midnight(start);
        if (!start.HasDate)
        {
            if ((_day ?? DateOf(row)) is not { } midnight)
            {
                return DropReason.UnreadableTime;
            }

            (trip.Midnight, start) = (midnight, start with { Seconds = midnight + start.Seconds });
        }

        if (!CityClock.IsInRange(start))
        {
            return DropReason.DateOutOfRange;
        }

        (trip.Start, trip.StartSeconds, trip.ElapsedSeconds) = (start, _clock.WallSeconds(start), double.NaN);
        text = row[_end];
        if (!TryRead(text, out var end))
        {
            return FieldText.IsMissing(text) ? DropReason.None : DropReason.UnreadableTime;
        }

        end = Beside(trip, end, Trip.SecondsPerDay);
        if (!CityClock.IsInRange(end))
        {
            return DropReason.DateOutOfRange;
        }

        trip.ElapsedSeconds = _clock.SecondsBetween(start, end);
        return DropReason.None;
    }

    /// <summary>The seconds from the request to the start of a trip that has been read; NaN when the row does not say.</summary>
    public double WaitOf(IRowSource row, in RawTrip trip) =>
        TryRead(row[_request], out var written) && Beside(trip, written, -Trip.SecondsPerDay) is var request && CityClock.IsInRange(request)
            ? _clock.SecondsBetween(request, trip.Start)
            : double.NaN;

    private static long Midnight(Stamp stamp) => stamp.Seconds - (stamp.Seconds % Trip.SecondsPerDay);

    /// <summary>Dates a time of day by its trip. One that lies far on the wrong side of the start lies a day further.</summary>
    private static Stamp Beside(in RawTrip trip, Stamp time, int day)
    {
        if (time.HasDate)
        {
            return time;
        }

        var seconds = trip.Midnight + time.Seconds;
        return time with { Seconds = (trip.Start.Seconds - seconds) * Math.Sign(day) > Trip.SecondsPerDay / 2 ? seconds + day : seconds };
    }

    private static long DayFor(TableHead head, ImportOptions options)
    {
        var cause = $"The times in {Wording.Quote(head.NameOf(Role.Start))} have no real date";
        if (options is { Day: null, Columns.Date: null }
            && head.Names.Where((name, column) => !head.IsTaken(column)).FirstOrDefault(name => TimeForms.NamesADate(ColumnNames.Squash(name))) is { } unread)
        {
            throw head.Ask("day", $"{cause}, and {Wording.Quote(unread)} holds no dates that can be read. On which day shall all trips be read?");
        }

        var day = options.Day ?? DefaultDay;
        if (options.Day is null)
        {
            head.Warn("default-day", $"{cause}, so they are read on {day:dddd}, {day:yyyy-MM-dd}, a default.", "day");
        }
        else
        {
            head.Note($"{cause}, and are read on {day:yyyy-MM-dd}.");
        }

        return (long)(day.DayNumber - UsualExtent.Epoch.DayNumber) * Trip.SecondsPerDay;
    }

    private void CheckClock(Table table, TableHead head, ImportOptions options)
    {
        var read = head.Sample.Select(row => (Row: row, Time: row.Time(_start))).Where(start => start.Time is not null || _count is not null).ToList();
        if (options.Clock is null && !_isUtc && read is [var (top, _), ..])
        {
            using var rows = table.Open();
            var name = Wording.Quote(head.NameOf(Role.Start));
            if (rows.DoubtAbout(_start) == ClockDoubt.Int96)
            {
                throw head.Ask("clock", $"{name} is stored as INT96, which does not say which clock it means. Spark writes UTC in it, and pandas and Impala "
                    + $"the local time. Is {Wording.Quote(top[_start])} local or UTC?", top.Line);
            }

            if (rows.DoubtAbout(_start) == ClockDoubt.OldTimestamp)
            {
                head.Warn("clock-unstated", $"{name} has Parquet's old type of timestamp, which some programs fill with UTC. It is read as local time.", "clock");
            }
        }

        var inUtc = read.FindAll(start => !_isLocal && (_isUtc || (_zero is null && start.Time?.OffsetSeconds == 0)));
        if (TimeZone is null && inUtc.Count * 2 > read.Count && inUtc[0].Row is var first)
        {
            throw head.Ask("timeZone",
                $"{Wording.Quote(first[_start])} is in UTC, and studies need the city's own time. Which time zone is the city in?", first.Line);
        }
    }

    private long? DateOf(IRowSource row) => TimeText.TryRead(row[_date], Order ?? DateOrder.DayFirst, out var date) && date.HasDate ? Midnight(date) : null;

    private bool TryRead(ReadOnlySpan<byte> text, out Stamp stamp)
    {
        if (!(_count is { } count && TryReadCount(text, count, out stamp))
            && !TimeText.TryRead(text, Order ?? DateOrder.DayFirst, out stamp) && !TimeForms.TryReadPastMidnight(text, out stamp))
        {
            return false;
        }

        if (_zero is { } zero && stamp.HasDate && stamp.Seconds - zero is >= 0 and < TimeForms.LongestSimulation)
        {
            stamp = new(stamp.Seconds - zero, HasDate: false);
        }

        if (_isLocal || (_isUtc && stamp.OffsetSeconds is null))
        {
            stamp = stamp with { OffsetSeconds = _isLocal ? null : 0 };
        }

        return true;
    }

    private static bool TryReadCount(ReadOnlySpan<byte> text, TimeCount count, out Stamp stamp)
    {
        var seconds = !NumberText.TryRead(text, TimeForms.MarkOf(text), out var number) ? double.NaN : count switch
        {
            TimeCount.Seconds => number,
            TimeCount.Milliseconds => number / 1000,
            TimeCount.Minutes => Math.Round(number * 60),
            TimeCount.Hours => Math.Round(number * 3600),
            TimeCount.Hhmm => FromDigits(number * 100),
            TimeCount.Hhmmss => FromDigits(number),
            _ => Math.Round(number * Trip.SecondsPerDay),
        };
        var isRead = seconds is >= 0 and < TimeForms.LongestSimulation;
        stamp = new(isRead ? (long)seconds : 0, HasDate: false);
        return isRead;

        static double FromDigits(double digits) => digits % 100 < 60 && digits % 10_000 < 6000
            ? (Math.Floor(digits / 10_000) * 3600) + (Math.Floor(digits % 10_000 / 100) * 60) + (digits % 100)
            : double.NaN;
    }
}
