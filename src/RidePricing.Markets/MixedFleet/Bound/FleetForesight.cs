using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.MixedFleet.Bound;

/// <summary>The vehicles per cell at the start, and the orders in the order of service, that every policy meets in an episode.</summary>
internal sealed record FleetForesight(IReadOnlyList<int> Vehicles, IReadOnlyList<Order> Orders)
{
    public static FleetForesight Of(MixedFleetScenario scenario, RunContext run, Episode episode)
    {
        using var witness = new Witness(scenario, run);
        witness.Evaluate(episode, new(wantsSeries: false));
        return new(witness.Vehicles, witness.Orders);
    }

    /// <summary>No policy moves demand, so one that does nothing sees it all.</summary>
    private sealed class Witness(MixedFleetScenario scenario, RunContext run) : FleetAgent(scenario, run)
    {
        public List<int> Vehicles { get; } = [];

        public List<Order> Orders { get; } = [];

        protected override void Steer(Episode episode, RandomSource random, FleetBooks books)
        {
            Vehicles.AddRange(State.Step == 0 ? State.Vehicles : []);
            Orders.AddRange(State.Orders.Where(order => !order.HasWaited));
        }
    }
}
