using RidePricing.Cities;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.City.Control;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.Controllers;
using RidePricing.Markets.Costs;
using static RidePricing.Markets.Costs.UnitCosts;

namespace RidePricing.Markets.City;

/// <summary>An episode grows with its rides and the network. Most episodes are played to calibrate, and to let drivers settle.</summary>
internal static class CityCost
{
    /// <summary>The usual rounds of settling: from the start, with one for today's pay, and after a small change of the rule.</summary>
    private const double FirstRounds = 6, LaterRounds = 2;

    /// <summary>About as many as the lattice has where there are no roads.</summary>
    private const int LatticeNodes = 7000;

    public static Workload Of(Algorithm algorithm, object scenario, object settings, TripSet? trips)
    {
        var (city, demand) = ((CityScenario)scenario, trips ?? GeneratedTown.Trips);
        var plan = DayPlan.Of(demand, city);
        var observed = plan.Training.Average(day => day.InWindow * day.Weight);
        var (rides, nodes) = (city.DemandScale * observed, (double)(demand.Roads?.Nodes.Length ?? LatticeNodes));
        var rows = city.Platforms.Count * plan.Clock.Steps * Math.Clamp(observed / 40, 1, 250);
        var (play, perRound) = (PlaySeconds(city, rides, nodes), Today.EpisodesPerRound(rides));
        var own = ControllerCost.Of(CityControl.Problem, algorithm, settings, rows);
        var fitting = 1 + (nodes * 0.85 * Millisecond) + (Math.Min(demand.Trips.Length, 400_000) * 3 * Microsecond);
        var isReplay = city.Demand == DemandSource.Replay;
        var work = own.In(
            new()
            {
                SharedSeconds = fitting + (Calibration.Rounds * perRound * PlaySeconds(city.AsToday(), rides, nodes)),
                StartSeconds = FirstRounds * perRound * (play + own.DecidingSeconds),
                EpisodeSeconds = play * (isReplay ? plan.Evaluation.Length : 1),
                IsDeterministic = isReplay,
                EvaluationDays = isReplay ? 1 : Math.Min(plan.Evaluation.Length, HeldOutDays.Most),
                Bytes = 80e6 + (nodes * 11_000) + (demand.Trips.Length * 40.0) + ((rides + (city.FixedVehicles ?? 0)) * 500),
            },
            own.IsFit ? play * (1 + (LaterRounds * perRound)) : play);
        return (settings as ControllerSettings)?.Rivals is { } rivals && city.Platforms.Count > 1
            ? ControllerCost.Of(CityControl.Problem, rivals.Algorithm, rivals.Settings, rows).In(work, play)
            : work;
    }

    private static double PlaySeconds(CityScenario scenario, double rides, double nodes)
    {
        // A large network has no table of all its routes, and the search for a shared vehicle widens with the fleet.
        var routing = 1 + Math.Pow(nodes / 25_000, 2);
        var ride = scenario.Seats > 1 ? 0.8 * Math.Cbrt(rides) : scenario.Dispatch == DispatchRule.Batch ? 2.2 : 1.2;
        var quotes = scenario.Scheme == PriceScheme.Tariff ? 0.4 : 1.5;
        return (1.5 * Millisecond) + (rides * routing * (ride + (quotes * (scenario.Platforms.Count - 1))) * Microsecond);
    }
}
