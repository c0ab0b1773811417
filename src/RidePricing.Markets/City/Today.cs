using RidePricing.Core.Trips;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Supply;

namespace RidePricing.Markets.City;

/// <summary>
/// Today's market, as calibration finds it: one platform, the recorded fares, human drivers and single rides.
/// Tables are by hour slot and zone.
/// </summary>
/// <param name="City">What the data shows.</param>
/// <param name="RequestsPerTrip">The requests that a recorded trip stands for.</param>
/// <param name="WaitMs">The usual wait.</param>
/// <param name="BusyShare">The usual share of vehicles that have a ride or are on their way to one.</param>
/// <param name="HourlyPay">The usual pay, after running costs.</param>
/// <param name="Outlook">What drivers expect of the zones.</param>
internal sealed record Today(ObservedCity City, double[,] RequestsPerTrip, double WaitMs, double BusyShare, double HourlyPay, Outlook Outlook)
{
    /// <summary>A round of calibration or settling plays about this many rides, so that chance moves its pay by well under 0.5 %.</summary>
    private const int RidesPerRound = 20_000, MostEpisodesPerRound = 12;

    /// <summary>The share of requests that ride.</summary>
    public double RideRate { get; init; }

    /// <summary>The requests in a step.</summary>
    public double[,] UsualRequests { get; init; } = new double[City.Clock.Slots, City.Zones.Count];

    /// <summary>Requests over requests and idle vehicles together, scaled to a mean of 1 over the rides.</summary>
    public double[,] Shortage { get; init; } = new double[City.Clock.Slots, City.Zones.Count];

    /// <summary>Calibrates once for all runs and seeds that describe today alike.</summary>
    public static Today Of(TripSet trips, CityScenario scenario, IProgress<string>? stage, CancellationToken cancellation) => trips.Derive(
        scenario.AsToday(),
        () => new Calibration(ObservedCity.Of(trips, scenario, stage, cancellation), scenario.AsToday()).Run(stage, cancellation),
        cancellation);

    public static int EpisodesPerRound(ObservedCity city, CityScenario scenario) =>
        EpisodesPerRound(scenario.DemandScale * city.Training.Average(day => day.Rides));

    public static int EpisodesPerRound(double ridesPerEpisode) => (int)Math.Clamp(Math.Round(RidesPerRound / ridesPerEpisode), 1, MostEpisodesPerRound);
}
