using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Answers;

/// <summary>One sentence of an answer.</summary>
/// <param name="Cell">The place of the cell that it is about.</param>
/// <param name="Baseline">The place of its baseline; null where it states a level.</param>
/// <param name="Finding">Null likewise.</param>
/// <param name="Headline">What was found.</param>
/// <param name="Evidence">How sure that is.</param>
internal sealed record Statement(int Cell, int? Baseline, Finding? Finding, string Headline, string Evidence)
{
    private const string Interval = "95\u00a0% interval", OneSeed = "one seed gives no interval, so this may be chance";

    public string Sentence => $"{Headline} ({Evidence}).";

    public static Statement OfLevel(ExperimentResults results, int place, Metric metric)
    {
        var cell = results.Cells[place];
        var estimate = cell.Metrics[metric.Name].Estimate;
        var (level, unit) = metric.Unit == Metric.Share ? (new EstimateText(estimate.Times(100)), "\u00a0%")
            : (new EstimateText(estimate), metric.Label.EndsWith(metric.Unit, StringComparison.OrdinalIgnoreCase) ? "" : metric.UnitAfterAmount);
        var days = estimate.Days > 0 ? $" on {estimate.Days} days" : "";
        var (amount, when) = (metric.Amount(level.Mean) + unit, PairNames.With(results, cell));
        var isCount = metric.Label.EndsWith(metric.Unit, StringComparison.OrdinalIgnoreCase) && metric.Unit.Length > 0 && MetricWords.Verb(metric) == "are";
        return new(
            place, null, null,
            isCount ? $"There are {amount} {MetricWords.Subject(metric)} {when}" : Say("", metric, $"{amount} {when}"),
            estimate.HasInterval ? $"{Interval} {metric.Amount(level.Low)} to {metric.Amount(level.High)}, {estimate.Count} seeds{days}" : OneSeed);
    }

    public static Statement OfChange(ExperimentResults results, int cell, int baseline, Finding finding)
    {
        var (metric, names) = (finding.Metric, PairNames.Of(results, cell, baseline));
        var size = new SpokenChange(metric, finding.Difference);
        var change = $"{size.Plain(Math.Abs(size.Mean))}{size.Unit} {(size.Mean > 0 ? "higher" : "lower")} {names.Cell} than {names.Baseline}";
        var same = $"the same {names.Cell} as {names.Baseline}";
        var (low, high) = size.Mean > 0 ? (size.Low, size.High) : (-size.High, -size.Low);
        var (said, evidence) = finding.Standing switch
        {
            Standing.NoValues => ($"not yet known both {names.Cell} and {names.Baseline}", "no seed has a value for both"),
            Standing.TooFewSeeds => (size.Mean == 0 ? same : change, OneSeed),
            Standing.NoClearDifference when size is { Low: 0, High: 0 } => (same, finding.Seeds),
            Standing.NoClearDifference => (
                $"not clearly higher or lower {names.Cell} than {names.Baseline}",
                $"{size.Signed(size.Mean)}{size.Unit}, {Interval} {size.Signed(size.Low)} to {size.Signed(size.High)}, {finding.Seeds}"
                    + (finding.FailsCorrection ? "; unclear after correcting for many comparisons" : "")),
            _ => (change, $"{InMoney(finding)}{Interval} {size.Plain(low)} to {size.Plain(high)}{size.Unit}, {finding.Seeds}"),
        };
        return new(cell, baseline, finding, Say(names.Shared, metric, said), evidence);
    }

    private static string Say(string opening, Metric metric, string said) =>
        Wording.Capitalise($"{opening}{(opening.Length > 0 ? ", " : "")}{MetricWords.Subject(metric)} {MetricWords.Verb(metric)} {said}");

    /// <summary>What a change in per cent comes to, where the money is a real one.</summary>
    private static string InMoney(Finding finding)
    {
        var (metric, change) = (finding.Metric, finding.Difference.Absolute);
        return metric.Currency.Length == 0 || !double.IsFinite(finding.Difference.Relative.Mean) ? ""
            : $"{metric.Amount(new EstimateText(change).Mean.TrimStart('-'))}{metric.UnitAfterAmount} {(change.Mean > 0 ? "more" : "less")}; ";
    }
}
