using RidePricing.App.Portal.Charts;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>Gives each cell one look for the whole page.</summary>
internal static class CellStyles
{
    /// <summary>A hue for each policy and a dash for each of its cells. A lone policy leaves the hues free for its cells.</summary>
    public static IReadOnlyDictionary<CellResults, TraceStyle> Of(ExperimentResults results)
    {
        var policies = results.Cells.GroupBy(cell => cell.Policy).ToList();
        return policies
            .SelectMany((cells, hue) => cells.Select((cell, variant) => (cell, policies.Count == 1 ? new TraceStyle(variant) : new TraceStyle(hue, variant))))
            .ToDictionary();
    }
}
