using System.Text.RegularExpressions;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Answers;

/// <summary>One sentence of an answer.</summary>
/// <param name="Cell">The place of the cell that it is about.</param>
/// <param name="Baseline">The place of its baseline; null for an experiment's only cell.</param>
/// <param name="Finding">Null likewise.</param>
/// <param name="Headline">What was found.</param>
/// <param name="Evidence">How sure that is.</param>
internal sealed partial record Statement(int Cell, int? Baseline, Finding? Finding, string Headline, string Evidence)
{
    private const string Interval = "95\u00a0% interval", OneSeed = "one seed gives no interval, so this may be chance";

    public string Sentence => $"{Headline} ({Evidence}).";

    public static Statement OfLevel(Metric metric, CellResults cell)
    {
        var estimate = cell.Metrics[metric.Name].Estimate;
        var (level, unit) = metric.Unit == Metric.Share ? (estimate.Times(100), "\u00a0%")
            : (estimate, metric.Unit == Metric.Money || metric.Label.EndsWith(metric.Unit, StringComparison.OrdinalIgnoreCase) ? "" : $" {metric.Unit}");
        var days = estimate.Days > 0 ? $" on {estimate.Days} days" : "";
        return new(
            0, null, null,
            $"{metric.Label} {Verb(metric)} {Wording.Number(level.Mean)}{unit} with {cell.Policy}",
            level.HasInterval ? $"{Interval} {Wording.Number(level.Low)} to {Wording.Number(level.High)}, {estimate.Count} seeds{days}" : OneSeed);
    }

    public static Statement OfChange(ExperimentResults results, int cell, int baseline, Finding finding)
    {
        var (metric, names) = (finding.Metric, PairNames.Of(results, cell, baseline));
        var size = new SpokenChange(metric, finding.Difference);
        var subject = names.Shared.Length == 0 ? metric.Label : $"{names.Shared}: {Wording.WithinSentence(metric.Label)}";
        var change = $"{size.Plain(Math.Abs(size.Mean))}{size.Unit} {(size.Mean > 0 ? "higher" : "lower")} with {names.Cell} than with {names.Baseline}";
        var same = $"the same with {names.Cell} as with {names.Baseline}";
        var (low, high) = size.Mean > 0 ? (size.Low, size.High) : (-size.High, -size.Low);
        var (said, evidence) = finding.Standing switch
        {
            Standing.NoValues => ($"not yet known for both {names.Cell} and {names.Baseline}", "no seed has a value for both"),
            Standing.TooFewSeeds => (size.Mean == 0 ? same : change, OneSeed),
            Standing.NoClearDifference when size is { Low: 0, High: 0 } => (same, finding.Seeds),
            Standing.NoClearDifference => (
                $"not clearly different with {names.Cell} than with {names.Baseline}",
                $"{size.Signed(size.Mean)}{size.Unit}, {Interval} {size.Signed(size.Low)} to {size.Signed(size.High)}, {finding.Seeds}"
                    + (finding.FailsCorrection ? "; unclear after correcting for many comparisons" : "")),
            _ => (change, $"{Interval} {size.Plain(low)} to {size.Plain(high)}{size.Unit}, {finding.Seeds}"),
        };
        return new(cell, baseline, finding, $"{subject} {Verb(metric)} {said}", evidence);
    }

    private static string Verb(Metric metric) => PluralNoun().IsMatch(Qualifier().Replace(metric.Label, "")) ? "are" : "is";

    [GeneratedRegex(" (against|at|for|from|in|minus|of|outside|per|to|when) .*")]
    private static partial Regex Qualifier();

    [GeneratedRegex("[^su']s$")]
    private static partial Regex PluralNoun();
}
