using System.Text;
using System.Text.RegularExpressions;

namespace RidePricing.Trips.Values;

/// <summary>Distances and lengths of time that carry their units, such as "2.2 km", "1 h 5 min" and "0 days 00:12:30".</summary>
internal static partial class UnitText
{
    private const int LongestText = 64;
    private const string Number = @"[0-9](?:[0-9.,' ]*[0-9])?|\.[0-9]+";
    private const RegexOptions Plain = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    /// <summary>Whether a cell ends as no bare number does, which is quicker to tell than what it holds.</summary>
    public static bool MayHaveUnit(ReadOnlySpan<byte> text) => text is [.., > (byte)'9' or (byte)'.'];

    /// <summary>The first number of a cell with units, and any other cell as it is.</summary>
    public static string NumberIn(string text) => text.Length > LongestText ? text
        : Distance().Match(text) is { Success: true } distance ? distance.Groups["number"].Value
        : Parts().Match(text) is { Success: true } length ? length.Groups["number"].Value
        : text;

    public static bool TryReadDistance(ReadOnlySpan<byte> text, DecimalMark mark, out double value, out double kmPerUnit)
    {
        (value, kmPerUnit) = (double.NaN, 0);
        if (text.Length > LongestText || Distance().Match(FieldText.Decode(text)) is not { Success: true } match)
        {
            return false;
        }

        kmPerUnit = match.Groups["km"].Success ? 1 : match.Groups["miles"].Success ? 1.609344 : match.Groups["feet"].Success ? 0.0003048 : 0.001;
        return TryReadNumber(match.Groups["number"].Value, mark, out value);
    }

    public static bool TryReadSeconds(ReadOnlySpan<byte> text, DecimalMark mark, out double seconds)
    {
        seconds = double.NaN;
        if (text.Length > LongestText || FieldText.Decode(text) is not { Length: > 0 } words)
        {
            return false;
        }

        if (Clock().Match(words) is { Success: true } clock)
        {
            double Part(string name) => clock.Groups[name].Success ? double.Parse(clock.Groups[name].ValueSpan) : 0;
            seconds = (clock.Groups["minus"].Success ? -1 : 1) * ((Part("days") * 86_400) + (Part("hours") * 3600) + (Part("minutes") * 60) + Part("seconds"));
            return true;
        }

        if (Parts().Match(words) is not { Success: true } parts)
        {
            return false;
        }

        var sum = 0.0;
        foreach (var (number, unit) in parts.Groups["number"].Captures.Zip(parts.Groups["unit"].Captures))
        {
            sum += TryReadNumber(number.Value, mark, out var value)
                ? value * char.ToLowerInvariant(unit.Value[0]) switch { 'h' => 3600, 'm' => 60, _ => 1 }
                : double.NaN;
        }

        seconds = parts.Groups["minus"].Success ? -sum : sum;
        return !double.IsNaN(sum);
    }

    /// <summary>12:30 is 12.5, of hours or of minutes: the column's unit says which.</summary>
    public static bool TryReadPair(ReadOnlySpan<byte> text, out double value)
    {
        var pair = text.Length <= LongestText ? Pair().Match(FieldText.Decode(text)) : Match.Empty;
        value = pair.Success ? double.Parse(pair.Groups[1].ValueSpan) + (double.Parse(pair.Groups[2].ValueSpan) / 60) : double.NaN;
        return pair.Success;
    }

    private static bool TryReadNumber(string text, DecimalMark mark, out double value) => NumberText.TryRead(Encoding.UTF8.GetBytes(text), mark, out value);

    [GeneratedRegex($@"^(?<number>-?({Number}))\s*((?<km>kms?|kilomet(er|re)s?|км|公里)|(?<miles>mi|miles?)|(?<feet>ft|feet)|m|mtrs?|met(er|re)s?|м|米)\.?$", Plain)]
    private static partial Regex Distance();

    [GeneratedRegex(@"^(?<minus>-)?((?<days>[0-9]+)( days?,? |\.))?(?<hours>[0-9]+):(?<minutes>[0-5]?[0-9]):(?<seconds>[0-5]?[0-9])([.,][0-9]+)?$", Plain)]
    private static partial Regex Clock();

    [GeneratedRegex(@"^(?<minus>-)?(P(0D)?T)?((?<number>[0-9][0-9.,]*)\s*(?<unit>h(ou)?rs?|h|min(ute)?s?|m|sec(ond)?s?|s)[.,]?\s*(and )?){1,3}$", Plain)]
    private static partial Regex Parts();

    [GeneratedRegex("^([0-9]{1,3}):([0-5][0-9])$")]
    private static partial Regex Pair();
}
