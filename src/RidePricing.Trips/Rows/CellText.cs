using System.Globalization;
using System.Numerics;
using System.Text.Unicode;

namespace RidePricing.Trips.Rows;

/// <summary>Spells typed values so that they read back one way only. Each method returns the length written.</summary>
internal static class CellText
{
    /// <summary>Enough for any number or time.</summary>
    public const int MostBytes = 256;

    public static int Number<T>(T value, Span<byte> text)
        where T : INumber<T>
    {
        // Whole numbers may be Unix times or ids, which must not get an exponent.
        if (T.IsInteger(value) && Math.Abs(double.CreateTruncating(value)) < 9e18)
        {
            return Formatted(long.CreateTruncating(value), text);
        }

        // 1.234 could also be a thousand.
        var length = Formatted(value, text);
        if (length > 4 && text[length - 4] == '.')
        {
            text[length++] = (byte)'0';
        }

        return length;
    }

    public static int Moment(DateTime value, bool isUtc, Span<byte> text)
    {
        var length = Formatted(value, text, "s");
        text[length] = (byte)'Z';
        return length + (isUtc ? 1 : 0);
    }

    public static int Date(DateOnly value, Span<byte> text) => Formatted(value, text, "O");

    public static int Length(TimeSpan value, Span<byte> text) =>
        Words($"{(value.Ticks < 0 ? "-" : "")}{Math.Abs((long)value.TotalHours)}:{Math.Abs(value.Minutes):00}:{Math.Abs(value.Seconds):00}", text);

    public static int Words(ReadOnlySpan<char> value, Span<byte> text)
    {
        Utf8.FromUtf16(value, text, out _, out var length);
        return length;
    }

    private static int Formatted<T>(T value, Span<byte> text, string format = "")
        where T : IUtf8SpanFormattable => value.TryFormat(text, out var length, format, CultureInfo.InvariantCulture) ? length : 0;
}
