using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning;

namespace RidePricing.Markets.MixedFleet;

/// <summary>After the paper's simulation policy: drivers follow a logit on match chance and cost, and AVs spread in proportion to DS.</summary>
internal sealed class LogitAgent(MixedFleetScenario scenario, RunContext run) : FleetAgent(scenario, run)
{
    private const double MatchChanceWeight = 0.08, CostWeight = 0.1;

    protected override void Steer(Episode episode, RandomSource random, FleetBooks books)
    {
        Span<float> utilities = stackalloc float[HexCity.Moves], ratios = stackalloc float[HexCity.Moves], chances = stackalloc float[HexCity.Moves];
        for (var cell = 0; cell < City.Cells; cell++)
        {
            for (var move = 0; move < HexCity.Moves; move++)
            {
                // A cell with no vehicle counts as having the one that would come.
                var to = City.Destinations(cell)[move];
                ratios[move] = to == HexCity.NoCell ? 0 : (float)State.Requests[to] / Math.Max(1, State.Vehicles[to]);
                utilities[move] = to == HexCity.NoCell ? float.NegativeInfinity : (float)((MatchChanceWeight * Math.Min(1, ratios[move])) - (move == 0 ? 0 : CostWeight * RelocationCost));
            }

            for (var type = 0; type < Scenario.DriverTypes; type++)
            {
                SoftPolicy.Softmax(utilities, chances);
                MoveDrivers(cell, type, chances, isLearnedEvaluation: false, random);
            }

            if (ratios.ContainsAnyExcept(0))
            {
                Moves.Split(State.IdleOf(cell, State.Autonomous), ratios, random, State.RelocationsOf(cell, State.Autonomous));
            }
        }
    }
}
