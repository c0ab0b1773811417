using RidePricing.Core.Contracts;
using RidePricing.Experiments.Results;
using static RidePricing.Experiments.Export.CsvWriter;

namespace RidePricing.Experiments.Export;

/// <summary>Results as long tables: a row per value, led by the policy, its algorithm and a column per varied setting.</summary>
internal static class TidyCsv
{
    public static void WriteMetrics(ExperimentResults results, Stream stream) => WriteRows(stream, results.Cells, PathsOf(results), ["seed", "metric", "unit", "value"], cell =>
        from run in results.Seeds.Zip(cell.Trials, (seed, trial) => (Seed: seed, Trial: trial))
        from metric in results.Metrics
        select $"{run.Seed},{Name(metric)},{Number(run.Trial.ValueOf(metric))}");

    public static void WriteSummary(ExperimentResults results, Stream stream) => WriteRows(stream, results.Cells, PathsOf(results), ["metric", "unit", "seeds", "mean", "low", "high"], cell =>
        results.Metrics.Select(metric => cell.Metrics.GetValueOrDefault(metric.Name)?.Estimate switch
        {
            null => $"{Name(metric)},0,,,",
            { HasInterval: true } estimate => $"{Name(metric)},{estimate.Count},{Number(estimate.Mean)},{Number(estimate.Low)},{Number(estimate.High)}",
            { } estimate => $"{Name(metric)},{estimate.Count},{Number(estimate.Mean)},,",
        }));

    public static void WriteSeries(ExperimentResults results, Stream stream) => WriteRows(stream, results.Cells, PathsOf(results), ["seed", "series", "unit", "x", "value"], cell =>
        results.Market.Series.SelectMany(series => Points(results, series, cell.SeriesPerSeed(series.Name))));

    /// <summary>The cells of a stress test share their training, so it is written once, without the stressed settings.</summary>
    public static void WriteLearningCurves(ExperimentResults results, Stream stream) => WriteRows(
        stream,
        results.Cells.Where(cell => cell.OwnsTraining),
        [.. results.Experiment.Cells.SelectMany(cell => cell.Swept).Select(setting => setting.Key).Distinct()],
        ["seed", "metric", "unit", "episode", "value"],
        cell => results.Market.Metrics.SelectMany(metric => Points(results, metric, cell.CurvePerSeed(metric.Name))));

    /// <summary>Null where the run has not finished, or did not report the metric.</summary>
    public static double? ValueOf(this Running.TrialResult? trial, Metric metric) => trial is not null && trial.Metrics.TryGetValue(metric.Name, out var value) ? value : null;

    private static string[] PathsOf(ExperimentResults results) => [.. results.Cells.SelectMany(cell => cell.Settings).Select(setting => setting.Path).Distinct()];

    private static string Name(Metric metric) => $"{Text(metric.Name)},{Text(metric.Unit)}";

    private static IEnumerable<string> Points(ExperimentResults results, Metric metric, IEnumerable<Series?> perSeed) => results.Seeds.Zip(perSeed).SelectMany(run =>
    {
        var lead = $"{run.First},{Name(metric)}";
        return run.Second?.X.Zip(run.Second.Y, (x, y) => $"{lead},{Number(x)},{Number(y)}") ?? [];
    });

    private static void WriteRows(Stream stream, IEnumerable<CellResults> cells, string[] paths, string[] headings, Func<CellResults, IEnumerable<string>> rowsOf) =>
        Write(stream, ["policy", "algorithm", .. paths, .. headings], cells.SelectMany(cell =>
        {
            var settings = paths.Select(path => cell.Settings.FirstOrDefault(setting => setting.Path == path))
                .Select(setting => setting is { Number: null } ? Text(setting.Value) : Number(setting?.Number));
            var lead = string.Join(',', [Text(cell.Policy), Text(cell.Algorithm), .. settings]);
            return rowsOf(cell).Select(row => $"{lead},{row}");
        }));
}
