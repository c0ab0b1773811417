using RidePricing.App.Portal.Charts;
using RidePricing.Lab.Cities;

namespace RidePricing.App.Portal.City;

internal static class CityCharts
{
    private const string Model = "This model", StraightLine = "A straight line at the hour's speed";

    public static IReadOnlyList<ChartModel> Of(DurationCheck check)
    {
        var longest = check.Model.Concat(check.StraightLine).Max(band => band.Predicted);
        Trace perfect = new("A perfect prediction", TraceKind.Line, TraceStyle.OfPart(0) with { Variant = 1 }, [new(0, 0), new(longest, longest)]);
        return
        [
            new("Predicted against real durations", "Predicted (minutes)", "Real (minutes)",
                [Bands(Model, 0, check.Model), Bands(StraightLine, 1, check.StraightLine), perfect])
            {
                Caption = "Each point is the median of trips with about the same prediction. Its band holds eight in ten of them: narrower is better.",
            },
            new("Error by hour", "Hour of the start", "Median error (%)",
                [Errors(Model, 0, check, hour => hour.Model), Errors(StraightLine, 1, check, hour => hour.StraightLine)])
            {
                Caption = "How far the predicted duration of the median trip is off. Lower is better.",
            },
        ];
    }

    private static Trace Bands(string label, int hue, IEnumerable<DurationBand> bands) =>
        new(label, TraceKind.BandedPoints, new(hue), [.. bands.Select(band => new ChartPoint(band.Predicted, band.Real, band.Low, band.High))]);

    private static Trace Errors(string label, int hue, DurationCheck check, Func<HourlyError, double> error) =>
        new(label, TraceKind.BandedPoints, new(hue), [.. check.ByHour.Select(hour => new ChartPoint(hour.Hour, 100 * error(hour)))]);
}
