using ChartJs.Blazor.BarChart;
using ChartJs.Blazor.BarChart.Axes;
using ChartJs.Blazor.Common;
using ChartJs.Blazor.Common.Axes;
using ChartJs.Blazor.Common.Axes.Ticks;
using ChartJs.Blazor.Common.Enums;
using ChartJs.Blazor.LineChart;
using RidePricing.App.Portal.Layout;

namespace RidePricing.App.Portal.Charts;

/// <summary>Translates a chart model for Chart.js. Bands, whiskers and tooltips are drawn by <c>js/charts.js</c>.</summary>
internal static class ChartJsConfig
{
    private const int MostPointsPerLine = 750;
    private const int MostPointsPerChart = 6000;
    private const int FewestPointsPerLine = 50;
    private const int DensePoints = 300;

    // Curves that coincide still show, as one marker sticks out behind another.
    private static readonly PointStyle[] Markers = [PointStyle.Circle, PointStyle.Triangle, PointStyle.RectRot, PointStyle.CrossRot, PointStyle.Rect, PointStyle.Cross];

    /// <summary>Fills a configuration in place, since its identity ties it to its canvas.</summary>
    public static void Fill(BarConfig config, ChartModel chart, bool isDark)
    {
        var (text, grid) = Ink(isDark);
        config.Data.Labels.Clear();
        foreach (var category in chart.Categories)
        {
            config.Data.Labels.Add(category);
        }

        Replace(config.Data.Datasets, chart.Traces.Select(trace => Bars(trace, isDark)));
        var ticks = ValueTicks(text);
        ticks.BeginAtZero = true;
        config.Options = new BarOptions
        {
            Scales = new BarScales
            {
                XAxes = [new BarCategoryAxis { Stacked = chart.IsStacked, ScaleLabel = Title(chart.XTitle, text), GridLines = new GridLines { Display = false }, Ticks = new CategoryTicks { FontColor = text, AutoSkip = false } }],
                YAxes = [new BarLinearCartesianAxis { Stacked = chart.IsStacked, ScaleLabel = Title(chart.YTitle, text), GridLines = Grid(grid), Ticks = ticks }],
            },
        };
    }

    /// <inheritdoc cref="Fill(BarConfig, ChartModel, bool)"/>
    public static void Fill(LineConfig config, ChartModel chart, bool isDark)
    {
        var (text, grid) = Ink(isDark);
        var mostPoints = Math.Clamp(MostPointsPerChart / Math.Max(1, chart.Traces.Count), FewestPointsPerLine, MostPointsPerLine);
        Replace(config.Data.Datasets, chart.Traces.Select(trace => Line(trace, mostPoints, isDark)));
        var xTicks = new LinearCartesianTicks { FontColor = text, MaxTicksLimit = 9, MaxRotation = 0 };
        config.Options = new LineOptions
        {
            Scales = new Scales
            {
                XAxes = [new LinearCartesianAxis { ScaleLabel = Title(chart.XTitle, text), GridLines = Grid(grid), Ticks = xTicks }],
                YAxes = [new LinearCartesianAxis { ScaleLabel = Title(chart.YTitle, text), GridLines = Grid(grid), Ticks = ValueTicks(text) }],
            },
        };
    }

    private static IDataset Bars(Trace trace, bool isDark) => new BarDataset<Datum>(trace.Points.Select(Datum.Of))
    {
        Label = trace.Label,
        BackgroundColor = trace.Style.Colour(isDark),
        HoverBackgroundColor = trace.Style.Colour(isDark),
        MaxBarThickness = 56,
    };

    private static IDataset Line(Trace trace, int mostPoints, bool isDark)
    {
        var points = trace.Kind == TraceKind.Line ? Thinning.Thin(trace.Points, mostPoints) : trace.Points;
        return new LineDataset<Datum>(points.Where(point => double.IsFinite(point.X)).Select(Datum.Of))
        {
            Label = trace.Label,
            BorderColor = trace.Style.Colour(isDark),
            BackgroundColor = trace.Style.Colour(isDark),
            BorderDash = trace.Style.Dash,
            // A dense, noisy line is drawn thinner and behind, so that it hides no level.
            BorderWidth = points.Count > DensePoints ? 1 : 2,
            Order = points.Count > DensePoints ? 1 : 0,
            Fill = FillingMode.Disabled,
            LineTension = 0,
            ShowLine = trace.Kind != TraceKind.Points,
            PointRadius = trace.Kind switch { TraceKind.Line => 0, TraceKind.BandedPoints => 3, _ => 5 },
            PointStyle = trace.Kind == TraceKind.JoinedPoints ? Markers[trace.Style.Hue % Markers.Length] : PointStyle.Circle,
        };
    }

    private static LinearCartesianTicks ValueTicks(string colour) => new() { FontColor = colour, MaxTicksLimit = 7 };

    private static (string Text, string Grid) Ink(bool isDark)
    {
        MudBlazor.Palette palette = isDark ? PortalTheme.Theme.PaletteDark : PortalTheme.Theme.PaletteLight;
        return (palette.TextSecondary.Value, palette.TableLines.Value);
    }

    private static ScaleLabel Title(string title, string colour) => new() { Display = title.Length > 0, LabelString = title, FontColor = colour };

    private static GridLines Grid(string colour) => new() { Color = colour, ZeroLineColor = colour, DrawBorder = false };

    private static void Replace(IList<IDataset> datasets, IEnumerable<IDataset> replacements)
    {
        datasets.Clear();
        foreach (var dataset in replacements)
        {
            datasets.Add(dataset);
        }
    }

    /// <summary>A point as JSON can carry it: what is undefined is absent.</summary>
    private sealed record Datum(double X, double? Y, double? Low, double? High, double? XLow, double? XHigh, string? Name)
    {
        public static Datum Of(ChartPoint point) => new(
            point.X, point.IsDefined ? point.Y : null, point.HasInterval ? point.Low : null, point.HasInterval ? point.High : null, Finite(point.XLow), Finite(point.XHigh), point.Name);

        private static double? Finite(double? value) => double.IsFinite(value ?? double.NaN) ? value : null;
    }
}
