using RidePricing.App.Portal.Charts;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>Turns the results of any market into charts.</summary>
internal static class ResultCharts
{
    /// <summary>More lines than this in one chart cannot be told apart.</summary>
    public const int MostLines = 12;

    /// <summary>The metric of the experiment's answer or, if no cell reports it, the first that one does.</summary>
    public static Metric? LeadingMetric(ExperimentResults results) =>
        results.Metrics.OrderBy(metric => metric.Name != results.Experiment.Answer.Metric.Name).FirstOrDefault();

    /// <summary>A metric across the cells: lines along a numeric setting, or else bars.</summary>
    public static ChartModel Overview(ExperimentResults results, Metric metric, TraceKind curves = TraceKind.JoinedPoints) =>
        VariedAxis.MainOf(results.Cells) is { SuitsLine: true } axis ? Along(axis, results, metric, curves) : Bars(results, metric);

    /// <summary>A chart for each metric that these cells have followed in training so far.</summary>
    public static IReadOnlyList<ChartModel> LearningCurves(ExperimentResults results, IReadOnlyList<CellResults> cells) =>
    [
        .. results.Market.LearningCurves
            .Select(name => LearningCurve(results, cells, results.Market.Metrics.First(metric => metric.Name == name)))
            .OfType<ChartModel>(),
    ];

    public static IReadOnlyList<Metric> ReportedSeries(ExperimentResults results) =>
        [.. results.Market.Series.Where(series => results.Cells.Any(cell => cell.HasSeries(series.Name)))];

    public static string BandNote(ExperimentResults results) =>
        results.Seeds.Count == 1 ? "One seed gives no interval, so there are no bands." : "Bands are 95 % intervals over seeds.";

    /// <summary>A quantity over the course of an evaluation episode.</summary>
    public static ChartModel Series(ExperimentResults results, IReadOnlyList<CellResults> cells, Metric series)
    {
        var styles = CellStyles.Of(results, cells);
        var traces = from cell in cells
                     let band = cell.Series(series.Name)
                     where band is not null
                     select Line(cell.Label, styles[cell], series, band);
        return Chart(series, results.Market.SeriesAxis, [.. traces]);
    }

    private static ChartModel? LearningCurve(ExperimentResults results, IReadOnlyList<CellResults> cells, Metric metric)
    {
        var styles = CellStyles.Of(results, cells);
        var bands = cells.ToDictionary(cell => cell, cell => cell.LearningCurve(metric.Name));
        if (bands.Values.Max(band => band?.X.Count) is not { } episodes)
        {
            return null;
        }

        // A policy that learns nothing is drawn as the level of its score, unless that score comes from a stress test.
        var traces = cells.Select(cell => bands[cell] switch
        {
            { } band => Line(cell.TrainingLabel, styles[cell], metric, band),
            null when cell.Label == cell.TrainingLabel && cell.Metrics.ContainsKey(metric.Name) => Level(cell.Label, styles[cell], metric, cell, 1, episodes),
            null => null,
        });
        return Chart(metric, "Training episode", [.. traces.OfType<Trace>()]);
    }

    private static ChartModel Bars(ExperimentResults results, Metric metric)
    {
        var places = results.Cells.ToLookup(cell => string.Join('\n', cell.Settings));
        var hues = PolicyHues.Of(results.Cells, results.Market);
        var traces = results.Cells.Where(cell => IsDrawn(cell, metric)).Select(cell => cell.Policy).Distinct().Select(policy => new Trace(
            policy, TraceKind.Bars, new(hues[policy]), [.. places.Select((cells, i) => Point(i, metric, cells.FirstOrDefault(cell => cell.Policy == policy)))]));
        return Chart(metric, "", [.. traces]) with { Categories = [.. places.Select(cells => VariedAxis.Describe(cells.First().Settings))] };
    }

    private static ChartModel Along(VariedAxis axis, ExperimentResults results, Metric metric, TraceKind kind)
    {
        double[] places = [.. results.Cells.Select(cell => axis.SettingOf(cell)?.Number).OfType<double>()];
        var traces = Curve.Along(axis, results.Cells, results.Market).Where(curve => IsDrawn(curve.Cells[0], metric))
            .Select(curve => axis.SettingOf(curve.Cells[0]) is null
                ? Level(curve.Label, curve.Style, metric, curve.Cells[0], places.Min(), places.Max())
                : new Trace(curve.Label, curve.Cells.Count > 1 ? kind : TraceKind.JoinedPoints, curve.Style,
                    [.. curve.Cells.Select(cell => Point(axis.SettingOf(cell)?.Number ?? double.NaN, metric, cell))]));
        var unit = SettingLookup.Explain(results, axis.Path).Unit;
        return Chart(metric, unit.Length == 0 || axis.Title.Equals(unit, StringComparison.OrdinalIgnoreCase) ? axis.Title : $"{axis.Title} ({unit})", [.. traces]);
    }

    private static bool IsDrawn(CellResults cell, Metric metric) => !cell.IsBound || cell.Metrics.ContainsKey(metric.Name);

    private static ChartModel Chart(Metric metric, string xTitle, IReadOnlyList<Trace> traces) =>
        new(metric.Label, xTitle, metric.AxisTitle(), traces) { Caption = metric.Explanation() };

    private static Trace Line(string label, TraceStyle style, Metric metric, Band band) =>
        new(label, TraceKind.Line, style, [.. band.X.Zip(band.Points, (x, estimate) => Point(x, metric.Shown(estimate)))]);

    private static Trace Level(string label, TraceStyle style, Metric metric, CellResults cell, double fromX, double toX) =>
        new(label, TraceKind.Line, style, [Point(fromX, metric, cell), Point(toX, metric, cell)]);

    private static ChartPoint Point(double x, Metric metric, CellResults? cell) =>
        cell?.Metrics.GetValueOrDefault(metric.Name) is { } result ? Point(x, metric.Shown(result.Estimate)) : new(x, double.NaN);

    public static ChartPoint Point(double x, Estimate estimate) => new(x, estimate.Mean, estimate.Low, estimate.High);
}
