using System.Buffers.Binary;
using System.IO.Compression;

namespace RidePricing.Trips.Rows;

/// <summary>An entry of a zip archive that can go back to its start, and that checks the checksum, which .NET does not.</summary>
internal sealed class ZipEntryStream(ZipArchiveEntry entry, Action? closed = null) : ReadOnlyStream
{
    private static readonly uint[] CrcTables = MakeTables();

    private Stream? _content;
    private long _position;
    private uint _crc = uint.MaxValue;

    public override bool CanSeek => false;

    public override long Length => entry.Length;

    public override long Position
    {
        get => _position;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(value, 0);
            _content?.Dispose();
            (_content, _position, _crc) = (null, 0, uint.MaxValue);
        }
    }

    public override int Read(Span<byte> buffer)
    {
        _content ??= entry.Open();
        var count = _content.Read(buffer);
        _position += count;
        _crc = Extend(_crc, buffer[..count]);
        var hasEnded = count == 0 && !buffer.IsEmpty;
        return _position > Length || (hasEnded && (_position < Length || ~_crc != entry.Crc32)) ? throw new InvalidDataException() : count;
    }

    protected override void Dispose(bool disposing)
    {
        _content?.Dispose();
        closed?.Invoke();
        base.Dispose(disposing);
    }

    /// <summary>CRC-32, four bytes at a time: table n holds the effect of a byte that n more follow.</summary>
    private static uint Extend(uint crc, ReadOnlySpan<byte> bytes)
    {
        var tables = CrcTables;
        for (; bytes.Length >= 4; bytes = bytes[4..])
        {
            crc ^= BinaryPrimitives.ReadUInt32LittleEndian(bytes);
            crc = tables[768 + (byte)crc] ^ tables[512 + (byte)(crc >> 8)] ^ tables[256 + (byte)(crc >> 16)] ^ tables[crc >> 24];
        }

        foreach (var next in bytes)
        {
            crc = tables[(byte)(crc ^ next)] ^ (crc >> 8);
        }

        return crc;
    }

    private static uint[] MakeTables()
    {
        var tables = new uint[4 * 256];
        for (var i = 0u; i < tables.Length; i++)
        {
            tables[i] = i < 256 ? i : tables[i - 256];
            for (var bit = 0; bit < 8; bit++)
            {
                tables[i] = (tables[i] >> 1) ^ ((tables[i] & 1) * 0xEDB8_8320);
            }
        }

        return tables;
    }
}
