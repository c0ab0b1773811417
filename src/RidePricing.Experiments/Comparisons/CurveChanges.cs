using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Comparisons;

/// <summary>How far a metric moves along curves of an experiment's cells.</summary>
internal static class CurveChanges
{
    public static Finding Between(ExperimentResults results, Metric metric, CellResults from, CellResults to) =>
        Finding.Between(results, metric, results.PlaceOf(from), results.PlaceOf(to));

    /// <summary>Names the curve along which a metric improves most, with any that the seeds cannot tell from it. Null unless it clearly improves.</summary>
    public static string? Headline(ExperimentResults results, Metric metric, IReadOnlyList<(string Label, CellResults From, CellResults To)> curves)
    {
        var sign = metric.Better == Better.Lower ? -1 : 1;
        var findings = Finding.Corrected([.. curves.Select(curve => Between(results, metric, curve.From, curve.To))]);
        var gains = curves.Zip(findings, (curve, finding) => (
                curve.Label, Finding: finding!, Seeds: curve.To.SampleOf(metric.Name).Minus(curve.From.SampleOf(metric.Name))))
            .OrderByDescending(gain => sign * gain.Finding.Difference.Absolute.Mean).ToList();
        if (gains is not [{ Finding.IsClear: true } best, _, ..] || sign * best.Finding.Difference.Absolute.Mean < 0
            || !gains.TrueForAll(gain => gain.Finding.Difference.Absolute.HasInterval))
        {
            return null;
        }

        var behind = Holm.Adjust([.. gains.Skip(1).Select(other => Difference.Paired(other.Seeds, best.Seeds).PValue)]);
        var ties = gains.Skip(1).Where((_, i) => !(behind[i] < Finding.Level)).Select(other => other.Label).ToList();
        var verb = sign > 0 ? "rises" : "falls";
        return ties.Count == gains.Count - 1 ? $"{metric.Label} {verb}, with no curve clearly ahead."
            : $"{metric.Label} {verb} most with {best.Label}." + (ties.Count == 0 ? "" : $" Not clearly behind: {string.Join("; ", ties)}.");
    }
}
