using System.Text.Json.Nodes;
using RidePricing.Core.Statistics;
using static RidePricing.Experiments.Results.ResultsDocument;

namespace RidePricing.Experiments.Sensitivity;

/// <summary>The key <c>sensitivity</c> of the results document.</summary>
internal sealed record SensitivityDocument(
    string Metric, IReadOnlyList<SensitivityDocument.AnswerEntry> Answers, IReadOnlyList<LeftOutSetting> LeftOut, IReadOnlyList<string> Notes)
{
    public static SensitivityDocument Of(SensitivityResults results) =>
        new(results.Metric.Name, [.. results.Tornadoes.Select(Entry)], results.LeftOut, results.Notes);

    private static AnswerEntry Entry(Tornado tornado) => new(
        tornado.Cell, tornado.Baseline, tornado.Sentence, tornado.IsComplete, Entry(tornado.Assumed),
        Finite(tornado.Least), Finite(tornado.Most), tornado.SignChanges, tornado.MattersMost?.Setting,
        [.. tornado.Bars.Select(bar => new SettingEntry(bar.Setting, bar.Swing, Entry(bar.Low), Entry(bar.High)))]);

    private static EndEntry Entry(TornadoEnd end) => new(end.Value.ToJson(), Entry(end.Answer));

    private static EstimateEntry Entry(Estimate answer) => new(Finite(answer.Mean), Finite(answer.Low), Finite(answer.High));

    internal sealed record AnswerEntry(
        string Cell, string? Baseline, string Sentence, bool Complete, EstimateEntry Assumed,
        double? Min, double? Max, bool SignChanges, string? MattersMost, IReadOnlyList<SettingEntry> Settings);

    internal sealed record SettingEntry(string Setting, double Swing, EndEntry Low, EndEntry High);

    internal sealed record EndEntry(JsonNode? Value, EstimateEntry Answer);

    internal sealed record EstimateEntry(double? Mean, double? Low, double? High);
}
