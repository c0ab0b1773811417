using RidePricing.App.Portal.Charts;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>Gives each cell its colour.</summary>
internal static class CellStyles
{
    /// <summary>
    /// The shown cells get a hue each while the palette lasts, and past that one for each policy or, of a lone policy, each curve.
    /// Cells that all lie on different curves look like those curves.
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
        var byCell = styles.ToDictionary();
        if (shown.Count <= TraceStyle.HueCount && shown.DistinctBy(cell => byCell[cell].Hue % TraceStyle.HueCount).Count() < shown.Count)
        {
            foreach (var (cell, style) in shown.Zip(PolicyHues.Spread([.. shown.Select(cell => cell.Policy)], hues)))
            {
                byCell[cell] = style;
            }
        }

        return byCell;
    }
}
