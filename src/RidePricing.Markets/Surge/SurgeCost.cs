using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.Bounds;
using RidePricing.Markets.Costs;
using RidePricing.Markets.Surge.Bound;
using static RidePricing.Markets.Costs.UnitCosts;

namespace RidePricing.Markets.Surge;

/// <summary>An episode draws each request, and weighs it against each vehicle of its region for as long as it waits.</summary>
internal static class SurgeCost
{
    /// <summary>Those of a search for the best fixed price, in each training episode.</summary>
    private const int PlaysOfSearch = 14;

    /// <summary>An actor, a critic, and the critic once more for the actor's gradient.</summary>
    private const double NetworksPerUpdate = 2.5;

    public static Workload Of(Algorithm algorithm, object scenario, object settings, TripSet? trips)
    {
        var market = (SurgeScenario)scenario;
        var slots = (double)market.Steps * market.RegionCount;
        var pairs = market.Requests * (market.MaxWaitSteps.Min + market.MaxWaitSteps.Max) / 3.0 * market.Vehicles / market.RegionCount;
        var play = (market.Requests * 0.23 * Microsecond) + (pairs * 3.2 * Nanosecond) + (slots * 0.2 * Microsecond);
        var plain = new Workload { EpisodeSeconds = play, Bytes = (slots * 300) + (pairs / market.Steps * sizeof(double)) };
        return settings switch
        {
            FixedSettings { Price: null } search => plain with { TrainingSeconds = search.Episodes * PlaysOfSearch * play },
            RuleSettings rule => plain with { TrainingSeconds = rule.Episodes * play, EpisodeSeconds = play + (slots * Microsecond) },
            BoundSettings bound => BoundAlgorithm.CostOf(plain, bound, SurgeRelaxation.OptionsIn(market)),
            DdpgSettings { IsPublished: true } learner => PublishedMrdp(plain, market, learner),
            DdpgSettings learner => Ddpg(plain, market, learner),
            _ => ControllerCost.Of(SurgeControl.Problem, algorithm, settings, slots).In(plain),
        };
    }

    private static Workload Ddpg(Workload plain, SurgeScenario scenario, DdpgSettings settings)
    {
        var state = 14 + scenario.RegionCount;
        var network = NetworkSize.Of(state, settings.Hidden, 1);
        var play = plain.EpisodeSeconds + (network.RowSeconds * scenario.Steps * scenario.RegionCount);
        var update = (NetworksPerUpdate + (settings.TwinCritics ? 1 : 0)) * network.UpdateSeconds(settings.Batch);
        return new()
        {
            TrainingSeconds = settings.Episodes * (play + (update * scenario.Steps / settings.UpdateEvery)),
            EpisodeSeconds = play,
            Bytes = plain.Bytes + (NetworksPerUpdate * network.Bytes(settings.Batch)) + (settings.Replay * 2.0 * state * SavedFloatBytes),
            UsesTorch = true,
        };
    }

    private static Workload PublishedMrdp(Workload plain, SurgeScenario scenario, DdpgSettings settings)
    {
        var network = NetworkSize.Of(6 * scenario.RegionCount, settings.Published.Hidden, scenario.RegionCount);
        var update = (2 * TorchStep) + (NetworksPerUpdate * network.UpdateSeconds(settings.Published.Batch));
        var pool = PublishedMrdpPricer.PoolNumbers(scenario, settings) * SavedFloatBytes;
        return plain with
        {
            TrainingSeconds = settings.Episodes * (plain.EpisodeSeconds + (update * scenario.Steps)),
            Bytes = plain.Bytes + (NetworksPerUpdate * network.Bytes(settings.Published.Batch)) + pool,
            UsesTorch = true,
        };
    }
}
