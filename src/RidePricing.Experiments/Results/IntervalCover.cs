using RidePricing.Core;

namespace RidePricing.Experiments.Results;

/// <summary>Which variation the intervals of an experiment's metrics take in.</summary>
/// <param name="Covers"><c>seeds</c> and, with several held-out days, <c>days</c> and <c>calibration</c>. Empty with one seed.</param>
/// <param name="HeldOutDays">The most days that a cell was scored on one by one; 0 when none was.</param>
/// <param name="TrainingDays">The days that its market was calibrated on.</param>
/// <param name="Over">In words, such as "5 seeds and 4 held-out days".</param>
internal sealed record IntervalCover(IReadOnlyList<string> Covers, int HeldOutDays, int TrainingDays, string Over)
{
    public static IntervalCover Of(ExperimentResults results)
    {
        var days = results.Cells.SelectMany(cell => cell.Trials).Select(trial => trial?.Days ?? []).MaxBy(played => played.Count) ?? [];
        var seeds = Wording.Count(results.Seeds.Count, "seed");
        return new(
            results.Seeds.Count == 1 ? [] : days.Count == 0 ? ["seeds"] : ["seeds", "days", "calibration"],
            days.Count,
            days.Count == 0 ? 0 : days[0].Day.TrainingDays,
            days.Count == 0 ? seeds : $"{seeds} and {days.Count} held-out days");
    }

    /// <summary>As <see cref="Over"/>, without the numbers.</summary>
    public string Units() => HeldOutDays == 0 ? "seeds" : "seeds and held-out days";
}
