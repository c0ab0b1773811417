using RidePricing.App.Portal.Charts;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>The cells that differ only in the last numeric setting that varies, in rising order of it.</summary>
internal sealed record Curve(string Label, TraceStyle Style, IReadOnlyList<CellResults> Cells)
{
    /// <summary>Without such a setting, each cell is a curve of its own.</summary>
    public static IReadOnlyList<Curve> Of(IReadOnlyList<CellResults> cells) => Along(VariedAxis.LastNumericOf(cells), cells);

    /// <summary>
    /// Hues are easier to tell apart than dashes, so they go to the policies unless each policy has more curves than there
    /// are policies. A lone policy's name is left out.
    /// </summary>
    public static IReadOnlyList<Curve> Along(VariedAxis? axis, IReadOnlyList<CellResults> cells)
    {
        var lines = axis?.Lines(cells) ?? cells.Select(cell => (cell.Label, (IReadOnlyList<CellResults>)[cell]));
        var policies = lines.GroupBy(line => line.Cells[0].Policy).ToList();
        var huesGoToPolicies = policies.Any(policy => policy.Count() <= policies.Count) || (axis is null && policies.Count > 1);
        return
        [
            .. policies.SelectMany((policy, policyIndex) => policy.Select((line, lineIndex) => new Curve(
                policies.Count == 1 && line.Label != policy.Key ? line.Label[$"{policy.Key}, ".Length..] : line.Label,
                huesGoToPolicies ? new(policyIndex, lineIndex) : new(lineIndex, policyIndex),
                [.. line.Cells.OrderBy(cell => axis?.SettingOf(cell)?.Number)]))),
        ];
    }
}
