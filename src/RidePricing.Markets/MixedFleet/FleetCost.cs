using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.Bounds;
using RidePricing.Markets.Controllers;
using RidePricing.Markets.Costs;
using RidePricing.Markets.MixedFleet.Bound;
using static RidePricing.Markets.Costs.UnitCosts;

namespace RidePricing.Markets.MixedFleet;

/// <summary>Playing grows with the requests and with the slots, one for each cell and step. The learners' networks outweigh both.</summary>
internal static class FleetCost
{
    /// <summary>Those of <c>flow</c>, which tries each caution in a training episode.</summary>
    private const int PlaysOfSearch = 9;

    /// <summary>A first layer of look-ups costs as much as a dense one with so many inputs.</summary>
    private const int FactoredInputs = 16;

    public static Workload Of(Algorithm algorithm, object scenario, object settings, TripSet? trips)
    {
        var market = (MixedFleetScenario)scenario;
        var slots = (double)market.Steps * market.Cells;
        var plain = new Workload
        {
            SharedSeconds = 0.4,
            EpisodeSeconds = (market.Requests * 0.12 * Microsecond) + (slots * 0.1 * Microsecond) + ((market.Drivers + market.Autonomous) * market.Steps * 3.0 * Nanosecond),
            Bytes = 30e6 + (market.Requests * 50.0) + (slots * 400),
        };
        var flow = plain.EpisodeSeconds + (slots * Math.Sqrt(market.Cells) * 0.08 * Microsecond);
        var operators = algorithm.Name == "macf-2" ? 3 : 2;
        return settings switch
        {
            FlowSettings search => plain with { TrainingSeconds = search.Episodes * PlaysOfSearch * flow, EpisodeSeconds = flow },
            BoundSettings bound => BoundAlgorithm.CostOf(plain, bound, FleetRelaxation.OptionsIn(market)),
            TwoSidedSettings { IsPublished: true } learner => Published(plain, market, learner, operators),
            TwoSidedSettings learner => TwoSided(plain, market, learner, operators),
            ControllerSettings => ControllerCost.Of(FleetControl.Problem, algorithm, settings, slots).In(plain with { EpisodeSeconds = 0.7 * flow }),
            _ => plain,
        };
    }

    private static double StateInputs(MixedFleetScenario scenario) => (scenario.Cells * (scenario.DriverTypes + 2.0)) + scenario.Steps;

    private static Workload TwoSided(Workload plain, MixedFleetScenario scenario, TwoSidedSettings settings, int operators)
    {
        var slots = (double)scenario.Steps * scenario.Cells;
        var (fleet, driver) = (NetworkSize.Of(FactoredInputs, settings.OperatorHidden, HexCity.Moves),
            NetworkSize.Of(FactoredInputs, settings.DriverHidden, HexCity.Moves));
        var firstLayers = NetworkSize.Of(StateInputs(scenario), [], (operators * settings.OperatorHidden[0]) + settings.DriverHidden[0]);
        var deciding = ((operators - 1) * fleet.BatchSeconds(slots)) + driver.BatchSeconds(slots * scenario.DriverTypes);
        var update = (operators * fleet.UpdateSeconds(settings.Batch)) + (2 * driver.UpdateSeconds(settings.Batch)) + firstLayers.UpdateSeconds(1);
        var rows = Math.Max(settings.Batch, scenario.Cells);
        return plain with
        {
            TrainingSeconds = settings.Episodes * (plain.EpisodeSeconds + (2 * deciding) + (settings.UpdatesPerEpisode * update)),
            EpisodeSeconds = plain.EpisodeSeconds + deciding,
            Bytes = plain.Bytes + firstLayers.Bytes(0) + (operators * fleet.Bytes(rows)) + (2 * driver.Bytes(rows))
                + (settings.ReplayEpisodes * slots * 21 * SavedFloatBytes),
            UsesTorch = true,
        };
    }

    private static Workload Published(Workload plain, MixedFleetScenario scenario, TwoSidedSettings settings, int operators)
    {
        var (own, seen) = (settings.Published, scenario.Steps + scenario.DriverTypes);
        var fleet = NetworkSize.Of(StateInputs(scenario), settings.OperatorHidden, HexCity.Moves);
        var (actor, critic) = (NetworkSize.Of(seen, settings.DriverHidden, HexCity.Moves), NetworkSize.Of(seen, own.DriverCriticHidden, 1));
        var slots = (double)scenario.Steps * scenario.Cells;
        var play = plain.EpisodeSeconds + ((operators - 1) * NetworkSize.Of(FactoredInputs, settings.OperatorHidden, HexCity.Moves).BatchSeconds(slots))
            + actor.BatchSeconds(slots * scenario.DriverTypes);
        var rows = Enumerable.Range(0, settings.Episodes).Average(own.BatchAfter);
        var update = (8 * TorchStep) + (operators * fleet.UpdateSeconds(rows)) + actor.UpdateSeconds(rows) + critic.UpdateSeconds(rows);
        var experience = (slots * 6) + (scenario.Drivers * scenario.Steps * 2.0);
        return plain with
        {
            TrainingSeconds = settings.Episodes * (play + (own.UpdatesPerEpisode * update)),
            EpisodeSeconds = play,
            Bytes = plain.Bytes + (operators * fleet.Bytes(own.Batch)) + actor.Bytes(own.Batch) + critic.Bytes(own.Batch)
                + (((own.ReplayEpisodes * experience) + (own.Batch * StateInputs(scenario))) * SavedFloatBytes),
            UsesTorch = true,
        };
    }
}
