using RidePricing.App.Portal.Charts;
using RidePricing.Lab.DataSets;

namespace RidePricing.App.Portal.Data;

internal static class ProfileCharts
{
    public static IReadOnlyList<ChartModel> Of(TripProfile profile) =>
    [
        new("Trips by hour", "Hour of the start", "Trips", [Bars("Trips", 0, profile.ByHour)]) { Categories = [.. Enumerable.Range(0, 24).Select(hour => $"{hour}")] },
        new("Trips by weekday", "Day", "Trips", [Bars("Trips", 0, profile.ByWeekday)]) { Categories = [.. DataSetText.Week.Select(DataSetText.Short)] },
        Of("Distances", "Distance (km)", profile.DistanceKm),
        Of("Fares", "Fare, as in the file", profile.Fare),
    ];

    private static ChartModel Of(string title, string axis, Histogram histogram)
    {
        Trace[] traces = [Bars("From the file", 0, histogram.Given), Bars("Estimated", 1, histogram.Estimated)];
        string Edge(int bin) => $"{bin * histogram.BinWidth:#,0.###}";
        return new(title, axis, "Trips", [.. traces.Where(trace => trace.Points.Any(point => point.Y > 0))])
        {
            Categories = [.. histogram.Given.Select((_, bin) => bin == histogram.Given.Length - 1 ? $"{Edge(bin)}+" : $"{Edge(bin)}–{Edge(bin + 1)}")],
        };
    }

    private static Trace Bars(string label, int hue, int[] counts) => new(label, TraceKind.Bars, new(hue), [.. counts.Select((count, i) => new ChartPoint(i, count))]);
}
