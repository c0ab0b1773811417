using RidePricing.Cities.Fitting;
using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Cities;

/// <summary>A reason to trust a city's model less. Scripts rely on the codes.</summary>
internal sealed record ModelWarning(string Code, string Text)
{
    private const int EnoughTimedTrips = 2000;
    private const double NotableEstimatedShare = 0.05;

    public static IReadOnlyList<ModelWarning> For(TripSet trips, Trip[] training)
    {
        var timed = training.Count(trip => trip.Records(Estimated.Duration));
        var unpriced = (double)training.Count(trip => !trip.Records(Estimated.Fare)) / training.Length;
        ModelWarning?[] warnings =
        [
            timed >= EnoughTimedTrips ? null : new("thin-data", timed == 0
                ? "No training trip has a recorded duration, so travel times are assumed: the road file's own, and 25 km/h where there are no roads."
                : $"Travel times rest on only {Wording.Count(timed, "training trip")} with a recorded duration, so most are assumed ones, scaled to fit."),
            trips.IsSplitByDay ? null : new("one-day",
                "There is only one full day of trips. The held-out half shares its traffic and weather, so errors on another day are likely to be larger."),
            unpriced < NotableEstimatedShare ? null : new("fares-estimated", unpriced == 1
                ? "No training trip has a recorded fare, so the tariff is only the rule by which the fares were estimated."
                : $"The file gives no fare for {unpriced:0 %} of the training trips. The tariff rests on the others."),
        ];
        return [.. warnings.OfType<ModelWarning>()];
    }
}
