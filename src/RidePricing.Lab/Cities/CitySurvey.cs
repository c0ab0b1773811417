using RidePricing.Cities;
using RidePricing.Cities.Fitting;
using RidePricing.Core.Trips;

namespace RidePricing.Lab.Cities;

/// <summary>What the fit learned of a city and how well, with nothing assumed. It is stored: a change needs a new <see cref="SummaryFiles"/> version.</summary>
/// <param name="Trips">How many the study holds.</param>
/// <param name="HoldsOutDays">Whether every second day was held out, or else half of one day's trips.</param>
/// <param name="Area">What the maps' kilometres count from.</param>
/// <param name="Nodes">Those of the travel network.</param>
/// <param name="StreetNodes">How many of them are the road file's.</param>
/// <param name="Tariff">Today's fares as a formula.</param>
/// <param name="Score">The errors on held-out trips.</param>
/// <param name="Durations">Null when no held-out trip records its duration.</param>
/// <param name="Days">The maps of weekdays and of weekends, as far as the trips have any.</param>
internal sealed record CitySurvey(
    int Trips, bool HoldsOutDays, GeoArea Area, int Nodes, int StreetNodes, Tariff Tariff, ModelScore Score, DurationCheck? Durations,
    IReadOnlyList<HourlyMap> Days)
{
    /// <summary>How many times <see cref="Of"/> reports its progress, at most.</summary>
    public const int Steps = CityModel.Steps + 2;

    public static CitySurvey Of(TripSet trips, IProgress<string> progress, CancellationToken cancellation)
    {
        var model = CityModel.Of(trips, TravelTimes.Fitted, progress, cancellation);
        progress.Report("Predicting the held-out trips");
        var (score, durations) = (model.Score, DurationCheck.Of(model, Sample.Side(trips, isForEvaluation: true, CityModel.MostScoredTrips)));
        progress.Report("Mapping demand and speeds");
        return new(
            trips.Trips.Length, trips.IsSplitByDay, trips.Area, model.Graph.NodeCount, model.StreetNodes, model.Tariff, score, durations,
            new HourlyMapper(trips, model, cancellation).Maps());
    }
}
