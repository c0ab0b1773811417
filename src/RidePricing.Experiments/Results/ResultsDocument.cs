using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Answers;
using RidePricing.Experiments.Running;
using RidePricing.Experiments.Sensitivity;

namespace RidePricing.Experiments.Results;

/// <summary>What <c>run --json</c> prints and the API returns. JSON has no NaN or infinity, so those become null.</summary>
internal sealed record ResultsDocument(
    string Name, string Market, IReadOnlyList<int> Seeds, string? DataHash, IReadOnlyList<ResultsDocument.CellEntry> Cells,
    IReadOnlyList<ResultsDocument.ClaimEntry> Claims, IReadOnlyList<RunFailure> Failures, ResultsDocument.TimingEntry Timing)
{
    private static readonly JsonSerializerOptions Indented = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RoadReference? Roads { get; init; }

    public AnswerEntry? Answer { get; init; }

    public IReadOnlyList<BasisEntry> Basis { get; init; } = [];

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SensitivityDocument? Sensitivity { get; init; }

    public IReadOnlyList<RunWarning> Warnings { get; init; } = [];

    public IntervalCover? Intervals { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<GainsEntry>? Gains { get; init; }

    public static ResultsDocument Of(ExperimentResults results) => new(
        results.Name, results.Market.Name, results.Seeds, results.DataHash,
        [.. results.Cells.Select(cell => new CellEntry(
            cell.Policy, cell.Algorithm, (JsonObject)new MapNode(cell.Varied).ToJson(),
            cell.Metrics.ToDictionary(metric => metric.Key, metric => Entry(metric.Value)))
        {
            Fitted = FittedParameter.Of(cell).ToDictionary(parameter => parameter.Name, Entry) is { Count: > 0 } fitted ? fitted : null,
            IsBound = cell.IsBound,
        })],
        [.. results.Claims.Select(claim => new ClaimEntry(
            claim.Text, claim.Source, claim.IsCalibration, claim.Published, claim.Measured, Wording.Kebab(claim.Verdict), claim.IsRepeat))],
        results.Failures, new(results.TrainSeconds, results.EvaluateSeconds))
    {
        Answer = AnswerEntry.Of(results),
        Basis = [.. results.Basis.Select(item => new BasisEntry(item.What, item.From, item.Text))],
        Sensitivity = results.Sensitivity is { } sensitivity ? SensitivityDocument.Of(sensitivity) : null,
        Roads = results.Roads,
        Intervals = IntervalCover.Of(results),
        Gains = GainsEntry.Of(results),
        Warnings = results.Warnings,
    };

    public static double? Finite(double value) => double.IsFinite(value) ? value : null;

    public string ToJson() => JsonSerializer.Serialize(this, Indented);

    private static MetricEntry Entry(MetricResult metric) =>
        new(Finite(metric.Estimate.Mean), Finite(metric.Estimate.Low), Finite(metric.Estimate.High), [.. metric.Values.Select(Finite)]);

    private static FittedEntry Entry(FittedParameter parameter) => new(
        parameter.Min, parameter.Max, [.. parameter.PerSeed.Select(fitted => Finite(fitted?.Value ?? double.NaN))],
        [.. parameter.PerSeed.Select(fitted => fitted?.Limit)]);

    internal sealed record CellEntry(string Policy, string Algorithm, JsonObject Settings, IReadOnlyDictionary<string, MetricEntry> Metrics)
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public IReadOnlyDictionary<string, FittedEntry>? Fitted { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        public bool IsBound { get; init; }
    }

    internal sealed record FittedEntry(double Min, double Max, IReadOnlyList<double?> Values, IReadOnlyList<string?> AtLimit);

    internal sealed record MetricEntry(double? Mean, double? Low, double? High, IReadOnlyList<double?> Values);

    internal sealed record ClaimEntry(string Text, string? Source, bool Calibration, string Published, string Measured, string Verdict, bool Repeats);

    internal sealed record BasisEntry(string What, string From, string Text);

    internal sealed record TimingEntry(double TrainSeconds, double EvaluateSeconds);
}
