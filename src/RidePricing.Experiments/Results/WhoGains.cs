using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;

namespace RidePricing.Experiments.Results;

/// <summary>What one side, or all together, get more than in the baseline.</summary>
/// <param name="Side">Such as "Riders".</param>
/// <param name="Money">In an episode.</param>
/// <param name="OfFares">That as a fraction of the baseline's fares in the whole market.</param>
internal sealed record Gain(string Side, Estimate Money, Estimate OfFares);

/// <summary>The gains in one part of the market. The means of the four sides add up to that of the total.</summary>
internal sealed record PlaceGains(string Place, Gain Riders, Gain Drivers, Gain Platforms, Gain Public, Gain Total)
{
    public IReadOnlyList<Gain> All => [Riders, Drivers, Platforms, Public, Total];
}

/// <summary>A cell's change in welfare against its baseline, split as the market declares, and paired by seed and day.</summary>
internal sealed record WhoGains(CellResults Cell, CellResults Baseline, IReadOnlyList<PlaceGains> Places)
{
    public const string Note = "The change in an episode, in money and as a share of the baseline's fares in the whole city. "
        + "The four sides add up to the total, which is the change in welfare.";

    private const string Fares = "fares";

    /// <summary>For each cell that has finished a seed that its baseline has too.</summary>
    public static IReadOnlyList<WhoGains> Of(ExperimentResults results) => results.Market.Splits.Count == 0 ? [] :
    [
        .. from cell in results.Cells
           let baseline = results.BaselineOf(cell)
           where baseline is not null && cell.Trials.Zip(baseline.Trials).Any(seed => seed is (not null, not null))
           select new WhoGains(cell, baseline, [.. results.Market.Splits.Select(split => Split(split, cell, baseline))]),
    ];

    private static PlaceGains Split(WelfareSplit split, CellResults cell, CellResults baseline)
    {
        Gain Of(string side, Metric metric)
        {
            var change = Difference.OfChange(baseline.SampleOf(Fares), cell.SampleOf(metric.Name).Minus(baseline.SampleOf(metric.Name)));
            return new(side, change.Absolute, change.Relative);
        }

        return new(
            split.Place,
            Of("Riders", split.Riders), Of("Drivers", split.Drivers), Of("Platforms", split.Platforms), Of("Public", split.Public),
            Of("Total", split.Total));
    }
}
