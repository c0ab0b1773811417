namespace RidePricing.Trips.Rows;

/// <summary>A table, and the line of its header.</summary>
internal sealed record TablePart(Table Table, long HeaderLine);

/// <summary>Small tables with one header, read as one: the first whole, and the others from below their headers.</summary>
internal sealed class JoinedRows(IReadOnlyList<TablePart> parts) : IRowSource
{
    /// <summary>A joined line holds the number of its part above these bits.</summary>
    private const int LineBits = 15, LastLine = (1 << LineBits) - 1;

    private IRowSource _rows = parts[0].Table.Open();
    private int _part;

    public long Line => ((long)_part << LineBits) | Math.Min(_rows.Line, LastLine);

    public int FieldCount => _rows.FieldCount;

    public bool IsBroken => _rows.IsBroken;

    public double Progress => (double)_part / parts.Count;

    public ReadOnlySpan<byte> this[int field] => _rows[field];

    public static Table Of(IReadOnlyList<TablePart> parts) => parts is [var only] ? only.Table
        : new(parts[0].Table.Name, parts.Sum(part => part.Table.Bytes), () => new JoinedRows(parts))
        {
            Locate = line => new(parts[(int)(line >> LineBits)].Table.Name, line & LastLine),
        };

    public ClockDoubt DoubtAbout(int field) => _rows.DoubtAbout(field);

    public bool Read()
    {
        while (true)
        {
            while (_rows.Read())
            {
                if (_part == 0 || _rows.Line > parts[_part].HeaderLine)
                {
                    return true;
                }
            }

            if (_part == parts.Count - 1)
            {
                return false;
            }

            var next = parts[++_part].Table.Open();
            _rows.Dispose();
            _rows = next;
        }
    }

    public void Dispose() => _rows.Dispose();
}
