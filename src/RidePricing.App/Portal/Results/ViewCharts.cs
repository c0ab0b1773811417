using RidePricing.App.Portal.Charts;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>Turns the views that a market declares into charts.</summary>
internal static class ViewCharts
{
    public static Metric MetricOf(ExperimentResults results, string name) => results.Market.Metrics.First(metric => metric.Name == name);

    public static ChartModel TradeOff(ExperimentResults results, TradeOffView view)
    {
        var (x, y) = (MetricOf(results, view.XMetric), MetricOf(results, view.YMetric));
        var axis = VariedAxis.LastNumericOf(results.Cells);
        ChartPoint Point(CellResults cell)
        {
            var across = Score(x, cell);
            return ResultCharts.Point(across.Mean, Score(y, cell)) with { XLow = across.Low, XHigh = across.High, Name = axis?.PlaceOf(cell) ?? "" };
        }

        var traces = Curve.OfPolicies(results).Select(curve =>
            new Trace(curve.Label, curve.Cells.Count > 1 ? TraceKind.JoinedPoints : TraceKind.Points, curve.Style, [.. curve.Cells.Select(Point)]));
        return new(view.Title, x.AxisTitle(), y.AxisTitle(), [.. traces])
        {
            Caption = $"{y.Explanation()} {(axis is null ? "A point for each cell" : $"Each curve follows the setting \"{axis.Title}\"")}. {WhiskerNote(results)}",
        };
    }

    /// <summary>With <paramref name="showsChange"/>, each cell is measured from the start of its curve, and the starts are left out.</summary>
    public static ChartModel Bars(ExperimentResults results, BarsView view, IReadOnlyList<CellResults> cells, bool showsChange)
    {
        Metric[] metrics = [.. view.Metrics.Select(name => MetricOf(results, name))];
        var curves = Curve.OfPolicies(results);
        var axis = VariedAxis.LastNumericOf(results.Cells);
        var bars = (from curve in curves
                    from cell in curve.Cells
                    where cells.Contains(cell) && !(showsChange && cell == curve.Cells[0])
                    select (Curve: curve, Cell: cell)).ToList();
        var isOnePerCurve = curves.Count > 1 && bars.DistinctBy(bar => bar.Curve).Count() == bars.Count;
        var traces = metrics.Select((metric, part) => new Trace(metric.Label, TraceKind.Bars, TraceStyle.OfPart(part),
            [.. bars.Select((bar, i) => ResultCharts.Point(i, showsChange ? Change(results, metric, bar.Curve.Cells[0], bar.Cell) : Score(metric, bar.Cell)))]));
        string[] Name(Curve curve, CellResults cell) => [curves.Count > 1 || axis is null ? curve.Label : "", isOnePerCurve ? "" : axis?.PlaceOf(cell) ?? ""];
        var unit = showsChange && metrics[0].IsShare() ? "percentage points" : metrics[0].ShownUnit();
        var level = unit.Length > 0 ? unit : view.IsStacked ? "Total" : "Mean";
        return new(view.Title, "", showsChange ? $"Change ({unit})".Replace(" ()", "", StringComparison.Ordinal) : level, [.. traces])
        {
            Categories = [.. bars.Select(bar => string.Join(", ", Name(bar.Curve, bar.Cell).Where(part => part.Length > 0)))],
            IsStacked = view.IsStacked,
            Caption = view.IsStacked ? "The parts add up to the whole." : WhiskerNote(results),
        };
    }

    /// <summary>A reference that is the same in every cell is drawn once.</summary>
    public static ChartModel Series(ExperimentResults results, SeriesView view, IReadOnlyList<CellResults> cells)
    {
        ChartModel[] charts = [.. view.Series.Select(name => ResultCharts.Series(results, cells, results.Market.Series.First(series => series.Name == name)))];
        var references = charts.Skip(1).SelectMany((chart, i) =>
            chart.Traces is [var first, ..] && chart.Traces.All(trace => trace.Points.SequenceEqual(first.Points))
                ? [first with { Label = chart.Title, Style = TraceStyle.OfPart(0) with { Variant = i + 1 } }]
                : chart.Traces.Select(trace => trace with { Label = $"{chart.Title}: {trace.Label}", Style = trace.Style with { Variant = trace.Style.Variant + i + 1 } }));
        return charts[0] with { Title = view.Title, Traces = [.. charts[0].Traces, .. references] };
    }

    /// <summary>Lower for the better value of a metric, and highest for a missing one.</summary>
    public static double Rank(Metric metric, double value) => double.IsNaN(value) ? double.PositiveInfinity : metric.Better == Better.Lower ? value : -value;

    public static Estimate Score(Metric metric, CellResults cell) => metric.Shown(cell.Metrics.GetValueOrDefault(metric.Name)?.Estimate ?? Estimate.Of([]));

    private static string WhiskerNote(ExperimentResults results) =>
        results.Seeds.Count == 1 ? "One seed gives no interval." : $"Whiskers are 95 % intervals over {IntervalCover.Of(results).Units()}.";

    /// <summary>In the shown unit.</summary>
    public static Estimate Change(ExperimentResults results, Metric metric, CellResults from, CellResults to) =>
        metric.Shown(from == to ? Estimate.Of(from.SampleOf(metric.Name).Minus(from.SampleOf(metric.Name)).Finite())
            : CurveChanges.Between(results, metric, from, to).Difference.Absolute);
}
