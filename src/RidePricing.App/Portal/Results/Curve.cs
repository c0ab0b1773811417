using RidePricing.App.Portal.Charts;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>The cells that differ only in the last numeric setting that varies, in rising order of it.</summary>
internal sealed record Curve(string Label, TraceStyle Style, IReadOnlyList<CellResults> Cells)
{
    /// <summary>Without such a setting, each cell is a curve of its own.</summary>
    public static IReadOnlyList<Curve> Of(IReadOnlyList<CellResults> cells, Market? market = null) => Along(VariedAxis.LastNumericOf(cells), cells, market);

    /// <summary>A hue for each policy and a dash for each of its curves. A lone policy's curves get the hues, and leave out its name.</summary>
    public static IReadOnlyList<Curve> Along(VariedAxis? axis, IReadOnlyList<CellResults> cells, Market? market)
    {
        var lines = axis?.Lines(cells) ?? cells.Select(cell => (cell.Label, (IReadOnlyList<CellResults>)[cell]));
        var policies = lines.GroupBy(line => line.Cells[0].Policy).ToList();
        var hues = PolicyHues.Of(cells, market);
        return
        [
            .. policies.SelectMany(policy => policy.Select((line, lineIndex) => new Curve(
                policies.Count == 1 && line.Label != policy.Key ? line.Label[$"{policy.Key}, ".Length..] : line.Label,
                policies.Count > 1 || policy.Count() == 1 ? new(hues[policy.Key], lineIndex) : new(lineIndex),
                [.. line.Cells.OrderBy(cell => axis?.SettingOf(cell)?.Number)]))),
        ];
    }
}
