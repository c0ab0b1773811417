using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Answers;

/// <summary>The sentence that says how near the policies come to an experiment's upper bound.</summary>
internal static class BoundStatement
{
    /// <summary>Of the cell with the highest share or, while there is none, of the bound itself. Null until a bound has a value.</summary>
    public static Statement? Of(ExperimentResults results)
    {
        if (results.Cells.FirstOrDefault(cell => cell.IsBound && cell.Metrics.Count > 0) is not { } bound)
        {
            return null;
        }

        var bounded = results.Metrics.First(metric => bound.Metrics.ContainsKey(metric.Name));
        var (subject, share) = (MetricWords.Subject(bounded), UpperBound.Share);
        var sharers = results.Cells.Where(cell => cell.Metrics.ContainsKey(share.Name)).ToList();
        if (sharers.MaxBy(cell => cell.Metrics[share.Name].Estimate.Mean) is not { } nearest)
        {
            var level = bounded.Amount(new EstimateText(bound.Metrics[bounded.Name].Estimate).Mean) + bounded.UnitAfterAmount;
            return Say(results, bound, bounded, $"{subject} is at most {level} with any policy");
        }

        var percent = new EstimateText(nearest.Metrics[share.Name].Estimate.Times(100)).Mean;
        var rank = sharers.Count > 1 ? ", the highest share here" : "";
        return Say(results, nearest, share, $"{subject} {PairNames.With(results, nearest)} is {percent}\u00a0% of the upper bound{rank}");
    }

    private static Statement Say(ExperimentResults results, CellResults cell, Metric metric, string said)
    {
        var given = cell.Settings.Count == 0 ? "" : $"given {string.Join(" and ", cell.Settings.Select(setting => setting.Phrase))}, ";
        return Statement.OfLevel(results, results.PlaceOf(cell), metric) with { Headline = Wording.Capitalise(given + said) };
    }
}
