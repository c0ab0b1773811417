using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;

namespace RidePricing.Trips.Values;

/// <summary>Numbers as people write them: either decimal mark, grouped thousands, currency signs, brackets for a loss.</summary>
internal static partial class NumberText
{
    private const int LongestText = 64;
    private const string Currency = @"(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč|元|円|Rs\.?|Rp|RM|Ft|S/|lei|руб\.?|(?i:usd|eur|gbp|dollars?|euros?|pounds?|pesos?|yuan|rupees?|reais))";

    /// <summary>Digits that a double holds exactly. Later ones are far below the precision of a trip.</summary>
    private const int ExactDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Reads a field. A missing value is read as NaN.</summary>
    /// <param name="text">The field.</param>
    /// <param name="mark">Decides numbers such as 1,234, whose mark could also group thousands.</param>
    /// <param name="value">The number.</param>
    public static bool TryRead(ReadOnlySpan<byte> text, DecimalMark mark, out double value)
    {
        if (TryReadPlain(text, mark == DecimalMark.Point ? (byte)'.' : (byte)',', out value))
        {
            return true;
        }

        value = double.NaN;
        return FieldText.IsMissing(text) || (text.Length <= LongestText && TryReadDressed(FieldText.Narrow(FieldText.Decode(text)), mark, out value));
    }

    /// <summary>The only decimal mark with which a number can be read, if it has a mark and there is only one.</summary>
    public static DecimalMark? MarkOf(string text) => text.Length <= LongestText && Dressed().Match(text).Groups["digits"].Value is var digits && digits.AsSpan().ContainsAny('.', ',')
        ? (WithPoint().IsMatch(digits), WithComma().IsMatch(digits)) switch
        {
            (true, false) => DecimalMark.Point,
            (false, true) => DecimalMark.Comma,
            _ => null,
        }
        : null;

    /// <summary>Whether the two decimal marks give two numbers.</summary>
    public static bool IsAmbiguous(string text) =>
        text.Length <= LongestText && TryReadDressed(text, DecimalMark.Point, out var withPoint) && TryReadDressed(text, DecimalMark.Comma, out var withComma) && withPoint != withComma;

    private static bool TryReadPlain(ReadOnlySpan<byte> text, byte mark, out double value)
    {
        // Exports from the United States put a dollar sign on every fare.
        var rest = text is [(byte)'-' or (byte)'$', ..] ? text[1..] : text;
        long digits = 0;
        var at = 0;
        for (; at < rest.Length && (uint)(rest[at] - '0') <= 9; at++)
        {
            digits = (digits * 10) + (rest[at] - '0');
        }

        var whole = at;
        var decimals = 0;
        if (at < rest.Length && rest[at] == mark)
        {
            at++;
            if (whole + 8 <= ExactDigits && TryReadEightDigits(rest[at..], out var eight))
            {
                (digits, decimals, at) = ((digits * 100_000_000) + eight, 8, at + 8);
            }

            for (; at < rest.Length && (uint)(rest[at] - '0') <= 9; at++)
            {
                if (whole + decimals < ExactDigits)
                {
                    digits = (digits * 10) + (rest[at] - '0');
                    decimals++;
                }
            }
        }

        value = (text is [(byte)'-', ..] ? -digits : digits) / PowersOfTen[decimals];
        return at == rest.Length && whole + decimals is > 0 and <= ExactDigits;
    }

    /// <summary>Coordinates are most of a file's digits. This adds up neighbours in one word: pairs, then fours, then all eight.</summary>
    private static bool TryReadEightDigits(ReadOnlySpan<byte> text, out long value)
    {
        var isLongEnough = BinaryPrimitives.TryReadUInt64LittleEndian(text, out var word);
        word -= 0x3030_3030_3030_3030;
        var areDigits = ((word | (word + 0x7676_7676_7676_7676)) & 0x8080_8080_8080_8080) == 0;
        word = ((word * 10) + (word >> 8)) & 0x00FF_00FF_00FF_00FF;
        word = ((word * 100) + (word >> 16)) & 0x0000_FFFF_0000_FFFF;
        value = (long)(((word * 10_000) + (word >> 32)) & 0xFFFF_FFFF);
        return isLongEnough && areDigits;
    }

    private static bool TryReadDressed(string text, DecimalMark mark, out double value)
    {
        value = double.NaN;
        var match = Dressed().Match(text);
        var digits = match.Groups["digits"].Value;
        var (point, comma) = (WithPoint().IsMatch(digits), WithComma().IsMatch(digits));
        if (!point && !comma)
        {
            return false;
        }

        var decimalMark = point && (!comma || mark == DecimalMark.Point) ? '.' : ',';
        var plain = string.Concat(digits.Where(letter => char.IsAsciiDigit(letter) || letter == decimalMark)).Replace(',', '.') + match.Groups["exponent"].Value;
        var isRead = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
        value = match.Groups["minus"].Success ? -value : value;
        return isRead;
    }

    [GeneratedRegex(@"^'?(?:(?<minus>[-−–(])|\+)?\s*(?:" + Currency + @"\s*(?<minus>[-−–(])?)?(?<digits>[.,]?[0-9](?:[0-9.,'’\s]*[0-9])?[.,]?)(?<exponent>[eE][-+]?[0-9]{1,3})?(?<minus>-)?\s*(?:°|" + Currency + @")?(?(minus)\)?)$")]
    private static partial Regex Dressed();

    [GeneratedRegex(@"^(?:[0-9]*|[1-9][0-9]{0,2}(?:(?:,[0-9]{2})*[,'’\s][0-9]{3})+)(?:\.[0-9]*)?$(?<=.)")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^(?:[0-9]*|[1-9][0-9]{0,2}(?:[.'’\s][0-9]{3})+)(?:,[0-9]*)?$(?<=.)")]
    private static partial Regex WithComma();
}
