using RidePricing.Trips.Cleaning;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Columns;

/// <summary>Tells whether a row's fields stand under their headers. A row that gained or lost one is never read.</summary>
internal sealed class RowShape
{
    private readonly int _width;
    private readonly int _usualWidth;
    private readonly int _leastWidth;
    private readonly bool _isLastAlwaysFilled;

    public RowShape(TableHead head)
    {
        _width = head.Names.Length;
        var fitting = head.Sample.FindAll(row => row.FilledWidth <= _width);
        _usualWidth = fitting.Count == 0 ? _width : UsualExtent.Median(fitting.Select(row => row.Fields.Length));
        _isLastAlwaysFilled = fitting.TrueForAll(row => row.Fields.Length < _width || row.FilledWidth == _width);

        // Some writers leave out the empty fields at the end of a row. Then many rows are short, and none ends in one.
        var needed = Enum.GetValues<Role>().Where(role => role <= Role.Count).Max(role => head[role]) + 1;
        var shortRows = fitting.Count(row => row.Fields.Length < _width && row.Fields.Length >= needed);
        var omitsEmptyEnds = shortRows >= Math.Max(2, fitting.Count / 4) && fitting.TrueForAll(row => row.FilledWidth == row.Fields.Length);
        _leastWidth = omitsEmptyEnds ? needed : _width;
        _usualWidth = Math.Max(_usualWidth, _width);
    }

    public DropReason Check(IRowSource row)
    {
        var count = row.FieldCount;
        if (row.IsBroken || count < _leastWidth)
        {
            return row.IsBroken ? DropReason.BrokenQuotes : DropReason.TooFewFields;
        }

        for (var field = _width; field < count; field++)
        {
            if (!row[field].IsEmpty)
            {
                return DropReason.TooManyFields;
            }
        }

        // Empty extra fields are padding if most rows have them, or if a shift would have pushed a value into them.
        return count <= _width || count == _usualWidth || (_isLastAlwaysFilled && !row[_width - 1].IsEmpty) ? DropReason.None : DropReason.TooManyFields;
    }
}
