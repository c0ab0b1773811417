namespace RidePricing.Trips.Columnar;

/// <summary>Where a page lies in its file, header included, and what it says that it holds.</summary>
internal readonly record struct Page(long Start, long End, bool IsDictionary, int Values, int UnpackedBytes)
{
    /// <exception cref="InvalidDataException">The header cannot be true.</exception>
    public static Page At(Stream file, long start)
    {
        const int DictionaryType = 2;
        long type = -1, unpacked = -1, packed = -1, values = -1;
        file.Position = start;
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
        var isSound = packed >= 0 && packed <= file.Length - file.Position && unpacked is >= 0 and <= int.MaxValue && values is >= 0 and <= int.MaxValue
            && (type != DictionaryType || values <= unpacked);
        return isSound ? new(start, file.Position + packed, type == DictionaryType, (int)values, (int)unpacked) : throw new InvalidDataException();
    }
}
