using System.Buffers.Binary;
using Parquet;
using Parquet.Schema;
using RidePricing.Core;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Columnar;

/// <summary>
/// Decodes a few pages of a column at a time. The library reads a whole row group, and publishers put a month into one,
/// so it is shown only the chosen pages, as if they were all of the column.
/// </summary>
internal sealed class ParquetFile : IDisposable
{
    private const int MagicBytes = 4;
    private const int LongestFooterBytes = 64 << 20;

    private readonly Stream _file;
    private readonly Window _window = new();
    private readonly ParquetReader _reader;

    /// <param name="file">A stream that can seek. It is closed with this.</param>
    /// <param name="name">What messages call it.</param>
    public ParquetFile(Stream file, string name)
    {
        (_file, Name) = (file, name);
        var tail = new byte[sizeof(int) + MagicBytes];
        file.Seek(-tail.Length, SeekOrigin.End);
        file.ReadExactly(tail);
        var footerBytes = BinaryPrimitives.ReadInt32LittleEndian(tail);
        if (!tail.AsSpan().EndsWith("PAR1"u8) || footerBytes is < 0 or > LongestFooterBytes || footerBytes > file.Length - tail.Length)
        {
            throw new InvalidDataException();
        }

        var footer = file.Length - tail.Length - footerBytes;
        file.Position = footer;
        new ThriftScan(file, footer + footerBytes).Walk();
        _window.Show(file, [(0, MagicBytes), (footer, file.Length)]);
        _reader = ParquetReader.CreateAsync(_window, new ParquetOptions { UseDateOnlyTypeForDates = true }).GetAwaiter().GetResult();
        var groups = _reader.Metadata!.RowGroups;
        GroupRows = [.. groups.Select(group => group.NumRows >= 0 ? group.NumRows : throw new InvalidDataException())];
        Rows = GroupRows.Sum() == _reader.Metadata.NumRows ? _reader.Metadata.NumRows : throw new InvalidDataException();
        if (Rows > ImportLimits.LinesPerFile || Fields.Count > ImportLimits.Columns)
        {
            throw new InputException($"The file passes the limit of {ImportLimits.LinesPerFile:N0} rows or {ImportLimits.Columns:N0} columns.", name);
        }

        if (groups.SelectMany(group => group.Columns).Sum(chunk => (double)chunk.MetaData!.TotalUncompressedSize) > ImportLimits.UnpackedBytes)
        {
            throw ReadFaults.TooLarge(name, ImportLimits.UnpackedBytes);
        }
    }

    public string Name { get; }

    public long Rows { get; }

    public IReadOnlyList<long> GroupRows { get; }

    public IReadOnlyList<Field> Fields => _reader.Schema.Fields;

    /// <summary>The memory that the columns' current pages take.</summary>
    public long HeldBytes { get; set; }

    /// <summary>The pages of a column in a row group. Call it once for each: decoding overwrites what the footer said.</summary>
    public IEnumerable<Page> PagesOf(DataField field, int group)
    {
        using var reader = _reader.OpenRowGroupReader(group);
        var chunk = reader.GetMetadata(field)!.MetaData!;
        var next = chunk.DictionaryPageOffset is > 0 and var dictionary && (dictionary < chunk.DataPageOffset || chunk.DataPageOffset == 0) ? dictionary : chunk.DataPageOffset;
        var unpackedBytes = chunk.TotalUncompressedSize;
        for (var left = GroupRows[group]; left > 0;)
        {
            var page = Page.At(_file, next, chunk.Codec);
            (next, left) = (page.End, left - (page.IsDictionary ? 0 : page.Values));

            // Some writers state the packed size for both, so only a page that is large and far beyond it counts as damage.
            yield return left >= 0 && page.UnpackedBytes <= Math.Max(16 << 20, 20.0 * unpackedBytes) ? page : throw new InvalidDataException();
        }
    }

    /// <summary>Fills <paramref name="values"/> from its start with those that are not null, and <paramref name="levels"/> with 0 for each null and 1 for each value.</summary>
    public void Decode<T>(DataField field, int group, IEnumerable<Page> pages, Memory<T> values, Memory<int> levels)
        where T : struct
    {
        using var reader = _reader.OpenRowGroupReader(group);
        var chunk = reader.GetMetadata(field)!.MetaData!;
        (chunk.DataPageOffset, chunk.DictionaryPageOffset, chunk.IndexPageOffset, chunk.NumValues, chunk.Statistics) = (MagicBytes, null, null, levels.Length, null);
        _window.Show(_file, [(0, MagicBytes), .. pages.Select(page => (page.Start, page.End))]);
        levels.Span.Fill(1);
        reader.ReadRawAsync(field, values, field.MaxDefinitionLevel > 0 ? levels : (Memory<int>?)null, null).AsTask().GetAwaiter().GetResult();
    }

    // The reader holds nothing but the window, which is memory.
    public void Dispose()
    {
        _window.Dispose();
        _file.Dispose();
    }

    /// <summary>Stretches of the file, one after another.</summary>
    private sealed class Window : ReadOnlyStream
    {
        private byte[] _bytes = [];
        private int _length;

        public override bool CanSeek => true;

        public override long Length => _length;

        public override long Position { get; set; }

        public void Show(Stream file, List<(long Start, long End)> stretches)
        {
            var total = stretches.Sum(stretch => stretch.End - stretch.Start);
            _bytes = total <= _bytes.Length ? _bytes : new byte[total];
            (_length, Position) = (0, 0);
            foreach (var (start, end) in stretches)
            {
                file.Position = start;
                file.ReadExactly(_bytes, _length, (int)(end - start));
                _length += (int)(end - start);
            }
        }

        public override int Read(Span<byte> buffer)
        {
            var rest = _bytes.AsSpan((int)Math.Min(Position, _length).._length);
            var count = Math.Min(buffer.Length, rest.Length);
            rest[..count].CopyTo(buffer);
            Position += count;
            return count;
        }

        /// <summary>The library takes the end of a stream for the byte 255, and would read on for ever.</summary>
        public override int ReadByte() => Position < _length ? _bytes[Position++] : throw new InvalidDataException();
    }
}
