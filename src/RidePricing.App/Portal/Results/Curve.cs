using RidePricing.App.Portal.Charts;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>The cells that differ only in the last numeric setting that varies, in rising order of it.</summary>
internal sealed record Curve(string Label, TraceStyle Style, IReadOnlyList<CellResults> Cells)
{
    /// <summary>Without such a setting, each cell is a curve of its own. A lone policy leaves the hues free, and its name out.</summary>
    public static IReadOnlyList<Curve> Of(IReadOnlyList<CellResults> cells)
    {
        var axis = VariedAxis.LastNumericOf(cells);
        var lines = axis?.Lines(cells) ?? cells.Select(cell => (cell.Label, (IReadOnlyList<CellResults>)[cell]));
        var policies = lines.GroupBy(line => line.Cells[0].Policy).ToList();
        return
        [
            .. policies.SelectMany((policy, hue) => policy.Select((line, variant) => new Curve(
                policies.Count == 1 && line.Label != policy.Key ? line.Label[$"{policy.Key}, ".Length..] : line.Label,
                policies.Count == 1 ? new(variant) : new(hue, variant),
                [.. line.Cells.OrderBy(cell => axis?.SettingOf(cell)?.Number)]))),
        ];
    }
}
