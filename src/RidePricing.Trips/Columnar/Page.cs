namespace RidePricing.Trips.Columnar;

/// <summary>Where a page ends in its file, and what its header says that it holds. Arrow reserves whatever a header says.</summary>
internal readonly record struct Page(long End, bool IsDictionary, int Values, long Bytes)
{
    /// <summary>What an entry of a decoded dictionary takes besides its content.</summary>
    private const int EntryBytes = 16;

    /// <exception cref="InvalidDataException">The header cannot be true.</exception>
    public static Page At(Stream file, long start)
    {
        const int DictionaryType = 2;
        long type = -1, unpacked = -1, packed = -1, values = -1;
        file.Position = start >= 0 ? start : throw new InvalidDataException();
        new ThriftScan(file, file.Length).Walk((parent, field, number) =>
        {
            switch (parent, field)
            {
                case (0, 1): type = number; break;
                case (0, 2): unpacked = number; break;
                case (0, 3): packed = number; break;
                case (5 or 7 or 8, 1): values = number; break;
            }
        });
        var isDictionary = type == DictionaryType;
        var isSound = packed >= 0 && packed <= file.Length - file.Position && unpacked is >= 0 and <= int.MaxValue && values is >= 0 and <= int.MaxValue
            && (!isDictionary || values <= unpacked);
        return isSound
            ? new(file.Position + packed, isDictionary, (int)values, packed + unpacked + (isDictionary ? values * EntryBytes : 0))
            : throw new InvalidDataException();
    }
}
