using System.Buffers;
using System.Buffers.Binary;
using System.Buffers.Text;
using System.Text;

namespace RidePricing.Trips.Values;

/// <summary>What a cell's own notation says about its pairs of numbers.</summary>
/// <param name="Order">Null where the notation has no rule.</param>
/// <param name="Srid">The EPSG code that it names, or 0.</param>
internal readonly record struct PointForm(PointOrder? Order, int Srid = 0);

/// <summary>Points and lines in one cell: WKT, WKB points, GeoJSON, bare pairs, lists of pairs, and encoded polylines.</summary>
internal static class PointText
{
    private static readonly SearchValues<byte> Digits = SearchValues.Create("0123456789"u8);
    private static readonly SearchValues<byte> OfBarePairs = SearchValues.Create("0123456789.,;|/ \t+-eE()[]{}°"u8);

    /// <summary>The number of points in a cell; 0 where it holds anything else, such as two whole numbers that may be ids.</summary>
    public static int Count(string text, bool mayBeEncoded)
    {
        List<double> numbers = [];
        var isRead = TryRead(Encoding.UTF8.GetBytes(text), mayBeEncoded, numbers, out var form);
        return isRead && (form.Order is not null || numbers.Exists(number => !double.IsInteger(number) || Math.Abs(number) > 10_000)) ? numbers.Count / 2 : 0;
    }

    /// <summary>Fills <paramref name="numbers"/> with the first two numbers of each point, as written. An empty shape has none.</summary>
    public static bool TryRead(ReadOnlySpan<byte> text, bool mayBeEncoded, List<double> numbers, out PointForm form)
    {
        numbers.Clear();
        form = default;
        if (FieldText.IsMissing(text) || text.SequenceEqual("[]"u8) || text.EndsWith("EMPTY"u8))
        {
            return true;
        }

        if (text.Length is 42 or 50 && text.StartsWith("01010000"u8))
        {
            return TryReadBinary(text, numbers, out form);
        }

        if (mayBeEncoded && !text.ContainsAnyExceptInRange((byte)'?', (byte)'~'))
        {
            form = new(PointOrder.LatLon);
            return TryDecode(text, numbers);
        }

        var srid = 0;
        if (Starts(text, "SRID="u8) && Utf8Parser.TryParse(text[5..], out srid, out var length))
        {
            text = text[(5 + length)..].TrimStart("; "u8);
        }

        var isShape = Starts(text, "POINT"u8) || Starts(text, "LINESTRING"u8) || Starts(text, "MULTILINESTRING"u8);
        if (text.Count((byte)'[') != text.Count((byte)']') || text.Count((byte)'(') != text.Count((byte)')'))
        {
            return false;
        }

        if (text.IndexOf("coordinates"u8) is >= 0 and var key && text.LastIndexOf((byte)']') is var last && last > key)
        {
            form = new(PointOrder.LonLat);
            return TryReadTuples(text[key..(last + 1)], "]"u8, numbers);
        }

        var (latitude, longitude) = (text.IndexOf("lat"u8), Math.Max(text.IndexOf("lon"u8), text.IndexOf("lng"u8)));
        var isNamed = latitude >= 0 && longitude >= 0;
        form = new(isShape ? PointOrder.LonLat : !isNamed ? null : latitude < longitude ? PointOrder.LatLon : PointOrder.LonLat, srid);
        return (isShape || isNamed || !text.ContainsAnyExcept(OfBarePairs)) && TryReadTuples(text, isShape ? ",)"u8 : "])}"u8, numbers);
    }

    private static bool Starts(ReadOnlySpan<byte> text, ReadOnlySpan<byte> word) => text.Length >= word.Length && Ascii.EqualsIgnoreCase(text[..word.Length], word);

    /// <summary>The first point tells whether each has a height or a time too.</summary>
    private static bool TryReadTuples(ReadOnlySpan<byte> text, ReadOnlySpan<byte> closers, List<double> numbers)
    {
        var hasDecimalCommas = !text.Contains((byte)'.') && closers[0] != ',' && text.IndexOfAny("; "u8) >= 0;
        int width = 0, count = 0;
        for (var at = 0; text[at..].IndexOfAny(Digits) is >= 0 and var gap;)
        {
            width = width == 0 && count > 0 && text.Slice(at, gap).ContainsAny(closers) ? count : width;
            at += gap;
            var sign = at > 0 && text[at - 1] == '-' ? -1 : 1;
            if (!Utf8Parser.TryParse(text[at..], out double number, out var length) || !double.IsFinite(number))
            {
                return false;
            }

            if (hasDecimalCommas && text[(at + length)..] is [(byte)',', >= (byte)'0' and <= (byte)'9', .. var rest])
            {
                length += 2 + (rest.IndexOfAnyExcept(Digits) is >= 0 and var end ? end : rest.Length);
                NumberText.TryRead(text.Slice(at, length), DecimalMark.Comma, out number);
            }

            if (width == 0 || count % width < 2)
            {
                numbers.Add(sign * number);
            }

            (at, count) = (at + length, count + 1);
            if (width == 0 && count > 2 && text[at..].IndexOfAny(Digits) is var next
                && (next < 0 ? count == 3 || closers[0] == ',' : text.Slice(at, next).ContainsAny(closers)))
            {
                width = count;
                numbers.RemoveRange(2, count - 2);
            }
        }

        return width != 1 && count > 0 && count % Math.Max(2, width) == 0;
    }

    private static bool TryReadBinary(ReadOnlySpan<byte> hex, List<double> numbers, out PointForm form)
    {
        Span<byte> bytes = stackalloc byte[hex.Length / 2];
        var isRead = Convert.FromHexString(Encoding.Latin1.GetString(hex), bytes, out _, out _) == OperationStatus.Done;
        form = new(PointOrder.LonLat, bytes.Length == 25 ? BinaryPrimitives.ReadInt32LittleEndian(bytes[5..]) : 0);
        numbers.AddRange(BinaryPrimitives.ReadDoubleLittleEndian(bytes[^16..]), BinaryPrimitives.ReadDoubleLittleEndian(bytes[^8..]));
        return isRead;
    }

    /// <summary>Google's encoding: differences in 0.00001 degrees, five bits to a character.</summary>
    private static bool TryDecode(ReadOnlySpan<byte> text, List<double> numbers)
    {
        Span<long> sums = [0, 0];
        var (bits, shift) = (0L, 0);
        foreach (var letter in text)
        {
            (bits, shift) = (bits | ((long)((letter - '?') & 31) << shift), shift + 5);
            if (shift > 35)
            {
                return false;
            }

            if (letter - '?' < 32)
            {
                numbers.Add((sums[numbers.Count % 2] += (bits >> 1) ^ -(bits & 1)) / 1e5);
                (bits, shift) = (0, 0);
            }
        }

        return shift == 0 && numbers.Count % 2 == 0;
    }
}
