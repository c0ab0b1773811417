using RidePricing.Core;

namespace RidePricing.Trips.Rows;

/// <summary>
/// A table, read once from its first row, titles and header included. A file format supplies this and nothing else:
/// finding the header, reading values and cleaning are the same for all.
/// </summary>
internal interface IRowSource : IDisposable
{
    /// <summary>Where a user finds the current row, counted from 1.</summary>
    long Line { get; }

    int FieldCount { get; }

    /// <summary>The row's quotes do not pair up, so its fields cannot be trusted.</summary>
    bool IsBroken { get; }

    /// <summary>The share of the table read so far.</summary>
    double Progress { get; }

    /// <summary>A field's text, trimmed and unquoted, and empty past the last field. ASCII stands for itself; the rest is UTF-8 or a code page.</summary>
    ReadOnlySpan<byte> this[int field] { get; }

    /// <summary>How the format itself leaves open which clock a column's times are on.</summary>
    ClockDoubt DoubtAbout(int field) => ClockDoubt.None;

    /// <summary>Moves to the next row that is not blank.</summary>
    bool Read();
}

internal enum ClockDoubt
{
    None,

    /// <summary>Parquet's timestamps from before it could name a clock. Data frames wrote local times in them.</summary>
    OldTimestamp,

    /// <summary>Parquet's INT96, in which Spark writes UTC and others the local time.</summary>
    Int96,
}

/// <summary>A table that can be read from its start any number of times.</summary>
internal sealed record Table(string Name, long Bytes, Func<IRowSource> Open)
{
    /// <summary>Where a line lies, for a table that is joined from several.</summary>
    public Func<long, RowPlace>? Locate { get; init; }

    /// <summary>A part of an archive or workbook that is not read. It has no bytes.</summary>
    public static Table Unreadable(string name, string cause) => new(name, 0, () => throw new InputException(cause, name));
}
