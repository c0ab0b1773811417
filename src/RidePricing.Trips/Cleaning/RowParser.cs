using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Columns;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Cleaning;

/// <summary>Reads the values of one table's rows.</summary>
internal sealed class RowParser
{
    private readonly TableHead _head;
    private readonly RowShape _shape;
    private readonly Places _places;
    private readonly CityClock _clock;
    private readonly string _startName;
    private readonly DecimalMark _durationMark, _distanceMark, _fareMark;

    /// <exception cref="InputException">A column that every trip needs is missing, or the notation is ambiguous.</exception>
    public RowParser(Table table, TableHead head, ImportOptions options, ZoneTable? zones)
    {
        _head = head;
        _places = Places.Of(head, options, zones);
        if (!head.Has(Role.Start))
        {
            throw head.AskForColumn(Role.Start, "The file has no column for the start time.");
        }

        Notation.CheckStarts(head);
        _startName = ColumnNames.Squash(head.NameOf(Role.Start));
        _shape = new(head);
        Order = Notation.OrderOf(table, head, options);
        TimeZone = options.TimeZone ?? head.Layout?.TimeZone;
        var zone = TimeZone is null ? null : TimeZones.Find(TimeZone);
        _clock = new(zone);
        IsUtcByName = _startName.EndsWith("utc", StringComparison.Ordinal);
        _durationMark = Notation.MarkOf(head, Role.Duration, options);
        _distanceMark = Notation.MarkOf(head, Role.Distance, options);
        _fareMark = Notation.MarkOf(head, Role.Fare, options);
        if (zone is null && head.Sample.FindAll(row => row.Time(head[Role.Start]) is { } start && (IsUtcByName || start.OffsetSeconds == 0)) is [var first, ..] inUtc
            && inUtc.Count * 2 > head.Sample.Count(row => row.Time(head[Role.Start]) is not null))
        {
            throw head.Ask(
                "timeZone", $"{Wording.Quote(first[head[Role.Start]])} is in UTC, and studies need the city's own time. Which time zone is the city in?", first.Line);
        }
    }

    public DateOrder? Order { get; }

    public string? TimeZone { get; }

    public IEnumerable<Role> Roles => [Role.Start, Role.End, Role.Date, .. _places.Roles, Role.Duration, Role.Distance, Role.Fare];

    private bool IsUtcByName { get; }

    public DropReason Read(IRowSource row, out RawTrip trip)
    {
        trip = default;
        var reason = _shape.Check(row);
        reason = reason == DropReason.None ? ReadTimes(row, ref trip) : reason;
        if (reason != DropReason.None)
        {
            return reason == DropReason.UnreadableTime && ColumnNames.Squash(FieldText.Decode(row[_head[Role.Start]])) == _startName ? DropReason.RepeatedHeader : reason;
        }

        var hasNumbers = ReadDuration(row[_head[Role.Duration]], ref trip)
            && NumberText.TryRead(row[_head[Role.Distance]], _distanceMark, out trip.Distance)
            && NumberText.TryRead(row[_head[Role.Fare]], _fareMark, out trip.Fare);
        reason = _places.Read(row, ref trip);
        return reason == DropReason.None && !hasNumbers ? DropReason.UnreadableNumber : reason;
    }

    private DropReason ReadTimes(IRowSource row, ref RawTrip trip)
    {
        var text = row[_head[Role.Start]];
        if (!TryReadTime(text, out var start))
        {
            return FieldText.IsMissing(text) ? DropReason.NoStartTime : DropReason.UnreadableTime;
        }

        if (!start.HasDate)
        {
            if (!TryReadTime(row[_head[Role.Date]], out var date) || !date.HasDate)
            {
                return DropReason.UnreadableTime;
            }

            start = start with { Seconds = Midnight(date) + start.Seconds };
        }

        if (!CityClock.IsInRange(start))
        {
            return DropReason.DateOutOfRange;
        }

        trip.StartSeconds = _clock.WallSeconds(start);
        trip.ElapsedSeconds = double.NaN;
        text = row[_head[Role.End]];
        if (!TryReadTime(text, out var end))
        {
            return FieldText.IsMissing(text) ? DropReason.None : DropReason.UnreadableTime;
        }

        if (!end.HasDate)
        {
            // An end far earlier in the day than its start lies past midnight.
            var seconds = Midnight(start) + end.Seconds;
            end = end with { Seconds = start.Seconds - seconds > Trip.SecondsPerDay / 2 ? seconds + Trip.SecondsPerDay : seconds };
        }

        if (!CityClock.IsInRange(end))
        {
            return DropReason.DateOutOfRange;
        }

        trip.ElapsedSeconds = _clock.SecondsBetween(start, end);
        return DropReason.None;
    }

    private static long Midnight(Stamp stamp) => stamp.Seconds - (stamp.Seconds % Trip.SecondsPerDay);

    private bool TryReadTime(ReadOnlySpan<byte> text, out Stamp stamp)
    {
        var isRead = TimeText.TryRead(text, Order ?? DateOrder.DayFirst, out stamp);
        if (IsUtcByName && stamp.OffsetSeconds is null)
        {
            stamp = stamp with { OffsetSeconds = 0 };
        }

        return isRead;
    }

    private bool ReadDuration(ReadOnlySpan<byte> text, ref RawTrip trip)
    {
        // With one colon, 12:30 could be hours or minutes.
        if (text.Count((byte)':') == 2 && TimeText.TryRead(text, DateOrder.DayFirst, out var length) && !length.HasDate)
        {
            (trip.Duration, trip.ElapsedSeconds) = (double.NaN, length.Seconds);
            return true;
        }

        return NumberText.TryRead(text, _durationMark, out trip.Duration);
    }
}
