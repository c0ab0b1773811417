using System.Buffers.Binary;
using Apache.Arrow.Types;
using ParquetSharp;
using RidePricing.Core;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Columnar;

/// <summary>A top-level field. <paramref name="Column"/> is its one column, or -1 for a list, map or structure.</summary>
/// <param name="LengthUnit">What it counts, where the writer's Arrow schema calls it a duration: Parquet has no such type.</param>
internal sealed record ParquetField(string Name, int Column, Apache.Arrow.Types.TimeUnit? LengthUnit);

/// <summary>Apache Arrow's reader, set to hold one page of a column at a time, since publishers put a month into one row group.</summary>
internal sealed class ParquetFile : IDisposable
{
    private const int MagicBytes = 4;
    private const int LongestFooterBytes = 64 << 20;
    private const int BufferBytes = 1 << 16;

    private readonly Stream _file;
    private readonly ParquetFileReader _reader;

    /// <summary>Where each column's pages start, row group after row group.</summary>
    private readonly List<long> _starts = [];

    /// <param name="file">A stream that can seek. It is closed with this.</param>
    /// <param name="name">What messages call it.</param>
    public ParquetFile(Stream file, string name)
    {
        (_file, Name) = (file, name);
        var unpackedBytes = ScanFooter();
        using var properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnableBufferedStream();
        properties.EnablePageChecksumVerification();
        properties.BufferSize = BufferBytes;
        _reader = new(file, properties, leaveOpen: true);
        try
        {
            var footer = _reader.FileMetaData;
            GroupRows = [.. Enumerable.Range(0, footer.NumRowGroups).Select(RowsIn)];
            Rows = GroupRows.Sum() == footer.NumRows && _starts.Count == footer.NumRowGroups * footer.NumColumns ? footer.NumRows : throw new InvalidDataException();
            if (Rows > ImportLimits.LinesPerFile || footer.NumColumns > ImportLimits.Columns)
            {
                throw new InputException($"The file passes the limit of {ImportLimits.LinesPerFile:N0} rows or {ImportLimits.Columns:N0} columns.", name);
            }

            Fields = unpackedBytes <= ImportLimits.UnpackedBytes ? ListFields(footer) : throw ReadFaults.TooLarge(name, ImportLimits.UnpackedBytes);
        }
        catch
        {
            _reader.Dispose();
            throw;
        }
    }

    public string Name { get; }

    public long Rows { get; }

    public IReadOnlyList<long> GroupRows { get; }

    public IReadOnlyList<ParquetField> Fields { get; }

    /// <summary>The memory that the open columns' largest pages take.</summary>
    public long HeldBytes { get; set; }

    public ColumnDescriptor Describe(int column) => _reader.FileMetaData.Schema.Column(column);

    public RowGroupReader Open(int group) => _reader.RowGroup(group);

    /// <summary>The most memory that a column takes at a time in a row group: its dictionary and its largest page.</summary>
    public long BytesToRead(int column, int group)
    {
        long dictionary = 0, largest = 0, next = _starts[(group * _reader.FileMetaData.NumColumns) + column];
        for (var left = GroupRows[group]; left > 0;)
        {
            var page = Page.At(_file, next);
            (next, left) = (page.End, left - (page.IsDictionary ? 0 : page.Values));
            (dictionary, largest) = page.IsDictionary ? (dictionary + page.Bytes, largest) : (dictionary, Math.Max(largest, page.Bytes));
        }

        return dictionary + largest;
    }

    public void Dispose()
    {
        _reader.Dispose();
        _file.Dispose();
    }

    private long RowsIn(int group)
    {
        using var reader = Open(group);
        return reader.MetaData.NumRows is >= 0 and var rows ? rows : throw new InvalidDataException();
    }

    /// <summary>Holds the footer's lengths against its bytes, notes where the pages are, and returns the unpacked size of all.</summary>
    private double ScanFooter()
    {
        const int ColumnMetaData = 3, UnpackedSize = 6, DataOffset = 9, DictionaryOffset = 11;
        var tail = new byte[sizeof(int) + MagicBytes];
        _file.Seek(-tail.Length, SeekOrigin.End);
        _file.ReadExactly(tail);
        var footerBytes = BinaryPrimitives.ReadInt32LittleEndian(tail);
        if (!tail.AsSpan().EndsWith("PAR1"u8) || footerBytes is < 0 or > LongestFooterBytes || footerBytes > _file.Length - tail.Length)
        {
            throw new InvalidDataException();
        }

        var unpackedBytes = 0.0;
        _file.Position = _file.Length - tail.Length - footerBytes;
        new ThriftScan(_file, _file.Length - tail.Length).Walk((parent, field, number) =>
        {
            switch (parent, field)
            {
                case (ColumnMetaData, UnpackedSize): unpackedBytes += number; break;
                case (ColumnMetaData, DataOffset): _starts.Add(number); break;
                case (ColumnMetaData, DictionaryOffset) when number > 0 && number < _starts[^1]: _starts[^1] = number; break;
            }
        });
        return unpackedBytes;
    }

    private List<ParquetField> ListFields(FileMetaData footer)
    {
        using var root = footer.Schema.GroupNode;
        var types = footer.KeyValueMetadata.ContainsKey("ARROW:schema") ? ArrowTypes() : [];
        return [.. Enumerable.Range(0, root.FieldCount).Select(index =>
        {
            using var node = root.Field(index);
            var isFlat = node.NodeType == ParquetSharp.Schema.NodeType.Primitive && node.Repetition != Repetition.Repeated;
            return new ParquetField(node.Name, isFlat ? footer.Schema.ColumnIndex(node) : -1, (types.ElementAtOrDefault(index) as DurationType)?.Unit);
        })];
    }

    private List<IArrowType> ArrowTypes()
    {
        try
        {
            using var arrow = new ParquetSharp.Arrow.FileReader(_file, leaveOpen: true);
            return [.. arrow.Schema.FieldsList.Select(field => field.DataType)];
        }
        catch (Exception error) when (ReadFaults.IsDamage(error))
        {
            // One column of a type that Arrow for .NET lacks must not refuse the file. A duration's unit is then inferred or asked for.
            return [];
        }
    }
}
