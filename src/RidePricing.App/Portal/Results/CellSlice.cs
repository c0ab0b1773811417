using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>As many cells as can be read at once.</summary>
internal sealed record CellSlice(string Label, IReadOnlyList<CellResults> Cells)
{
    /// <summary>
    /// Too many cells are cut across their curves, so that each slice compares like with like, such as every scheme at
    /// one budget. The largest value comes first, since that is where curves tend to differ most.
    /// </summary>
    public static IReadOnlyList<CellSlice> Of(IReadOnlyList<CellResults> cells, int most)
    {
        if (cells.Count <= most || VariedAxis.LastNumericOf(cells) is not { } axis || axis.Lines(cells).Count(line => line.Cells.Count > 1) < 2)
        {
            return [.. Pages("", cells, most)];
        }

        return
        [
            .. cells.Where(cell => axis.SettingOf(cell) is not null).OrderByDescending(cell => axis.SettingOf(cell)!.Number).GroupBy(axis.PlaceOf)
                .SelectMany(place => Pages(place.Key, [.. cells.Where(cell => place.Contains(cell) || axis.SettingOf(cell) is null)], most)),
        ];
    }

    private static IEnumerable<CellSlice> Pages(string label, IReadOnlyList<CellResults> cells, int most)
    {
        if (cells.Count <= most)
        {
            return [new(label, cells)];
        }

        var size = (int)Math.Ceiling(cells.Count / Math.Ceiling((double)cells.Count / most));
        return cells.Chunk(size).Select((page, i) => new CellSlice($"{label}, {(i * size) + 1} to {(i * size) + page.Length} of {cells.Count}".TrimStart(',', ' '), page));
    }
}
