using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.Controllers;
using RidePricing.Markets.Costs;
using static RidePricing.Markets.Costs.UnitCosts;

namespace RidePricing.Markets.Subsidy;

/// <summary>The flow of a day grows with the town, a crowd with its drivers, and <c>mac</c> with a network for each of them.</summary>
internal sealed class SubsidyCost
{
    private const int ScreeningRounds = 41, UsualLearners = 100, FootstepBytes = 16, DiaryEntryBytes = 40;

    private readonly SubsidyScenario _scenario;
    private readonly double _zones, _periods, _drivers;

    /// <summary>The zones, roads and rides of all periods.</summary>
    private readonly double _items;

    private SubsidyCost(SubsidyScenario scenario, TripSet? trips, bool isPerDriver)
    {
        // A town of the user's own may have millions of rows, so it is counted and not built.
        var own = trips is null ? scenario.Town.Full : null;
        var plan = trips is not null
            ? HexagonTown.Plan(scenario, trips)
            : BuiltInTowns.Plan(scenario with { Town = own is null ? scenario.Town : new(TownName.Commuter, null) });
        var rides = own?.Demand.Sum(row => (double)row.Within(scenario.Periods).Count()) ?? plan.Training.Count;
        (_scenario, _periods, _zones) = (scenario, scenario.Periods, own?.Zones.Count ?? plan.Graph.Zones);
        _drivers = scenario.Drivers ?? (isPerDriver ? UsualLearners : plan.Drivers);
        _items = (_periods * (_zones + ((2 * own?.Edges.Count) ?? plan.Graph.Roads.Length))) + rides;
    }

    private bool HasCrowd => _scenario.Dynamics == Dynamics.Agents;

    private bool CanSubsidise => _scenario.SubsidyRate != 0 && !(_scenario.Budget == 0 && _scenario.SubsidyRate > 0);

    /// <summary>A day's flow, and the drivers' best response to it.</summary>
    private double RoundSeconds => _items * 22 * Nanosecond;

    /// <summary>A larger town needs more rounds to reach its equilibrium.</summary>
    private double SolveSeconds => Math.Clamp(_items / 8, 100, 1500) * RoundSeconds;

    /// <summary>A large crowd is taken in random order, and so misses the cache.</summary>
    private double DaySeconds => RoundSeconds + (HasCrowd ? _drivers * _periods * (45 + (_drivers / 20_000)) * Nanosecond : 0);

    private Workload Plain => new()
    {
        StartSeconds = _items * 0.5 * Microsecond,
        EpisodeSeconds = DaySeconds + RoundSeconds,
        IsDeterministic = !HasCrowd,
        Bytes = (_items * 200) + (HasCrowd ? _drivers * 16 : 0),
    };

    public static Workload Of(Algorithm algorithm, object scenario, object settings, TripSet? trips)
    {
        var isPerDriver = algorithm.Name == "mac";
        var town = new SubsidyCost((SubsidyScenario)scenario, trips, isPerDriver);
        var solved = town.Plain with { StartSeconds = town.Plain.StartSeconds + town.SolveSeconds };
        return settings switch
        {
            ActorCriticSettings { IsPublished: true } learner => town.Published(learner, isPerDriver),
            ActorCriticSettings learner => town.ActorCritic(learner, isPerDriver),
            PlannerSettings search when town.CanSubsidise => solved with
            {
                TrainingSeconds = search.Episodes * (((search.TrialsPerEpisode + 1) * ScreeningRounds * town.RoundSeconds) + (town.SolveSeconds / 2)),
            },
            PlannerSettings or EquilibriumSettings => solved,
            ControllerSettings => ControllerCost.Of(SubsidyControl.Problem, algorithm, settings, town._zones * town._periods)
                .In(solved, town.SolveSeconds + town.DaySeconds),
            _ => town.Plain,
        };
    }

    private Workload ActorCritic(ActorCriticSettings settings, bool isPerDriver)
    {
        const int Networks = 2;
        var (members, outlook) = (isPerDriver ? _drivers : 1, 2 * _zones);
        var (rows, followed) = (_periods * (isPerDriver ? _drivers : _zones), HasCrowd ? _drivers : settings.RepresentativesPerZone * _zones);
        var network = NetworkSize.Of(outlook + _periods + _zones, [settings.Hidden], 1);
        var policy = members * _periods * settings.Hidden * ((_zones * 10) + (outlook / 10)) * Nanosecond;
        var learning = (rows * settings.Hidden * 12 * Nanosecond) + (followed * _periods * (HasCrowd ? 5 : 30) * Nanosecond)
            + (Networks * members * (network.UpdateSeconds(0) + NetworkSize.Of(outlook, [], settings.Hidden).UpdateSeconds(_periods)));
        var platform = CanSubsidise ? ((1 + settings.Foresight) * RoundSeconds) + (_periods * _zones * settings.Hidden * 20 * Nanosecond) : 0;
        var simulation = DaySeconds + learning + platform + (!isPerDriver || (CanSubsidise && settings.Foresight > 0) ? policy : 0);
        return Plain with
        {
            TrainingSeconds = (double)settings.Episodes * settings.SimulationsPerEpoch * simulation,
            EpisodeSeconds = Plain.EpisodeSeconds + policy,
            Bytes = Plain.Bytes + (followed * _periods * FootstepBytes) + (Networks * members * network.Bytes(rows / members))
                + (members * _periods * outlook * sizeof(float)),
            UsesTorch = true,
        };
    }

    private Workload Published(ActorCriticSettings settings, bool isPerDriver)
    {
        const int Networks = 2, SmallestBatch = 32;
        var (own, members, followed) = (settings.Published, isPerDriver ? _drivers : 1, Math.Min(_drivers, SubsidyMarket.MaxLearningDrivers));
        var (network, state) = (NetworkSize.Of(_periods + (5 * _zones), [settings.Hidden], 1), 6 + (2 * _zones));
        var batch = Math.Max(Math.Min(SmallestBatch, own.Batch), own.Batch / members);
        var choice = (0.5 * Microsecond) + network.RowSeconds;
        var simulation = (isPerDriver ? DaySeconds : RoundSeconds + (_periods * _zones * choice)) + (followed * _periods * choice);
        var update = ((CanSubsidise ? 4.5 : 2.5) * TorchStep) + (Networks * members * network.UpdateSeconds(batch));
        var transitions = Math.Min(own.MemoryEpochs, settings.Episodes) * settings.SimulationsPerEpoch * _periods * followed;
        return Plain with
        {
            TrainingSeconds = settings.Episodes * ((settings.SimulationsPerEpoch * simulation) + (own.UpdatesPerEpoch * update)),
            EpisodeSeconds = Plain.EpisodeSeconds + (members * _periods * _zones * choice),
            IsDeterministic = !HasCrowd && !CanSubsidise,
            Bytes = Plain.Bytes + (followed * _periods * DiaryEntryBytes) + (transitions * 2 * state * SavedFloatBytes) + (Networks * members * network.Bytes(batch)),
            UsesTorch = true,
        };
    }
}
