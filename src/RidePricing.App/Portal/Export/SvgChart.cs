using RidePricing.App.Portal.Charts;
using RidePricing.Core;

namespace RidePricing.App.Portal.Export;

/// <summary>Draws a chart as an image that needs no script, in the portal's colours for a light page.</summary>
internal sealed class SvgChart(ChartModel chart)
{
    private const int MostPointsPerLine = 900;
    private const double Width = 540, Right = Width - 24, Top = 40, PlotHeight = 220, BarHeight = 18, GroupGap = 12;
    private const string GridColour = "#e3e7ed";

    private readonly SvgCanvas _canvas = new();

    /// <summary>With one group, each bar stands beside its own name and needs no legend.</summary>
    private bool HasNamedBars => chart.Categories is [""] && !chart.IsStacked;

    public static string Draw(ChartModel chart) => new SvgChart(chart).Draw();

    /// <summary>Style rules that recolour the charts within an element for a dark page. A chart itself stays light, for paper and drawing programs.</summary>
    public static string DarkRules(string within) => string.Concat(
        TraceStyle.Palette.Select(style => (Light: style.Colour(isDark: false), Dark: style.Colour(isDark: true)))
            .Concat([("#fff", "transparent"), (SvgCanvas.Ink, "#e6eaf0"), (SvgCanvas.Muted, "#a5b0c0"), (GridColour, "#2c3644")])
            .Select(pair => $"{within} [fill='{pair.Item1}']{{fill:{pair.Item2}}}{within} [stroke='{pair.Item1}']{{stroke:{pair.Item2}}}"));

    private static string ColourOf(Trace trace) => trace.Style.Colour(isDark: false);

    private static IEnumerable<double> Heights(ChartPoint point) => point.HasInterval ? [point.Y, point.Low, point.High] : [point.Y];

    /// <summary>The unbroken stretches of points that have something to draw.</summary>
    private static IEnumerable<List<ChartPoint>> Stretches(IEnumerable<ChartPoint> points, Func<ChartPoint, bool> isDrawn)
    {
        List<List<ChartPoint>> stretches = [[]];
        foreach (var point in points)
        {
            if (isDrawn(point))
            {
                stretches[^1].Add(point);
            }
            else
            {
                stretches.Add([]);
            }
        }

        return stretches.Where(stretch => stretch.Count > 0);
    }

    private string Draw()
    {
        _canvas.Heading(8, 20, Wording.Shorten(chart.Title, 66));
        var bottom = chart.HasBars ? DrawBars() : DrawLines();
        return _canvas.ToSvg(Width, chart.HasBars && HasNamedBars ? bottom : DrawLegend(bottom), chart.Title);
    }

    private double DrawLines()
    {
        const double bottom = Top + PlotHeight;
        var traces = chart.Traces.Select(trace => trace.Kind == TraceKind.Line ? trace with { Points = Thinning.Thin(trace.Points, MostPointsPerLine) } : trace).ToList();
        var points = traces.SelectMany(trace => trace.Points).Where(point => point.IsDefined).ToList();
        var y = new SvgScale(points.SelectMany(Heights), bottom, Top);
        var left = 34 + y.Ticks.Max(tick => SvgCanvas.WidthOf(tick.Text));
        var x = new SvgScale(
            points.SelectMany(point => new[] { point.X, point.XLow ?? point.X, point.XHigh ?? point.X }), left, Right, endsOnTicks: traces.Any(trace => trace.Kind != TraceKind.Line));
        foreach (var (pixel, text) in y.Ticks)
        {
            _canvas.Stroke($"M{left} {pixel}H{Right}", GridColour, 1);
            _canvas.Text(left - 6, pixel + 4, text, "end");
        }

        _canvas.Text(16, Top + (PlotHeight / 2), chart.YTitle, "middle", isUpright: true);
        DrawHorizontalAxis(x, left, bottom, chart.XTitle);
        foreach (var trace in traces.Where(trace => trace.Kind == TraceKind.Line))
        {
            foreach (var band in Stretches(trace.Points, point => point.HasInterval))
            {
                var outline = band.Select(point => $"{x.Pixel(point.X)} {y.Pixel(point.High)}").Concat(Enumerable.Reverse(band).Select(point => $"{x.Pixel(point.X)} {y.Pixel(point.Low)}"));
                _canvas.Fill($"M{string.Join(' ', outline)}Z", ColourOf(trace), 0.16);
            }
        }

        traces.ForEach(trace => DrawTrace(trace, x, y));
        return bottom + 46;
    }

    private void DrawTrace(Trace trace, SvgScale x, SvgScale y)
    {
        var colour = ColourOf(trace);
        foreach (var stretch in Stretches(trace.Points, point => point.IsDefined))
        {
            if (trace.Kind != TraceKind.Points && stretch.Count > 1)
            {
                _canvas.Stroke($"M{string.Join(' ', stretch.Select(point => $"{x.Pixel(point.X)} {y.Pixel(point.Y)}"))}", colour, trace.Points.Count > 200 ? 1.1 : 1.8, trace.Style.Dash);
            }
            else if (trace.Kind == TraceKind.Line)
            {
                _canvas.Dot(x.Pixel(stretch[0].X), y.Pixel(stretch[0].Y), 1.8, colour);
            }
        }

        foreach (var point in trace.Points.Where(point => point.IsDefined && trace.Kind != TraceKind.Line))
        {
            _canvas.Dot(x.Pixel(point.X), y.Pixel(point.Y), 3.5, colour);
            if (point.HasInterval)
            {
                _canvas.Stroke($"M{x.Pixel(point.X)} {y.Pixel(point.Low)}h-3h6h-3V{y.Pixel(point.High)}h-3h6", colour, 1);
            }

            if (point is { XLow: { } low, XHigh: { } high } && double.IsFinite(low) && double.IsFinite(high))
            {
                DrawLevelWhisker(x.Pixel(low), x.Pixel(high), y.Pixel(point.Y), colour);
            }
        }
    }

    /// <summary>Bars lie on their side, which leaves room for long names.</summary>
    private double DrawBars()
    {
        var groups = chart.Categories.Select((_, i) => BarsOf(i)).ToList();
        var names = (HasNamedBars ? chart.Traces.Select(trace => trace.Label) : chart.Categories).Select(name => Wording.Shorten(name, 40)).ToList();
        var left = Math.Min(Width * 0.6, 16 + names.Max(SvgCanvas.WidthOf));
        var x = new SvgScale(groups.SelectMany(bars => bars).SelectMany(bar => Heights(bar.End)).Append(0), left, Right - (chart.IsStacked ? 0 : 44));
        var rowHeight = BarHeight + (HasNamedBars ? GroupGap : 0);
        var groupHeight = ((chart.IsStacked ? 1 : chart.Traces.Count) * rowHeight) + GroupGap;
        var bottom = Top + (groups.Count * groupHeight);
        DrawHorizontalAxis(x, left, bottom, chart.YTitle);
        foreach (var (group, bars) in groups.Index())
        {
            var top = Top + (group * groupHeight);
            foreach (var (row, bar) in bars.Index())
            {
                var middle = top + (GroupGap / 2) + (((chart.IsStacked ? 0 : row) + 0.5) * rowHeight);
                DrawBar(bar, x, middle);
                if (HasNamedBars)
                {
                    _canvas.Text(left - 8, middle + 4, names[row], "end", SvgCanvas.Ink);
                }
            }

            if (!HasNamedBars)
            {
                _canvas.Text(left - 8, top + (groupHeight / 2) + 4, names[group], "end", SvgCanvas.Ink);
            }
        }

        return bottom + 46;
    }

    private List<Bar> BarsOf(int group)
    {
        var (above, below, bars) = (0.0, 0.0, new List<Bar>());
        foreach (var trace in chart.Traces)
        {
            var point = trace.Points[group];
            if (chart.IsStacked && point.IsDefined)
            {
                ref var reached = ref point.Y < 0 ? ref below : ref above;
                bars.Add(new(trace, reached, new(point.X, reached += point.Y)));
            }
            else
            {
                bars.Add(new(trace, 0, point));
            }
        }

        return bars;
    }

    private void DrawBar(Bar bar, SvgScale x, double middle)
    {
        if (bar.End.IsDefined)
        {
            _canvas.Fill($"M{x.Pixel(bar.Start)} {middle - (BarHeight / 2) + 1}H{x.Pixel(bar.End.Y)}v{BarHeight - 2}H{x.Pixel(bar.Start)}Z", ColourOf(bar.Trace), 0.85);
        }

        if (bar.End.HasInterval && bar.End.High > bar.End.Low)
        {
            DrawLevelWhisker(x.Pixel(bar.End.Low), x.Pixel(bar.End.High), middle, SvgCanvas.Ink);
        }

        if (!chart.IsStacked)
        {
            _canvas.Text(x.Pixel(Heights(bar.End).Where(double.IsFinite).Append(0).Max()) + 6, middle + 4, Wording.Number(bar.End.Y));
        }
    }

    private void DrawLevelWhisker(double from, double to, double y, string colour) => _canvas.Stroke($"M{from} {y}v-3v6v-3H{to}v-3v6", colour, 1);

    private void DrawHorizontalAxis(SvgScale x, double left, double bottom, string title)
    {
        var taken = double.NegativeInfinity;
        foreach (var (pixel, text) in x.Ticks)
        {
            _canvas.Stroke($"M{pixel} {Top}V{bottom + 4}", GridColour, 1);
            if (pixel - (SvgCanvas.WidthOf(text) / 2) > taken)
            {
                _canvas.Text(pixel, bottom + 18, text, "middle");
                taken = pixel + (SvgCanvas.WidthOf(text) / 2) + 4;
            }
        }

        _canvas.Text((left + Right) / 2, bottom + 37, title, "middle");
    }

    /// <summary>Returns the height of the image.</summary>
    private double DrawLegend(double top)
    {
        var (x, y) = (8.0, top + 10);
        foreach (var trace in chart.Traces)
        {
            var label = Wording.Shorten(trace.Label, 76);
            var width = 44 + SvgCanvas.WidthOf(label);
            (x, y) = x > 8 && x + width > Width ? (8, y + 18) : (x, y);
            _canvas.Stroke($"M{x} {y}h24", ColourOf(trace), chart.HasBars ? 10 : 2.2, chart.HasBars ? null : trace.Style.Dash);
            _canvas.Text(x + 30, y + 4, label, colour: SvgCanvas.Ink);
            x += width;
        }

        return y + 14;
    }

    private sealed record Bar(Trace Trace, double Start, ChartPoint End);
}
