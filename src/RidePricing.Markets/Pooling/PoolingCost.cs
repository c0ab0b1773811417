using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.Controllers;
using RidePricing.Markets.Costs;
using static RidePricing.Markets.Costs.UnitCosts;

namespace RidePricing.Markets.Pooling;

/// <summary>The work is counted in decisions, real or imagined. Each routes a request, and drives the fleet on after either answer.</summary>
internal static class PoolingCost
{
    private const int TariffsOfSearch = 41, Features = 11, Batch = 128, StatesPerEpisode = 200;

    public static Workload Of(Algorithm algorithm, object scenario, object settings, TripSet? trips)
    {
        var market = (PoolingScenario)scenario;

        // The search for a vehicle passes over those that cannot win.
        var decision = (4 + (Math.Pow(market.Vehicles, 0.9) * (1 + (0.7 * market.SamplesPerInterval)))) * Microsecond;
        var sampled = (market.Requests + market.InitialRequests) * decision;
        var tree = market.IsExact ? Math.Pow(2, market.Requests) : 0;
        var plain = new Workload
        {
            EpisodeSeconds = sampled + (tree * decision),
            Bytes = (tree * DecisionBytes(market)) + (market.Requests * ((market.Vehicles * 40.0) + (market.SamplesPerInterval * 200))),
        };
        return settings switch
        {
            LookaheadSettings lookahead => Lookahead(plain, market, lookahead, decision),
            ValueNetworkSettings learner => ValueNetwork(plain, market, learner, sampled, tree),

            // A tree is built once, and then only walked.
            FixedSettings { Tariff: null } search => plain with
            {
                TrainingSeconds = search.Episodes * ((2 * plain.EpisodeSeconds) + (TariffsOfSearch * (market.IsExact ? tree * 0.5 * Microsecond : 0.7 * sampled))),
            },
            ControllerSettings => Controlled(plain, ControllerCost.Of(PoolingControl.Problem, algorithm, settings, market.Requests), sampled),
            _ when algorithm.Name == "accept-all" => plain with { EpisodeSeconds = sampled + BacklogSeconds(market) },
            _ => plain,
        };
    }

    private static double DecisionBytes(PoolingScenario scenario) => 800 + (scenario.Vehicles * 200.0) + (scenario.SamplesPerInterval * 16);

    /// <summary>A fit scores every path, as an evaluation does. A learner plays one.</summary>
    private static Workload Controlled(Workload plain, ControllerCost controller, double sampled) => controller.In(plain, controller.IsFit ? null : sampled);

    private static Workload Lookahead(Workload plain, PoolingScenario scenario, LookaheadSettings settings, double decision)
    {
        var imagined = scenario.IsExact ? 0 : Math.Max(0, Math.Pow(2, Math.Min(settings.Steps, scenario.Requests)) - 2);

        // Known requests are looked at again by the next decision, which keeps half the tree.
        var futures = scenario.Information == Information.Online ? settings.Futures : 0.5;
        return plain with
        {
            EpisodeSeconds = plain.EpisodeSeconds + (scenario.Requests * futures * imagined * decision),
            Bytes = plain.Bytes + (imagined * DecisionBytes(scenario)),
        };
    }

    private static Workload ValueNetwork(Workload plain, PoolingScenario scenario, ValueNetworkSettings settings, double sampled, double tree)
    {
        const int LooksPerState = 5;
        var network = NetworkSize.Of(Features, settings.Hidden, 1);
        var playing = Math.Ceiling((double)StatesPerEpisode / scenario.Requests) * (sampled + (LooksPerState * scenario.Requests * network.RowSeconds));
        return new()
        {
            TrainingSeconds = settings.Episodes * (playing + (settings.UpdatesPerEpisode * network.UpdateSeconds(Batch))),
            EpisodeSeconds = plain.EpisodeSeconds + (2 * (scenario.Requests + tree) * network.RowSeconds),
            Bytes = plain.Bytes + network.Bytes(Batch) + (scenario.Requests * DecisionBytes(scenario) / 2),
            UsesTorch = true,
        };
    }

    /// <summary>When everyone rides and the fleet cannot keep up, routes grow all episode, and each decision goes along them.</summary>
    private static double BacklogSeconds(PoolingScenario scenario)
    {
        var minutesPerRide = 60 * scenario.AreaMiles / scenario.SpeedMph / 4;
        var stops = scenario.Requests * Math.Max(0, 1 - (scenario.Vehicles * scenario.IntervalMinutes / minutesPerRide));
        return stops * scenario.Requests * (1 + scenario.SamplesPerInterval) * 50 * Nanosecond;
    }
}
