using System.Buffers.Binary;
using System.Numerics;
using ParquetSharp;
using RidePricing.Core.Trips;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;
using ArrowUnit = Apache.Arrow.Types.TimeUnit;

namespace RidePricing.Trips.Columnar;

/// <summary>Gives a value's text, which it may write into <paramref name="text"/>.</summary>
internal delegate ReadOnlySpan<byte> Speller<in T>(T value, Span<byte> text);

/// <summary>Spells Parquet's physical values by their logical types.</summary>
internal static unsafe class ParquetText
{
    private const int JulianDayOfEpoch = 2_440_588;
    private const int MostDecimalBytes = 32, MostScale = 76;

    public static Speller<int> OfInt32(LogicalType type)
    {
        var (spell, isSigned) = (OfInt64(type, null), type is not IntLogicalType { IsSigned: false });
        return (value, text) => spell(isSigned ? value : (uint)value, text);
    }

    public static Speller<long> OfInt64(LogicalType type, ArrowUnit? lengthUnit) => type switch
    {
        DateLogicalType => (days, text) => text[..CellText.Date(DateOnly.FromDateTime(Moment(days * Trip.SecondsPerDay)), text)],
        TimestampLogicalType stamp => Moments(PerSecond(stamp.TimeUnit), stamp.IsAdjustedToUtc && !stamp.IsFromConvertedType),
        TimeLogicalType time => Lengths(PerSecond(time.TimeUnit)),
        DecimalLogicalType { Scale: var scale } => (units, text) => Scaled(units, scale, text),
        _ when lengthUnit is { } unit =>
            Lengths(unit switch { ArrowUnit.Second => 1, ArrowUnit.Millisecond => 1000, ArrowUnit.Microsecond => 1_000_000, _ => 1_000_000_000 }),
        _ => (value, text) => text[..CellText.Number(value, text)],
    };

    public static ReadOnlySpan<byte> OfInt96(Int96 value, Span<byte> text)
    {
        var nanoseconds = ((long)value.B << 32) | (uint)value.A;
        return text[..CellText.Moment(Moment((((long)value.C - JulianDayOfEpoch) * Trip.SecondsPerDay) + (nanoseconds / 1_000_000_000)), isUtc: false, text)];
    }

    public static Speller<ByteArray> OfBytes(LogicalType type) => type is DecimalLogicalType { Scale: var scale }
        ? (value, text) => ScaledBytes(new((void*)value.Pointer, value.Length), scale, text)
        : (value, text) => Words(new((void*)value.Pointer, value.Length), text);

    public static Speller<FixedLenByteArray> OfFixedBytes(LogicalType type, int length) => type switch
    {
        DecimalLogicalType { Scale: var scale } => (value, text) => ScaledBytes(new((void*)value.Pointer, length), scale, text),
        Float16LogicalType => (value, text) => text[..CellText.Number(BinaryPrimitives.ReadHalfLittleEndian(new((void*)value.Pointer, length)), text)],
        IntervalLogicalType => (value, text) => Interval(new((void*)value.Pointer, length), text),
        _ => (value, text) => Words(new((void*)value.Pointer, length), text),
    };

    private static long PerSecond(TimeUnit unit) => unit switch { TimeUnit.Millis => 1000, TimeUnit.Micros => 1_000_000, _ => 1_000_000_000 };

    /// <summary>A time that no calendar has becomes the nearest that one does, so that only its own row is dropped.</summary>
    private static DateTime Moment(long unixSeconds) =>
        DateTime.UnixEpoch.AddSeconds(Math.Clamp(unixSeconds, DateTimeOffset.MinValue.ToUnixTimeSeconds(), DateTimeOffset.MaxValue.ToUnixTimeSeconds()));

    private static Speller<long> Moments(long perSecond, bool isUtc) => (count, text) => text[..CellText.Moment(Moment(count / perSecond), isUtc, text)];

    private static Speller<long> Lengths(long perSecond) =>
        (count, text) => text[..CellText.Length(TimeSpan.FromSeconds(Math.Clamp(count / perSecond, int.MinValue, int.MaxValue)), text)];

    /// <summary>Months, days and milliseconds.</summary>
    private static ReadOnlySpan<byte> Interval(ReadOnlySpan<byte> value, Span<byte> text)
    {
        var days = (30L * BinaryPrimitives.ReadUInt32LittleEndian(value)) + BinaryPrimitives.ReadUInt32LittleEndian(value[4..]);
        return Lengths(1)((days * Trip.SecondsPerDay) + (BinaryPrimitives.ReadUInt32LittleEndian(value[8..]) / 1000), text);
    }

    /// <summary>A binary point, as GeoParquet has them, is spelled in hexadecimal, as databases export it.</summary>
    private static ReadOnlySpan<byte> Words(ReadOnlySpan<byte> value, Span<byte> text) =>
        value is [1, 1, 0, 0, ..] and { Length: 21 or 25 } ? text[..CellText.Words(Convert.ToHexString(value), text)] : FieldText.Trim(value);

    private static ReadOnlySpan<byte> ScaledBytes(ReadOnlySpan<byte> bigEndian, int scale, Span<byte> text) =>
        bigEndian.Length <= MostDecimalBytes ? Scaled(new BigInteger(bigEndian, isBigEndian: true), scale, text) : throw new InvalidDataException();

    private static ReadOnlySpan<byte> Scaled(BigInteger units, int scale, Span<byte> text)
    {
        var digits = BigInteger.Abs(units).ToString().PadLeft(scale is >= 0 and <= MostScale ? scale + 1 : throw new InvalidDataException(), '0');
        var decimals = digits.AsSpan(digits.Length - scale).TrimEnd('0');

        // 1.234 could also be a thousand.
        var tail = decimals.IsEmpty ? "" : $".{decimals}{(decimals.Length == 3 ? "0" : "")}";
        return text[..CellText.Words($"{(units.Sign < 0 ? "-" : "")}{digits.AsSpan(0, digits.Length - scale)}{tail}", text)];
    }
}
