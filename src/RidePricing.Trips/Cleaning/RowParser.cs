using RidePricing.Core;
using RidePricing.Trips.Columns;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Cleaning;

/// <summary>Reads the values of one table's rows.</summary>
internal sealed class RowParser
{
    private readonly TableHead _head;
    private readonly RowShape _shape;
    private readonly string _startName;
    private readonly DecimalMark _durationMark, _distanceMark, _fareMark;

    /// <exception cref="InputException">A column that every trip needs is missing, or the notation is ambiguous.</exception>
    public RowParser(Table table, TableHead head, ImportOptions options, ZoneTable? zones)
    {
        _head = head;
        Places = Places.Of(head, options, zones);
        Times = new(table, head, options);
        _startName = ColumnNames.Squash(head.NameOf(Role.Start));
        _shape = new(head);
        _durationMark = Notation.MarkOf(head, Role.Duration, options);
        _distanceMark = Notation.MarkOf(head, Role.Distance, options);
        _fareMark = Notation.MarkOf(head, Role.Fare, options);
        Status = head.Has(Role.Status) ? new(head, options)
            : options.Completed is null ? null
            : throw head.AskForColumn(Role.Status, "The statuses of completed trips are given, but no column is named as the status.");
        Counts = head.Has(Role.Count) ? new(table, head, Times, options) : null;
    }

    public Places Places { get; }

    public TripTimes Times { get; }

    public RowStatus? Status { get; }

    public RowCounts? Counts { get; }

    /// <summary>The first cell that should have held a number and did not.</summary>
    public (Role Role, string Text)? Unreadable { get; private set; }

    public IEnumerable<Role> Roles => [.. Times.Roles, .. Places.Roles, Role.Duration, Role.Distance, Role.Fare, Role.Count, Role.Status, .. DetailColumns.Roles];

    public DropReason Read(IRowSource row, out RawTrip trip)
    {
        trip = default;
        var reason = _shape.Check(row);
        if (reason != DropReason.None)
        {
            return reason;
        }

        // A cancelled row often lacks its times and places too, and its status is the better reason.
        reason = Status?.Read(row) ?? DropReason.None;
        reason = reason == DropReason.None ? Times.Read(row, ref trip) : reason;
        if (reason != DropReason.None)
        {
            var mayBeHeader = reason is DropReason.UnreadableTime or DropReason.Cancelled or DropReason.Unserved;
            return mayBeHeader && ColumnNames.Squash(FieldText.Decode(row[_head[Role.Start]])) == _startName ? DropReason.RepeatedHeader : reason;
        }

        var unreadable = !ReadDuration(row[_head[Role.Duration]], ref trip) ? Role.Duration
            : !ReadDistance(row[_head[Role.Distance]], ref trip) ? Role.Distance
            : !NumberText.TryRead(row[_head[Role.Fare]], _fareMark, out trip.Fare) ? Role.Fare
            : (Role?)null;
        reason = Places.Read(row, ref trip);
        if (reason == DropReason.None && unreadable is null && Counts is not null)
        {
            reason = Counts.Read(row, ref trip);
            (reason, unreadable) = reason == DropReason.UnreadableNumber ? (DropReason.None, Role.Count) : (reason, unreadable);
        }

        if (reason != DropReason.None || unreadable is not { } role)
        {
            return reason;
        }

        Unreadable ??= (role, FieldText.Decode(row[_head[role]]));
        return DropReason.UnreadableNumber;
    }

    private bool ReadDistance(ReadOnlySpan<byte> text, ref RawTrip trip) =>
        (UnitText.MayHaveUnit(text) && UnitText.TryReadDistance(text, _distanceMark, out trip.Distance, out trip.KmPerUnit))
        || NumberText.TryRead(text, _distanceMark, out trip.Distance);

    private bool ReadDuration(ReadOnlySpan<byte> text, ref RawTrip trip)
    {
        var colons = text.Count((byte)':');
        if (colons == 2 && TimeText.TryRead(text, DateOrder.DayFirst, out var length) && !length.HasDate)
        {
            (trip.Duration, trip.ElapsedSeconds) = (double.NaN, length.Seconds);
            return true;
        }

        if ((colons == 2 || UnitText.MayHaveUnit(text)) && UnitText.TryReadSeconds(text, _durationMark, out var seconds))
        {
            (trip.Duration, trip.ElapsedSeconds) = (double.NaN, seconds);
            return true;
        }

        return colons == 1 ? UnitText.TryReadPair(text, out trip.Duration) : NumberText.TryRead(text, _durationMark, out trip.Duration);
    }
}
