using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RidePricing.Core;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Rows;

/// <summary>
/// Splits delimited text into rows. A general CSV reader lets one stray quote swallow the lines after it; here it costs
/// its own line only, so that every row is accounted for.
/// </summary>
internal sealed class DelimitedRows(TextStream text, Separator separator, string name, CancellationToken cancellation) : IRowSource
{
    private const byte Quote = (byte)'"';
    private const int MostLinesInAField = 20;
    private const int BlockBytes = 64;
    private const int BufferBytes = 2 * ImportLimits.LineBytes;

    private readonly byte _separator = (byte)separator;
    private readonly byte[] _buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);

    /// <summary>Field i lies between the marks i and i + 1.</summary>
    private readonly int[] _marks = new int[ImportLimits.Columns + 1];
    private int _next;
    private int _filled;
    private bool _isAllRead;
    private bool _isDisposed;
    private long _bytesRead;
    private long _nextLine = 1;

    public long Line { get; private set; }

    public int FieldCount { get; private set; }

    public bool IsBroken { get; private set; }

    public double Progress => text.Progress;

    public ReadOnlySpan<byte> this[int field]
    {
        get
        {
            if ((uint)field >= (uint)FieldCount)
            {
                return [];
            }

            var value = FieldText.Trim(_buffer.AsSpan(_marks[field] + 1, _marks[field + 1] - _marks[field] - 1));
            return value is [Quote, .. var quoted, Quote] ? FieldText.Trim(quoted) : value;
        }
    }

    public bool Read()
    {
        while (true)
        {
            if (!_isAllRead && _filled - _next < ImportLimits.LineBytes + 2)
            {
                Refill();
            }

            if (_next >= _filled)
            {
                return false;
            }

            Line = _nextLine++;
            var end = Split();
            if (end - _next > ImportLimits.LineBytes)
            {
                throw Refusal($"The line is longer than the limit of {ImportLimits.LineBytes >> 20} MB. Is this a table of text?");
            }

            if (Line > ImportLimits.LinesPerFile)
            {
                throw Refusal($"The file has more than the limit of {ImportLimits.LinesPerFile:N0} lines. Import a shorter period.");
            }

            _next = end + (_buffer.AsSpan(end, _filled - end).StartsWith("\r\n"u8) ? 2 : 1);
            for (var field = 0; field < FieldCount; field++)
            {
                if (!this[field].IsEmpty)
                {
                    return true;
                }
            }
        }
    }

    public void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            ArrayPool<byte>.Shared.Return(_buffer);
            text.Dispose();
        }
    }

    /// <summary>Keeps a whole line of the longest kind ahead, so that splitting never has to wait for more.</summary>
    private void Refill()
    {
        cancellation.ThrowIfCancellationRequested();
        _buffer.AsSpan(_next.._filled).CopyTo(_buffer);
        _filled -= _next;
        _next = 0;
        var room = _buffer.AsSpan(_filled..(BufferBytes - BlockBytes));
        var count = text.Read(room);
        _isAllRead = count < room.Length;
        _filled += count;
        _bytesRead += count;
        if (_bytesRead > ImportLimits.UnpackedBytes)
        {
            throw Refusal($"The file holds more than the limit of {ImportLimits.UnpackedBytes >> 30} GB of text. Import a shorter period.");
        }
    }

    /// <summary>Marks the fields of the next row, and returns where it ends.</summary>
    private int Split()
    {
        FieldCount = 0;
        IsBroken = false;
        _marks[0] = _next - 1;
        var stop = Find(_next, Quote);
        if (stop < _filled && _buffer[stop] == Quote)
        {
            return SplitQuoted();
        }

        var separators = Vector128.Create(_separator);
        for (var block = _next; block < stop; block += BlockBytes)
        {
            // One bit per byte of the block. Long blocks make for few mispredicted branches.
            ulong found = 0;
            for (var part = 0; part < BlockBytes; part += Vector128<byte>.Count)
            {
                found |= (ulong)Vector128.Equals(Vector128.Create(_buffer, block + part), separators).ExtractMostSignificantBits() << part;
            }

            for (found &= ulong.MaxValue >> Math.Max(0, block + BlockBytes - stop); found != 0; found &= found - 1)
            {
                EndField(block + BitOperations.TrailingZeroCount(found));
            }
        }

        EndField(stop);
        return stop;
    }

    private int SplitQuoted()
    {
        for (var from = _next; ; from++)
        {
            from = SkipSpaces(from);
            if (from < _filled && _buffer[from] == Quote)
            {
                from = SkipQuoted(from);
            }

            from = Find(from, _separator);
            EndField(from);
            if (from == _filled || _buffer[from] != _separator)
            {
                return from;
            }
        }
    }

    /// <summary>Returns the end of a quoted field, or its start if no quote closes it at the end of a field.</summary>
    private int SkipQuoted(int opening)
    {
        var lineBreaks = 0;
        for (var at = Find(opening + 1, Quote); at < _filled && lineBreaks <= MostLinesInAField; at = Find(at + 1, Quote))
        {
            if (_buffer[at] != Quote)
            {
                lineBreaks += _buffer[at] == '\n' && _buffer[at - 1] == '\r' ? 0 : 1;
            }
            else if (at + 1 < _filled && _buffer[at + 1] == Quote)
            {
                at++;
            }
            else if (SkipSpaces(at + 1) is var end && (end == _filled || _buffer[end] == _separator || _buffer[end] is (byte)'\r' or (byte)'\n'))
            {
                _nextLine += lineBreaks;
                return end;
            }
            else
            {
                break;
            }
        }

        IsBroken = true;
        return opening;
    }

    private int SkipSpaces(int from)
    {
        while (from < _filled && _buffer[from] == ' ')
        {
            from++;
        }

        return from;
    }

    /// <summary>The next place of a byte or a line end, or else the end of the text.</summary>
    private int Find(int from, byte wanted) =>
        _buffer.AsSpan(from, _filled - from).IndexOfAny(wanted, (byte)'\n', (byte)'\r') is >= 0 and var offset ? from + offset : _filled;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndField(int end)
    {
        if (FieldCount == ImportLimits.Columns)
        {
            throw TooManyColumns();
        }

        _marks[++FieldCount] = end;
    }

    private InputException TooManyColumns() => Refusal($"The line has more than the limit of {ImportLimits.Columns:N0} columns.");

    private InputException Refusal(string message) => new([new Problem("", message, (int)Line)], name);
}
