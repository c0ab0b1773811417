using RidePricing.Cities.Fitting;
using RidePricing.Core.Trips;

namespace RidePricing.Cities;

/// <summary>What a model expects of a trip.</summary>
internal readonly record struct Prediction(double DurationSeconds, double DistanceKm, double Fare);

/// <summary>How far predictions lie from what was recorded, as fractions.</summary>
/// <param name="MedianError">The median of |predicted − recorded| / recorded.</param>
/// <param name="Bias">The sum of the predictions over that of the records, less one.</param>
internal sealed record Miss(double MedianError, double Bias)
{
    public static Miss Of(IReadOnlyList<(double Predicted, double Recorded)> pairs) => new(
        Sample.Median(pairs.Select(pair => Math.Abs((pair.Predicted / pair.Recorded) - 1))),
        (pairs.Sum(pair => pair.Predicted) / pairs.Sum(pair => pair.Recorded)) - 1);
}

/// <summary>The model's miss on one quantity, and that of a straight line at the hour's speed on the same trips.</summary>
internal sealed record Accuracy(int Trips, double MedianError, double Bias, Miss StraightLine);

/// <summary>How well a model predicts held-out trips from their start time and ends alone. A quantity that none of them records is null.</summary>
internal sealed record ModelScore(Accuracy? Duration, Accuracy? Distance, Accuracy? Fare)
{
    public static ModelScore Of(Trip[] heldOut, Func<Trip, Prediction> model, Func<Trip, Prediction> straightLine)
    {
        var cases = Array.ConvertAll(heldOut, trip => (Trip: trip, Model: model(trip), StraightLine: straightLine(trip)));
        Accuracy? On(Estimated quantity, Func<Prediction, double> valueOf)
        {
            double Recorded(Trip trip) => valueOf(new(trip.DurationSeconds, trip.DistanceKm, trip.Fare));
            var known = Array.FindAll(cases, one => one.Trip.Records(quantity) && Recorded(one.Trip) > 0);
            if (known.Length == 0)
            {
                return null;
            }

            var miss = Miss.Of(Array.ConvertAll(known, one => (valueOf(one.Model), Recorded(one.Trip))));
            return new(known.Length, miss.MedianError, miss.Bias, Miss.Of(Array.ConvertAll(known, one => (valueOf(one.StraightLine), Recorded(one.Trip)))));
        }

        return new(On(Estimated.Duration, one => one.DurationSeconds), On(Estimated.Distance, one => one.DistanceKm), On(Estimated.Fare, one => one.Fare));
    }
}
