using System.Runtime.InteropServices;
using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.MixedFleet;

/// <summary>Plays episodes, step by step. On its own it is <c>stay</c>: nobody relocates, and the commission is the base rate.</summary>
internal class FleetAgent : Agent
{
    private readonly Matching _matching;
    private readonly Request[] _requests;
    private readonly double[] _scratch;

    public FleetAgent(MixedFleetScenario scenario, RunContext run)
    {
        (Scenario, Run, City) = (scenario, run, HexCity.Of(scenario, run.Trips));
        (State, _matching) = (new(scenario, City.Cells), new(scenario, City));
        (_requests, _scratch) = (new Request[scenario.Requests], new double[scenario.Requests]);
    }

    protected MixedFleetScenario Scenario { get; }

    protected RunContext Run { get; }

    protected HexCity City { get; }

    protected FleetState State { get; }

    protected double RelocationCost => Scenario.CostPerKm * Core.Trips.Hexagon.Spacing(Scenario.CellEdgeKm);

    public override void Evaluate(Episode episode, Recorder recorder)
    {
        RandomSource demand = Run.Random("demand", episode), supply = Run.Random("supply", episode), policy = Run.Random("policy", episode);
        var books = new FleetBooks(Scenario, City, RelocationCost, recorder);
        City.Draw(episode, demand, _scratch, _requests);
        PlaceFleet(supply);
        for (int step = 0, next = 0; step < Scenario.Steps; step++)
        {
            Run.Reach(step, Scenario.Steps);
            State.Step = step;
            State.Due.AsSpan(step * State.Idle.Length, State.Idle.Length).CopyTo(State.Idle);
            for (; next < _requests.Length && _requests[next].Step == step; next++)
            {
                State.Orders.Add(new(_requests[next], IsPatient: demand.NextDouble() < Scenario.PatientShare));
            }

            _matching.Match(State, supply);
            StartTrips();
            books.EnterMatching(State);
            Array.Clear(State.Relocations);
            Steer(episode, policy, books);
            Relocate();
            books.EnterRelocations(State);
            KeepPatientOrders();
        }

        books.Close(stillWaiting: State.Orders.Count);
    }

    /// <summary>After the step's matching: may fill in the relocations, and set the next step's coefficients. Vehicles that are given no move stay.</summary>
    protected virtual void Steer(Episode episode, RandomSource random, FleetBooks books)
    {
    }

    /// <summary>Moves a cell's drivers of one type by these chances, which the threshold rule may first narrow.</summary>
    protected void MoveDrivers(int cell, int type, Span<float> chances, bool isLearnedEvaluation, RandomSource random)
    {
        if (Scenario.ThresholdRule == ThresholdRule.Always || (Scenario.ThresholdRule == ThresholdRule.Learned && isLearnedEvaluation))
        {
            Moves.ApplyThreshold(chances, Scenario.Rationality[type]);
        }

        Moves.Sample(State.IdleOf(cell, type), chances, random, State.RelocationsOf(cell, type));
    }

    private void PlaceFleet(RandomSource random)
    {
        Array.Clear(State.Due);
        Array.Clear(State.Coefficient);
        State.Orders.Clear();
        var (shares, counts) = (new float[City.Cells], new int[City.Cells]);
        for (var slot = 0; slot < City.DemandShare.Flat.Length; slot++)
        {
            shares[slot % City.Cells] += City.DemandShare.Flat[slot];
        }

        for (var kind = 0; kind < State.Kinds; kind++)
        {
            Moves.Split(kind == State.Autonomous ? Scenario.Autonomous : Scenario.DriversOf(kind), shares, random, counts);
            for (var cell = 0; cell < City.Cells; cell++)
            {
                State.Expect(0, cell, kind, counts[cell]);
            }
        }
    }

    private void StartTrips()
    {
        foreach (ref readonly var order in CollectionsMarshal.AsSpan(State.Orders))
        {
            if (order.Service != Service.None)
            {
                State.Expect(State.Step + order.PickupSteps + order.Request.Steps, order.Request.To, order.Kind, 1);
            }
        }
    }

    private void Relocate()
    {
        for (var slot = 0; slot < State.Idle.Length; slot++)
        {
            var (cell, kind) = Math.DivRem(slot, State.Kinds);
            var counts = State.RelocationsOf(cell, kind);
            counts[0] = State.Idle[slot] - FleetState.Sum(counts[1..]);
            for (var move = 0; move < counts.Length; move++)
            {
                if (counts[move] != 0)
                {
                    var destination = City.Destinations(cell)[move];
                    State.Expect(State.Step + 1, destination != HexCity.NoCell && counts[move] > 0 ? destination : throw new InvalidOperationException("The policy made an impossible move."), kind, counts[move]);
                }
            }
        }
    }

    private void KeepPatientOrders()
    {
        var orders = CollectionsMarshal.AsSpan(State.Orders);
        var kept = 0;
        foreach (var order in orders)
        {
            if (order is { Service: Service.None, IsPatient: true, HasWaited: false })
            {
                orders[kept++] = order with { HasWaited = true };
            }
        }

        CollectionsMarshal.SetCount(State.Orders, kept);
    }
}
