using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using static RidePricing.Markets.Subsidy.SubsidyReport;

namespace RidePricing.Markets.Subsidy;

/// <summary>A platform pays self-interested drivers to move.</summary>
internal static class SubsidyMarket
{
    public const int MaxLearningDrivers = 2000;
    private const long MaxDemandRows = 3_000_000;

    public static Market Definition { get; } = new()
    {
        Name = "subsidy",
        Title = "Driver subsidies",
        Paper = "Zhu, Ke and Wang (2021), \"A mean-field Markov decision process model for spatial-temporal subsidies in ride-sourcing markets\"",
        ScenarioType = typeof(SubsidyScenario),
        Algorithms =
        [
            new Algorithm<SubsidyScenario, ActorCriticSettings>(
                "rac", "Representative-agent actor-critic: one learner for the platform and one for all drivers",
                (scenario, settings, run) => ActorCritic(scenario, settings, isPerDriver: false, run))
            {
                Shape = (scenario, settings) => ShapeOf(scenario) + VariantOf(settings),
            },
            new Algorithm<SubsidyScenario, ActorCriticSettings>(
                "mac", "Multi-agent actor-critic: a learner for the platform and one for every driver",
                (scenario, settings, run) => ActorCritic(scenario with { Drivers = scenario.Drivers ?? 100 }, settings, isPerDriver: true, run))
            {
                Rules = (scenario, _) => CheckMac(scenario),
                Shape = (scenario, settings) => $"{scenario.Drivers ?? 100} drivers, {ShapeOf(scenario)}{VariantOf(settings)}",
            },
            new Algorithm<SubsidyScenario, EquilibriumSettings>(
                "equilibrium", "The drivers' exact equilibrium under a given subsidy plan, by default none",
                (scenario, settings, run) => new ScriptedAgent(scenario, run, day => ScriptedAgent.RespondToPlan(day, settings.Plan ?? [], run.Cancellation))),
            new Algorithm<SubsidyScenario, PlannerSettings>(
                "planner", "Searches the subsidy plan against equilibrium drivers", (scenario, settings, run) => new PlannerAgent(scenario, settings, run))
            {
                Shape = (scenario, _) => ShapeOf(scenario),
            },
            new Algorithm<SubsidyScenario, NoSettings>("stay", "No subsidy, and nobody relocates", (scenario, _, run) => new ScriptedAgent(scenario, run, day => day.Stay())),
            new Algorithm<SubsidyScenario, NoSettings>(
                "random", "No subsidy; staying and each neighbour are equally likely", (scenario, _, run) => new ScriptedAgent(scenario, run, ScriptedAgent.MoveAtRandom)),
        ],
        Metrics =
        [
            ServiceRate, Subsidies, NetRevenue, DriverIncome, Objective, Exploitability, SubsidyPerOrder, DeliveryPeriods, PickupPeriods, Fares, FleetIncome,
            DeliveryPerDriver, PickupPerDriver,
        ],
        LearningCurves = [Objective.Name, DriverIncome.Name, ServiceRate.Name, Subsidies.Name],
        Series = [ServedRides, Subsidies, SubsidisedZones, IdleDrivers, Passengers],
        SeriesAxis = "Period",
        MapLayers = [IdleDrivers, Subsidies, Passengers, Unserved],
        Views =
        [
            new TradeOffView("Service bought for the money", Subsidies.Name, ServiceRate.Name),
            new BarsView("Who gains: platform and drivers", [NetRevenue.Name, FleetIncome.Name]),
            new TimelineView("When and where subsidies were paid", Subsidies.Name),
        ],
        Control = SubsidyControl.Problem,
        Cost = SubsidyCost.Of,
        Grounds = SubsidyData.Grounds,
        Fitting = SubsidyData.Fitting,
        CheckTrips = (scenario, trips) => CheckDemand((SubsidyScenario)scenario, trips),
        CheckPolicy = (scenario, settings, trips) => settings switch
        {
            EquilibriumSettings { Plan: { } plan } => CheckPlan((SubsidyScenario)scenario, plan, trips),
            ActorCriticSettings { IsPublished: true } learner => CheckPublished((SubsidyScenario)scenario, learner, trips),
            _ => [],
        },
    };

    private static SubsidyAgent ActorCritic(SubsidyScenario scenario, ActorCriticSettings settings, bool isPerDriver, RunContext run) =>
        settings.IsPublished ? new PublishedActorCriticAgent(scenario, settings, isPerDriver, run) : new ActorCriticAgent(scenario, settings, isPerDriver, run);

    private static string VariantOf(ActorCriticSettings settings) => settings.IsPublished ? ", for the published variant" : "";

    private static IEnumerable<Problem> CheckPublished(SubsidyScenario scenario, ActorCriticSettings settings, TripSet? trips) =>
        PublishedActorCriticAgent.Check(new(scenario, trips is null ? BuiltInTowns.Plan(scenario) : HexagonTown.Plan(scenario, trips)), settings);

    private static IEnumerable<Problem> CheckMac(SubsidyScenario scenario) => scenario switch
    {
        { Dynamics: not Dynamics.Agents } => [new("algorithm", "is \"mac\", which trains whole drivers and so needs scenario.dynamics: agents.")],
        { Drivers: > MaxLearningDrivers } => [new("algorithm", $"is \"mac\", which can train at most {MaxLearningDrivers:N0} drivers. Use \"rac\" for more.")],
        _ => [],
    };

    private static IEnumerable<Problem> CheckDemand(SubsidyScenario scenario, TripSet? trips) => trips is not null
        ? HexagonTown.Check(scenario, trips)
        : scenario.Town.Full?.Demand.Where(row => row.Passengers > 0).Sum(row => (long)row.Within(scenario.Periods).Count()) switch
        {
            0 => [new("town.demand", $"has no passengers in the scenario's {Wording.Count(scenario.Periods, "period")}.")],
            > MaxDemandRows and var rows => [new("town.demand", $"has {rows:N0} pairs of a row and a period, past the limit of {MaxDemandRows:N0}.")],
            _ => [],
        };

    private static IEnumerable<Problem> CheckPlan(SubsidyScenario scenario, IReadOnlyList<PlanEntry> plan, TripSet? trips)
    {
        var names = (trips is null ? BuiltInTowns.Plan(scenario) : HexagonTown.Plan(scenario, trips)).Graph.Names;
        return from entry in plan.Index()
               from zone in entry.Item.Zones?.Except(names) ?? []
               select new Problem($"plan[{entry.Index}].zones", $"names {Wording.Quote(zone)}, which is not one of the zones. {Wording.Suggest(zone, names)}");
    }

    private static string ShapeOf(SubsidyScenario scenario)
    {
        var town = scenario.Town.Full is { } own ? $"a town of {own.Zones.Count} zones and {own.Edges.Count} edges" : $"the {Wording.Kebab(scenario.Town.Plain!.Value)} town";
        var switches = scenario.SubsidyRate == 0 || scenario.Budget == 0 ? "no subsidy" : scenario.Scheme switch
        {
            SubsidyScheme.Surge => $"{scenario.SurgeLevels} levels per zone",
            SubsidyScheme.OriginDestination => "a switch per pair",
            _ => "a switch per zone",
        };
        return $"{town} (with trips, {scenario.Hexagons} hexagons of {scenario.HexagonEdgeKm} km from {scenario.Start:HH:mm}), {scenario.Periods} periods and {switches}";
    }
}
