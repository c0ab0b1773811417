using RidePricing.Core;

namespace RidePricing.Trips.Rows;

internal static class SeparatorGuess
{
    private const int SampledRows = 200;

    /// <summary>Most trips have at least a time and four coordinates.</summary>
    private const int FewestFields = 5;

    /// <summary>
    /// The separator that leaves fewest rows short of fields. Decimal commas split rows too, but never the header,
    /// and they lose a tie. In a narrower table, the separator that gives most fields.
    /// </summary>
    public static Separator Of(Func<Separator, IRowSource> open) => Enum.GetValues<Separator>().MaxBy(separator =>
    {
        using var rows = open(separator);
        List<int> widths = [];
        try
        {
            while (widths.Count < SampledRows && rows.Read())
            {
                widths.Add(rows.IsBroken ? 1 : rows.FieldCount - (separator == Separator.Semicolon ? SridsIn(rows) : 0));
            }
        }
        catch (InputException)
        {
            // A limit is met again, and reported, if this separator is the one.
            widths.Add(ImportLimits.Columns);
        }

        // Places in one cell make a narrow table with commas in its rows, but none in its header.
        var usual = widths.Count > 1 ? UsualExtent.Median(widths) : 0;
        var isNarrow = usual is > 1 and < FewestFields && separator != Separator.Comma
            && widths.Take(Math.Min(ImportLimits.TitleRows, widths.Count / 2)).Contains(usual);
        var split = widths.Count(width => width >= (isNarrow ? usual : FewestFields));
        return split > 0 ? (split - widths.Count, !isNarrow && separator != Separator.Comma, widths.Sum()) : (int.MinValue, false, widths.Sum(width => width - 1));
    });

    /// <summary>The semicolon of "SRID=4326;POINT(…)" parts no fields.</summary>
    private static int SridsIn(IRowSource row) =>
        Enumerable.Range(0, Math.Max(0, row.FieldCount - 1)).Count(field => row[field].TrimEnd("0123456789"u8).EndsWith("SRID="u8));
}
