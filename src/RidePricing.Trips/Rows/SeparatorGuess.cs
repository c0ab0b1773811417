using RidePricing.Core;

namespace RidePricing.Trips.Rows;

internal static class SeparatorGuess
{
    private const int SampledRows = 200;

    /// <summary>A trip has at least a time and two places.</summary>
    private const int FewestFields = 3;

    /// <summary>
    /// The separator that splits most rows, and then into the most fields. Decimal commas split rows too, but never the
    /// header, and into fewer fields.
    /// </summary>
    public static Separator Of(Func<Separator, IRowSource> open) => Enum.GetValues<Separator>().MaxBy(separator =>
    {
        using var rows = open(separator);
        List<int> widths = [];
        try
        {
            while (widths.Count < SampledRows && rows.Read())
            {
                widths.Add(rows.IsBroken ? 0 : rows.FieldCount);
            }
        }
        catch (InputException)
        {
            // A limit is met again, and reported, if this separator is the one.
            widths.Add(ImportLimits.Columns);
        }

        var split = widths.FindAll(width => width >= FewestFields);
        return (split.Count * 2 > widths.Count, split.Sum());
    });
}
