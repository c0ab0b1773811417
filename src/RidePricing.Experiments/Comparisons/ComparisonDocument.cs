using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using RidePricing.Core;
using RidePricing.Core.Statistics;

namespace RidePricing.Experiments.Comparisons;

/// <summary>A comparison as the API returns it. JSON has no NaN or infinity, so those become null.</summary>
internal sealed record ComparisonDocument(
    ComparisonDocument.ComparedMetric? Metric, string Baseline, IReadOnlyList<int> Seeds, int Tests, IReadOnlyList<ComparisonDocument.ComparedEntry> Cells)
{
    public static ComparisonDocument Of(Comparison comparison) => new(
        comparison.Metric is { } metric ? new(metric.Name, metric.Label, metric.Unit, metric.Meaning, Wording.Kebab(metric.Better)) : null,
        comparison.Baseline.Source.Key, comparison.Results.Seeds, comparison.TestCount,
        [.. comparison.Cells.Select(cell => new ComparedEntry(
            cell.Source.Key, cell.Source.ExperimentId, cell.Results.Policy, cell.Results.FileLabel,
            new JsonObject(comparison.DifferingPaths.Select(path => KeyValuePair.Create(path, cell.Source.Settings.GetValueOrDefault(path)?.ToJson()))),
            Interval.Of(cell.Score.Estimate), [.. cell.Score.Values.Select(Finite)], cell.Finding is null ? null : Entry(cell.Finding),
            cell.Source.Experiment.Experiment.HasExternal)
        {
            IsBound = cell.Results.IsBound,
        })]);

    public static FindingEntry Entry(Finding finding) => new(
        Wording.Kebab(finding.Standing), finding.Sentence, finding.UnpairedBecause is null ? "paired" : "welch", finding.UnpairedBecause,
        Interval.Of(finding.Difference.Absolute), Interval.Of(finding.Difference.Relative), finding.Difference.Absolute.Count, finding.SeedsWon,
        Finite((double?)finding.SeedsWon / finding.Difference.Absolute.Count ?? double.NaN),
        Finite(finding.Difference.Freedom), Finite(finding.Difference.PValue), Finite(finding.AdjustedPValue), finding.Difference.Absolute.Days);

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    internal sealed record ComparedMetric(string Name, string Label, string Unit, string Meaning, string Better);

    internal sealed record ComparedEntry(
        string Key, string Experiment, string Policy, string Label, JsonObject Settings, Interval Score, IReadOnlyList<double?> Values, FindingEntry? Finding,
        bool ComputedElsewhere)
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        public bool IsBound { get; init; }
    }

    internal sealed record FindingEntry(
        string Standing, string Sentence, string Test, string? UnpairedBecause, Interval Difference, Interval Relative, int Seeds, int? SeedsWon, double? ShareWon,
        double? DegreesOfFreedom, double? PValue, double? AdjustedPValue, int Days);

    internal sealed record Interval(double? Mean, double? Low, double? High)
    {
        public static Interval Of(Estimate estimate) => new(Finite(estimate.Mean), Finite(estimate.Low), Finite(estimate.High));
    }
}
