using CsCheck;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Matching;
using RidePricing.Markets.MixedFleet;

namespace RidePricing.Tests.Markets.MixedFleet;

public class FleetTests
{
    private const string Small = "cells: 40, cellEdgeKm: 1.2, drivers: 300, autonomous: 300, requests: 9000";

    [Fact]
    public void Vehicles_requests_and_money_are_conserved_at_every_step() => Gen.Select(Gen.Int[0, 200], Gen.Int[1, 200], Gen.Int[1, 5000]).Seeded().Sample((drivers, autonomous, requests) =>
    {
        var scenario = new MixedFleetScenario { Cells = 20, Drivers = drivers, Autonomous = autonomous, Requests = requests, Rationality = [0.5, 0.4, 0.1] };
        using var agent = new Auditor(scenario, new RunContext(requests, Quick.TwoClusters(1500)));
        var recorder = new Recorder();
        agent.Evaluate(Episode.Evaluation(0), recorder);
        var totals = recorder.Metrics();
        Assert.Equal(requests, agent.NewRequests);
        Assert.Equal(requests, totals["driverOrders"] + totals["autonomousOrders"] + totals["lostRequests"]);
        Assert.Equal(agent.Fares, totals["gmv"], 1e-6);
        Assert.Equal(agent.Fares, totals["driverEarnings"] + totals["operatorProfit"] + totals["tripCost"] + totals["relocationCost"], 1e-3);
    }, iter: 25, threads: 1);

    [Theory]
    [InlineData("flow")]
    [InlineData("logit")]
    [InlineData("{ algorithm: macf-2, episodes: 2, credit: shared, operatorHidden: [16], driverHidden: [16] }")]
    public void On_islands_vehicles_move_only_between_cells_that_touch(string policy)
    {
        var map = Quick.Run($"{{ market: mixed-fleet, scenario: {{ requests: 20000 }}, policies: [{policy}], seeds: 1, evaluationEpisodes: 1 }}", Quick.TwoClusters())[0].Map(0)!;
        Assert.NotEmpty(map.Arrows);
        Assert.All(map.Arrows, arrow => Assert.Equal(0.797, (map.Places[arrow.From] - map.Places[arrow.To]).Length(), 0.001));
    }

    [Fact]
    public void A_split_neither_makes_nor_loses_vehicles_and_keeps_to_the_shares() => Gen.Select(Gen.Int[0, 500], Gen.Int[0, 3].Array[7]).Seeded().Sample((vehicles, weights) =>
    {
        weights[3]++;
        var counts = new int[7];
        Moves.Split(vehicles, [.. weights.Select(weight => weight / 7f)], new RandomSource(vehicles, "split"), counts);
        Assert.Equal(vehicles, counts.Sum());
        Assert.All(weights.Zip(counts), move => Assert.InRange(Math.Abs(move.Second - ((double)vehicles * move.First / weights.Sum())), 0, move.First == 0 ? 0 : 1));
    }, iter: 500, threads: 1);

    [Fact]
    public void The_flow_costs_what_the_best_assignment_of_spare_vehicles_to_gaps_does() => Gen.Int[-3, 3].Array[9].Seeded().Sample(surplus =>
    {
        int[] CellsWith(int sign) => [.. surplus.SelectMany((count, cell) => Enumerable.Repeat(cell, Math.Max(0, sign * count)))];
        var (spare, gaps, flow) = (CellsWith(1), CellsWith(-1), new Rebalancing(MatchingTests.Row(9)));
        var least = new AssignmentSolver().Minimise([.. spare.SelectMany(from => gaps.Select(to => (double)Math.Abs(from - to)))], new int[spare.Length]);
        flow.Solve([.. surplus], mostHops: 100);
        Assert.Equal(least, flow.Flow.Sum());
    }, iter: 500, threads: 1);

    [Fact]
    public void Both_sides_learn_to_beat_the_simulation_policy_and_staying()
    {
        var cells = Quick.Run($$"""
            market: mixed-fleet
            scenario: { cells: 120, cellEdgeKm: 0.7, requests: 15000 }
            policies: [{ algorithm: macf-1, episodes: 20, operatorHidden: [64, 32], driverHidden: [64, 32] }, logit, stay]
            sweep: { "scenario.drivers, scenario.autonomous": [[1000, 0], [0, 1000]] }
            seeds: 1
            evaluationEpisodes: 3
            """).Select(cell => cell.Mean("fulfilmentRate")).ToList();
        Assert.True(cells[0] > Math.Max(cells[2], cells[4]) + 0.01 && cells[1] > Math.Max(cells[3], cells[5]), string.Join(", ", cells));
    }

    [Fact]
    public void Only_the_dynamic_commission_departs_from_the_base_rate()
    {
        const string Tiny = "episodes: 1, operatorHidden: [8], driverHidden: [8]";
        var rates = Quick.Run($"{{ market: mixed-fleet, scenario: {{ {Small} }}, policies: [{{ algorithm: ma, {Tiny} }}, {{ algorithm: macf-1, {Tiny} }}], seeds: 1, evaluationEpisodes: 1 }}")
            .Select(cell => cell.Map(0)!.Layers.Single(layer => layer.Name == "commissionRate").Values.Where(float.IsFinite).Max()).ToList();
        Assert.Equal(0.1f, rates[0]);
        Assert.InRange(rates[1], 0.15f, 0.9f);
    }

    /// <summary>Moves everything at random, and counts for itself.</summary>
    private sealed class Auditor(MixedFleetScenario scenario, RunContext run) : FleetAgent(scenario, run)
    {
        public int NewRequests { get; private set; }

        public double Fares { get; private set; }

        protected override void Steer(Episode episode, RandomSource random, FleetBooks books)
        {
            for (var kind = 0; kind < State.Kinds; kind++)
            {
                var away = State.Due.Skip((State.Step + 1) * State.Idle.Length).Where((_, index) => index % State.Kinds == kind).Sum();
                Assert.Equal(kind == State.Autonomous ? Scenario.Autonomous : Scenario.DriversOf(kind), away + Enumerable.Range(0, City.Cells).Sum(cell => State.IdleOf(cell, kind)));
            }

            var served = State.Orders.Where(order => order.Service != Service.None).ToList();
            Assert.Equal(State.Vehicles.Sum() - State.Idle.Sum(), served.Count);
            Assert.Equal(State.Requests.Sum() - State.Unserved.Sum(), served.Count);
            Assert.All(served, order => Assert.InRange(order.Commission, 0, order.IsByDriver ? 0.9 * order.Request.Fare : 0));
            NewRequests += State.Orders.Count(order => !order.HasWaited);
            Fares += served.Sum(order => (double)order.Request.Fare);
            for (var slot = 0; slot < State.Idle.Length; slot++)
            {
                var (cell, kind) = Math.DivRem(slot, State.Kinds);
                State.Coefficient[cell] = 0.1f * random.Next(9);
                Moves.Split(State.Idle[slot], [.. City.Destinations(cell).ToArray().Select(to => to == HexCity.NoCell ? 0f : 1)], random, State.RelocationsOf(cell, kind));
            }
        }
    }
}
