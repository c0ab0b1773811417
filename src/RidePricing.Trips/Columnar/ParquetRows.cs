using System.Text;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Columnar;

/// <summary>A Parquet file as the table that it would be in CSV: the names are line 1, and the first row is line 2.</summary>
internal sealed class ParquetRows : IRowSource
{
    private readonly ParquetFile _file;
    private readonly ParquetColumn[] _columns;
    private readonly CancellationToken _cancellation;

    /// <summary>A column that is in use. Testing it first for a blank row spares decoding any other.</summary>
    private int _filledField;

    public ParquetRows(Stream stream, string name, CancellationToken cancellation)
    {
        try
        {
            _file = new(stream, name);
            _columns = [.. _file.Fields.Select(field => ParquetColumn.Of(_file, field))];
            _cancellation = cancellation;
        }
        catch (Exception error)
        {
            _file?.Dispose();
            stream.Dispose();
            if (ReadFaults.IsDamage(error))
            {
                throw ReadFaults.Damaged("Parquet file", name);
            }

            throw;
        }
    }

    public long Line { get; private set; }

    public int FieldCount => _columns.Length;

    public bool IsBroken => false;

    public double Progress => Line / (_file.Rows + 1.0);

    public ReadOnlySpan<byte> this[int field]
    {
        get
        {
            var text = (uint)field >= (uint)_columns.Length ? [] : Line == 1 ? Encoding.UTF8.GetBytes(_file.Fields[field].Name.Trim()) : _columns[field].At(Line - 2);
            _filledField = text.IsEmpty ? _filledField : field;
            return text;
        }
    }

    public ClockDoubt DoubtAbout(int field) => (uint)field < (uint)_columns.Length ? _columns[field].Doubt : ClockDoubt.None;

    public bool Read()
    {
        while (Line <= _file.Rows)
        {
            _cancellation.ThrowIfCancellationRequested();
            Line++;
            for (var field = -1; field < _columns.Length; field++)
            {
                if (!this[field < 0 ? _filledField : field].IsEmpty)
                {
                    return true;
                }
            }
        }

        return false;
    }

    public void Dispose()
    {
        Array.ForEach(_columns, column => column.Dispose());
        _file.Dispose();
    }
}
