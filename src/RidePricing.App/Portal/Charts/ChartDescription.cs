using RidePricing.Core;

namespace RidePricing.App.Portal.Charts;

/// <summary>A chart in words, for screen readers.</summary>
internal static class ChartDescription
{
    private const int MostListed = 8;

    public static string Of(ChartModel chart) =>
        string.Join(' ', chart.Traces.Take(MostListed).Select(trace => $"{trace.Label}: {Values(chart, trace)}.")
            .Prepend(chart.XTitle.Length == 0 ? $"{chart.YTitle}." : $"{chart.YTitle} by {chart.XTitle}."));

    private static string Values(ChartModel chart, Trace trace)
    {
        if (trace.Kind == TraceKind.Bars)
        {
            return string.Join(", ", trace.Points.Zip(chart.Categories, (point, category) => $"{category} {Wording.Number(point.Y)}").Take(MostListed));
        }

        ChartPoint[] defined = [.. trace.Points.Where(point => point.IsDefined)];
        return defined.Length == 0 ? "no values" : $"from {Place(defined[0])} to {Place(defined[^1])}";
    }

    private static string Place(ChartPoint point) => $"{Wording.Number(point.Y)} at {point.X:0.###}";
}
