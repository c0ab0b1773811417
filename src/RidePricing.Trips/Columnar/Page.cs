using System.Buffers.Binary;
using Parquet.Meta;

namespace RidePricing.Trips.Columnar;

/// <summary>Where a page lies in its file, header included, and what it says that it holds.</summary>
internal readonly record struct Page(long Start, long End, bool IsDictionary, int Values, int UnpackedBytes)
{
    /// <exception cref="InvalidDataException">The header cannot be true.</exception>
    public static Page At(Stream file, long start, CompressionCodec codec)
    {
        const int DictionaryType = 2, SecondVersionType = 3;
        long type = -1, unpacked = -1, packed = -1, values = -1, levelBytes = 0;
        file.Position = start;
        new ThriftScan(file, file.Length).Walk((parent, field, number) =>
        {
            switch (parent, field)
            {
                case (0, 1): type = number; break;
                case (0, 2): unpacked = number; break;
                case (0, 3): packed = number; break;
                case (5 or 7 or 8, 1): values = number; break;
                case (8, 5 or 6): levelBytes += number; break;
            }
        });
        var isSound = packed >= 0 && packed <= file.Length - file.Position && unpacked is >= 0 and <= int.MaxValue && values is >= 0 and <= int.MaxValue
            && (type != DictionaryType || values <= unpacked);
        var page = isSound && levelBytes >= 0 && levelBytes <= packed
            ? new Page(start, file.Position + packed, type == DictionaryType, (int)values, (int)unpacked)
            : throw new InvalidDataException();
        file.Position += levelBytes;
        var isPacked = file.Position < page.End && (type != SecondVersionType || packed != unpacked);
        return isPacked ? page with { UnpackedBytes = (int)Math.Clamp(ClaimedBytes(file, page.End, codec), (ulong)unpacked, int.MaxValue) } : page;
    }

    /// <summary>Snappy and Zstandard state the unpacked size once more, and that is the one which gets allocated.</summary>
    private static ulong ClaimedBytes(Stream file, long end, CompressionCodec codec)
    {
        if (codec != CompressionCodec.ZSTD)
        {
            return codec == CompressionCodec.SNAPPY ? new ThriftScan(file, end).NextUnsigned() : 0;
        }

        Span<byte> frame = stackalloc byte[18];
        file.ReadAtLeast(frame, frame.Length, throwOnEndOfStream: false);
        var flags = frame[4];
        var (windowBytes, dictionaryIdBytes) = ((flags & 32) == 0 ? 1 : 0, (1 << (flags & 3)) / 2);
        var size = frame[(5 + windowBytes + dictionaryIdBytes)..];
        return (flags >> 6) switch { 2 => BinaryPrimitives.ReadUInt32LittleEndian(size), 3 => BinaryPrimitives.ReadUInt64LittleEndian(size), _ => 0 };
    }
}
