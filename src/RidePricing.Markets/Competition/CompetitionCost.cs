using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;
using RidePricing.Markets.Controllers;
using RidePricing.Markets.Costs;
using static RidePricing.Markets.Costs.UnitCosts;

namespace RidePricing.Markets.Competition;

/// <summary>The work grows with the bids, one for each request and provider. All learners train in the same episodes.</summary>
internal static class CompetitionCost
{
    private const int Features = 8, SeriesBytesPerBid = 120;

    public static Workload Of(Algorithm algorithm, object scenario, object settings, TripSet? trips)
    {
        var market = (CompetitionScenario)scenario;
        var (policy, providers) = (settings as PolicySettings ?? new(), market.Fleets.Count);
        var rivals = (settings as ControllerSettings)?.Rivals ?? policy.Rivals;
        Seated[] seated =
        [
            Seat(market, algorithm, settings, policy, rivals is null ? providers : 1),
            rivals is null || providers == 1 ? default : Seat(market, rivals.Algorithm, rivals.Settings, policy, providers - 1),
            Passenger(market, policy),
        ];
        var bids = (double)market.Requests * providers;
        var play = (bids * (market.Scheme == PricingScheme.Cps ? 0.3 : 0.15) * Microsecond) + (market.Fleets.Sum() * 20 * Nanosecond)
            + seated.Sum(player => player.DecidingSeconds);
        return new()
        {
            TrainingSeconds = (seated.Max(player => player.Plays) * play) + seated.Sum(player => player.LearningSeconds),
            EpisodeSeconds = play,
            Bytes = (bids * SeriesBytesPerBid) + seated.Sum(player => player.Bytes),
            UsesTorch = seated.Any(player => player.UsesTorch),
        };
    }

    private static Seated Seat(CompetitionScenario scenario, Algorithm algorithm, object? settings, PolicySettings policy, int seats)
    {
        var bids = (double)scenario.Requests * seats;
        if (algorithm is ControllerAlgorithm)
        {
            var controller = ControllerCost.Of(CompetitionControl.Problem, algorithm, settings, bids);
            return new(controller.Plays, controller.DecidingSeconds, controller.LearningSeconds, controller.Bytes, controller.UsesTorch);
        }

        var own = settings as PolicySettings ?? new() { Episodes = policy.Episodes, Variant = policy.Variant };
        return CompetitionMarket.KindOf(new(algorithm, null)) switch
        {
            PricingAlgorithm.Dqn => Dqn(scenario, own.As<DqnSettings>(), seats),
            PricingAlgorithm.QLearning => new(own.Episodes, 0, own.Episodes * bids * scenario.Prices.Count * 8 * Nanosecond),
            _ => default,
        };
    }

    private static Seated Dqn(CompetitionScenario scenario, DqnSettings settings, int seats)
    {
        var network = NetworkSize.Of(Features, settings.Hidden, scenario.Prices.Count);
        var updates = (double)settings.Episodes * scenario.Requests / (settings.IsPublished ? 1 : settings.UpdateEvery);
        var update = (settings.IsPublished ? TorchStep : 0) + (seats * network.UpdateSeconds(settings.BatchSize));
        var bytes = seats * (network.Bytes(settings.BatchSize) + (settings.ReplaySize * 2.0 * Features * SavedFloatBytes));
        return new(settings.Episodes, scenario.Requests * seats * network.RowSeconds, updates * update, bytes, UsesTorch: true);
    }

    private static Seated Passenger(CompetitionScenario scenario, PolicySettings policy)
    {
        var update = (scenario.PassengerVariant ?? policy.Variant) == LearnerVariant.Published ? TorchStep : 1.5 * Microsecond;
        return scenario.Passenger == PassengerModel.BestResponse ? default
            : new(policy.Episodes, scenario.Requests * scenario.Fleets.Count * 0.4 * Microsecond, update * policy.Episodes * scenario.Requests, UsesTorch: true);
    }

    private readonly record struct Seated(double Plays, double DecidingSeconds, double LearningSeconds, double Bytes = 0, bool UsesTorch = false);
}
