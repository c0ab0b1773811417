using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.City;

/// <summary>What a reader should know of the data and the calibration before trusting a city's results.</summary>
internal static class CityWarnings
{
    /// <summary>Below this many trips in a training window, all days together, zones and hours rest on a handful each.</summary>
    private const int EnoughTrips = 2000;

    /// <summary>When the rate of rides is below this share of the assumed conversion, many riders find no vehicle.</summary>
    private const double StrainedShare = 0.8;

    public static void Raise(Today today, CityScenario scenario, Recorder recorder)
    {
        var (city, plan) = (today.City, today.City.Plan);
        foreach (var warning in city.Model.Warnings.Where(warning => warning.Code != "one-day" && scenario.Travel == Cities.TravelTimes.Fitted))
        {
            recorder.Warn(warning.Code, warning.Text);
        }

        var trips = plan.Training.Sum(day => day.InWindow);
        if (plan.IsInSample)
        {
            recorder.Warn("in-sample", "A replay plays every trip, those that the model was fitted to as well, and its riders accept any offer.");
        }
        else if (plan.AreDaysOverlaid)
        {
            recorder.Warn("thin-data", $"No day has more than a few trips from {plan.Clock.Window}, so all days are played as one. "
                + "Set demandScale to the market's true size.");
        }
        else if (trips < EnoughTrips)
        {
            recorder.Warn("thin-data", $"Today's market rests on {Wording.Count(trips, "training trip")} from {plan.Clock.Window}. "
                + "If the file is a sample, set demandScale.");
        }

        if (!plan.IsInSample && city.Evaluation.Length == 1)
        {
            recorder.Warn("one-day", "Only one day is held out. The intervals cover the simulator's chance alone, "
                + "and leave out how demand and traffic vary between days.");
        }

        if (!scenario.RidersAlwaysAccept && today.RideRate < StrainedShare * scenario.Riders.Conversion)
        {
            recorder.Warn("fleet-strained", $"From {plan.Clock.Window} today's fleet can hardly carry the observed trips: "
                + $"{today.RideRate:0 %} of the requests ride, against an assumed {scenario.Riders.Conversion:0 %}. "
                + "More vehicles then seem worth too much. A lower drivers.utilisation may suit this market better.");
        }
    }
}
