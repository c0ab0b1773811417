using RidePricing.App.Portal.Charts;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>The cells that differ only in the last numeric setting that varies, in rising order of it.</summary>
internal sealed record Curve(string Label, TraceStyle Style, IReadOnlyList<CellResults> Cells)
{
    /// <summary>Without such a setting, each cell is a curve of its own.</summary>
    public static IReadOnlyList<Curve> Of(IReadOnlyList<CellResults> cells, Market? market = null) => Along(VariedAxis.LastNumericOf(cells), cells, market);

    /// <summary>Without those of a bound.</summary>
    public static IReadOnlyList<Curve> OfPolicies(ExperimentResults results) => [.. Of(results.Cells, results.Market).Where(curve => !curve.Cells[0].IsBound)];

    /// <summary>Each curve has a style of its own. A lone policy's curves take the hues in order, and leave out its name.</summary>
    public static IReadOnlyList<Curve> Along(VariedAxis? axis, IReadOnlyList<CellResults> cells, Market? market)
    {
        var lines = axis?.Lines(cells) ?? cells.Select(cell => (cell.Label, (IReadOnlyList<CellResults>)[cell]));
        var policies = lines.GroupBy(line => line.Cells[0].Policy).ToList();
        var ordered = policies.SelectMany(policy => policy.Select(line => (Policy: policy.Key, line.Label, line.Cells))).ToList();
        var styles = PolicyHues.Spread([.. ordered.Select(line => line.Policy)], PolicyHues.Of(cells, market));
        return
        [
            .. ordered.Select((line, index) => new Curve(
                policies.Count == 1 && line.Label != line.Policy ? line.Label[$"{line.Policy}, ".Length..] : line.Label,
                policies.Count > 1 || ordered.Count == 1 ? styles[index] : new(index),
                [.. line.Cells.OrderBy(cell => axis?.SettingOf(cell)?.Number)])),
        ];
    }
}
