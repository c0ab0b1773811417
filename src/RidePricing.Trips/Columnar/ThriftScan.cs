namespace RidePricing.Trips.Columnar;

/// <summary>
/// Walks a structure in Thrift's compact protocol, in which Parquet writes its footer and page headers, without building
/// it. The Parquet library allocates whatever a length says, so every length is held against the bytes first.
/// </summary>
internal sealed class ThriftScan(Stream stream, long end)
{
    private const int DeepestNesting = 16;
    private const int True = 1, False = 2, Byte = 3, Int16 = 4, Int64 = 6, Double = 7, Binary = 8, List = 9, Set = 10, Struct = 12;

    /// <summary>Reads one structure, and hands over each whole number in it with the ids of its field and of the field that holds that, or 0.</summary>
    /// <exception cref="InvalidDataException">The structure is not well formed.</exception>
    public void Walk(Action<int, int, long>? onNumber = null) => WalkStruct(0, 0, onNumber);

    private void WalkStruct(int depth, int parent, Action<int, int, long>? onNumber)
    {
        for (int id = 0, header = NextByte(); header != 0; header = NextByte())
        {
            id = header >> 4 == 0 ? (int)NextSigned() : id + (header >> 4);
            var type = header & 15;
            if (type is >= Int16 and <= Int64)
            {
                var number = NextSigned();
                onNumber?.Invoke(parent, id, number);
            }
            else if (type is not (True or False))
            {
                WalkValue(type, depth + 1, id, onNumber);
            }
        }
    }

    private void WalkValue(int type, int depth, int id, Action<int, int, long>? onNumber)
    {
        switch (depth > DeepestNesting ? -1 : type)
        {
            case True or False or Byte:
                NextByte();
                break;
            case >= Int16 and <= Int64:
                NextUnsigned();
                break;
            case Double or Binary:
                var length = type == Double ? sizeof(double) : NextUnsigned();
                stream.Position += length <= (ulong)(end - stream.Position) ? (long)length : throw new InvalidDataException();
                break;
            case List or Set:
                var header = NextByte();
                for (var left = header >> 4 == 15 ? NextUnsigned() : (ulong)header >> 4; left > 0; left--)
                {
                    WalkValue(header & 15, depth + 1, id, onNumber);
                }

                break;
            case Struct:
                WalkStruct(depth, id, onNumber);
                break;
            default:
                throw new InvalidDataException();
        }
    }

    private int NextByte() => stream.Position < end && stream.ReadByte() is >= 0 and var next ? next : throw new InvalidDataException();

    private long NextSigned()
    {
        var zigzag = NextUnsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    private ulong NextUnsigned()
    {
        ulong value = 0;
        for (var shift = 0; shift < 64; shift += 7)
        {
            var next = NextByte();
            value |= (ulong)(next & 127) << shift;
            if (next < 128)
            {
                return value;
            }
        }

        throw new InvalidDataException();
    }
}
