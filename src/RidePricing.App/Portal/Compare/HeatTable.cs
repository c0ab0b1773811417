using RidePricing.App.Portal.Results;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Compare;

/// <summary>The cells of one policy over two varied settings. A combination that was not run is null.</summary>
internal sealed record HeatTable(string Label, IReadOnlyList<string> Columns, IReadOnlyList<(string Label, IReadOnlyList<CellResults?> Cells)> Rows)
{
    /// <summary>The two settings with the most values span the tables. Any further setting makes more tables.</summary>
    public static IReadOnlyList<HeatTable> Of(IReadOnlyList<CellResults> cells)
    {
        if (VariedAxis.IndependentOf(cells).OrderByDescending(axis => axis.ValueCount).ToList() is not [var across, var down, ..])
        {
            return [];
        }

        List<string> Places(VariedAxis axis, IEnumerable<CellResults> some) => [.. some.OrderBy(cell => axis.SettingOf(cell)!.Number).Select(axis.PlaceOf).Distinct()];
        return
        [
            .. from table in (across with { LinkedPaths = [.. across.LinkedPaths, .. down.LinkedPaths] })
                   .Lines(cells.Where(cell => across.SettingOf(cell) is not null && down.SettingOf(cell) is not null))
               let columns = Places(across, table.Cells)
               let rows = Places(down, table.Cells)
               where columns.Count > 1 && rows.Count > 1
               let byPlace = table.Cells.ToLookup(cell => (down.PlaceOf(cell), across.PlaceOf(cell)))
               select new HeatTable(table.Label, columns, [.. rows.Select(row => (row, (IReadOnlyList<CellResults?>)[.. columns.Select(column => byPlace[(row, column)].FirstOrDefault())]))]),
        ];
    }
}
