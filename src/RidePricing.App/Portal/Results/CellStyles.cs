using RidePricing.App.Portal.Charts;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>Gives each cell one colour for the whole page.</summary>
internal static class CellStyles
{
    /// <summary>
    /// A hue for each policy and a dash for each of its cells. A lone policy leaves the hues free for its curves or, if it
    /// has only one, for its cells. Cells that all lie on different curves look like those curves.
    /// </summary>
    public static IReadOnlyDictionary<CellResults, TraceStyle> Of(ExperimentResults results, IReadOnlyList<CellResults> shown)
    {
        var curves = Curve.Of(results.Cells, results.Market);
        var isOnePerCurve = curves.All(curve => curve.Cells.Count(shown.Contains) <= 1);
        var policies = results.Cells.GroupBy(cell => cell.Policy).ToList();
        var hues = PolicyHues.Of(results.Cells, results.Market);
        var styles = curves.Count > 1 && (isOnePerCurve || policies.Count == 1)
            ? curves.SelectMany(curve => curve.Cells.Select((cell, place) => (cell, isOnePerCurve ? curve.Style : curve.Style with { Variant = place })))
            : policies.SelectMany(cells => cells.Select((cell, variant) => (cell, results.Cells.Count > 1 && policies.Count == 1 ? new TraceStyle(variant) : new TraceStyle(hues[cells.Key], variant))));
        return styles.ToDictionary();
    }
}
