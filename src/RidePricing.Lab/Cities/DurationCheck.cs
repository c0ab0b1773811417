using RidePricing.Cities;
using RidePricing.Cities.Fitting;
using RidePricing.Core.Trips;

namespace RidePricing.Lab.Cities;

/// <summary>Trips with about the same prediction, and how long they really took, in minutes. Low to high holds eight in ten of them.</summary>
internal sealed record DurationBand(double Predicted, double Real, double Low, double High);

/// <summary>The median errors, as fractions, of the trips that start in one hour of the day.</summary>
internal sealed record HourlyError(int Hour, double Model, double StraightLine);

/// <summary>Predicted against real durations of held-out trips, for the model and for a straight line at the hour's speed.</summary>
internal sealed record DurationCheck(IReadOnlyList<DurationBand> Model, IReadOnlyList<DurationBand> StraightLine, IReadOnlyList<HourlyError> ByHour)
{
    private const int MostBands = 20, FewestTrips = 20;

    public static DurationCheck? Of(CityModel model, Trip[] heldOut) => Of(heldOut, model.Predict, model.PredictStraight);

    public static DurationCheck? Of(Trip[] heldOut, Func<Trip, Prediction> model, Func<Trip, Prediction> straightLine)
    {
        var timed = Array.FindAll(heldOut, trip => trip.Records(Estimated.Duration) && trip.DurationSeconds > 0);
        if (timed.Length == 0)
        {
            return null;
        }

        (double Predicted, double Real)[] PairsOf(Func<Trip, Prediction> predict) =>
            Array.ConvertAll(timed, trip => (predict(trip).DurationSeconds / 60, trip.DurationSeconds / 60.0));
        var (ours, straight) = (PairsOf(model), PairsOf(straightLine));
        var byHour =
            from hour in Enumerable.Range(0, timed.Length).GroupBy(index => timed[index].Start.Hour)
            where hour.Count() >= FewestTrips
            orderby hour.Key
            select new HourlyError(
                hour.Key, Miss.Of([.. hour.Select(index => ours[index])]).MedianError, Miss.Of([.. hour.Select(index => straight[index])]).MedianError);
        return new(Bands(ours), Bands(straight), [.. byHour]);
    }

    /// <summary>Grouped by the prediction. Grouped by the real duration, even a perfect model would seem to shun the extremes.</summary>
    private static DurationBand[] Bands((double Predicted, double Real)[] pairs)
    {
        var count = Math.Clamp(pairs.Length / FewestTrips, 1, MostBands);
        return
        [
            .. from band in pairs.OrderBy(pair => pair.Predicted).Index().GroupBy(pair => pair.Index * count / pairs.Length, pair => pair.Item)
               let real = band.Select(pair => pair.Real).Order().ToArray()
               let tenth = real.Length / 10
               select new DurationBand(Sample.Median(band.Select(pair => pair.Predicted)), Sample.Median(real), real[tenth], real[^(tenth + 1)]),
        ];
    }
}
