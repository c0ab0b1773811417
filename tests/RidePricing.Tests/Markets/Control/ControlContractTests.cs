using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Formulas;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;

namespace RidePricing.Tests.Markets.Control;

/// <summary>What every market owes every controller. A new market fails here until it has a case.</summary>
public class ControlContractTests
{
    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["competition"] = new("fleets: [12, 12, 4], requests: 40, scheme: ips", [("served", "40 * serviceRate"), ("profit", "profit0 + profit1 + profit2")])
        {
            Private = ("satisfaction: 3", "satisfaction: 5", SameDecisions: 40),
            Shorter = ("requests: 40", "requests: 17", SameDecisions: 17),
        },
        ["surge"] = new(
            "vehicles: 60, requests: 1500, window: { from: '16:00', to: '17:00' }",
            [("profit", "profit"), ("served", "servedOrders"), ("declined", "declined"), ("expired", "expired")])
        {
            // Both accept every price, so that only a leak could tell them apart.
            Private = ("willingness: { perKm: 8 }", "willingness: { perKm: 9, base: 30, spread: 3 }", SameDecisions: 60),
            DecisionsBeforeChange = 30,
        },
        ["subsidy"] = new(
            "periods: 12, subsidyRate: 4, serviceWeight: 40000, dynamics: agents, hexagons: 12",
            [("subsidies", "subsidies"), ("commission - subsidies", "netRevenue"), ("serviceValue", "40000 * serviceRate"), ("gain - meanGain", "0")])
        {
            DecisionsBeforeChange = 12,
        },
        ["mixed-fleet"] = new(
            "cells: 30, drivers: 60, autonomous: 60, requests: 900, window: { from: '16:00', to: '17:00' }",
            [("fares", "gmv"), ("profit", "operatorProfit"), ("served", "driverOrders + autonomousOrders")])
        {
            Private = ("patientShare: 0", "patientShare: 1", SameDecisions: 1),
            DecisionsBeforeChange = 3,
        },
        ["pooling"] = new("requests: 10", [("deviation", "10 * waitDeviation"), ("served", "ridership"), ("revenue", "revenue")])
        {
            Private = ("rider: { alternativeBase: 8 }", "rider: { alternativeBase: 11, valueOfTime: 0.2, lossAversion: 1 }", SameDecisions: 10),
            Shorter = ("requests: 10", "requests: 4", SameDecisions: 4),
        },
        ["city"] = new(
            "budget: 0.03, window: { from: '16:00', to: '17:00' }, warmUpMinutes: 0, demandScale: 0.5, seats: 4",
            [("profit", "platformProfit"), ("served", "served"), ("fares", "fares"), ("driverPay", "driverPay"), ("riderSurplus", "riderSurplus")])
        {
            Private = ("riders: { sharingDislike: 0 }", "riders: { sharingDislike: 2 }", SameDecisions: 1),

            // A request may come a few minutes before the trip that it copies, so the decision at 16:30 has seen some.
            DecisionsBeforeChange = 6,
        },
    };

    public static TheoryData<string> Markets => [.. MarketCatalog.BuiltIn.Markets.Select(market => market.Name)];

    /// <summary>Every controller's algorithm: by its examples if it has any, and else with its defaults.</summary>
    public static TheoryData<string, string> Policies =>
    [
        .. from market in MarketCatalog.BuiltIn.Markets
           from algorithm in market.OwnAlgorithms().OfType<ControllerAlgorithm>()
           let examples = market.Control!.Examples.Select(example => example.Policy).Where(policy => policy.Contains($"algorithm: {algorithm.Name}"))
           from policy in examples.DefaultIfEmpty(algorithm.Name)
           select (market.Name, policy),
    ];

    public static TheoryData<string> MarketsWithPrivateValues => [.. Cases.Where(entry => entry.Value.Private is not null).Select(entry => entry.Key)];

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_seed_gives_a_controller_the_same_episode_again_and_another_seed_does_not(string market, string policy)
    {
        double[] Played(int seed) => [.. Witness.Of(market, Cases[market].Scenario, policy, Episode.Training(0), seed).Everything];
        var first = Played(1);
        Assert.Equal(first, Played(1));
        Assert.NotEqual(first, Played(2));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Each_decision_has_finite_signals_controls_in_range_and_one_reward_in_its_turn(string market, string policy)
    {
        foreach (var episode in new[] { Episode.Training(0), Episode.Evaluation(0) })
        {
            var witness = Witness.Of(market, Cases[market].Scenario, policy, episode);
            var (problem, units, ranges) = (witness.Seat.Problem, witness.Seat.Units, witness.Seat.Ranges);
            Assert.Equal(1, witness.Ends);
            Assert.NotEmpty(witness.Signals);
            Assert.Equal(Enumerable.Range(0, witness.Signals.Count), witness.Rewards.Select(reward => reward.Decision));
            Assert.All(witness.Rewards, reward => Assert.True(reward.Decision < reward.DecisionsSoFar));
            Assert.All(witness.Signals, table => Assert.Equal(units * problem.Signals.Count, table.Count(double.IsFinite)));
            Assert.All(witness.Rewards, reward => Assert.Equal(units * problem.RewardParts.Count, reward.Parts.Count(double.IsFinite)));
            Assert.All(witness.Controls.SelectMany(table => table.Index()), control =>
                Assert.InRange(control.Item, ranges[control.Index % ranges.Count].Min, ranges[control.Index % ranges.Count].Max));
            Assert.Equal(0, witness.Inner.NotFinite);
        }
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Reward_parts_add_up_to_the_metrics(string market, string policy)
    {
        // With rivals, the controller's units earn only a part of the market's totals.
        var alone = string.Join('\n', policy.Split('\n').Where(line => !line.StartsWith("rivals:")));
        var witness = Witness.Of(market, Cases[market].Scenario, alone, Episode.Training(0));
        var parts = Names(witness.Seat.Problem.RewardParts);
        foreach (var (ofParts, ofMetrics) in Cases[market].Sums)
        {
            var formula = Formula.Parse(ofParts, parts);
            var sum = witness.Rewards.SelectMany(reward => reward.Parts.Chunk(parts.Length)).Sum(row => formula.Evaluate(row));
            var total = Formula.Parse(ofMetrics, [.. witness.Metrics.Keys]).Evaluate([.. witness.Metrics.Values]);
            Assert.True(Math.Abs(sum - total) < 1e-6 * (1 + Math.Abs(total)), $"{ofParts} adds up to {sum}, but {ofMetrics} is {total}.");
        }
    }

    [Theory]
    [MemberData(nameof(Markets))]
    public void A_control_is_neutral_when_left_alone_or_not_finite_and_is_clipped_when_out_of_range(string market)
    {
        Witness With(double? value) => Witness.Of(market, Cases[market].Scenario, value);
        var (alone, broken, huge) = (With(null), With(double.NaN), With(1e9));
        var ranges = alone.Seat.Ranges;
        Assert.Equal(alone.Seat.Problem.Controls.Count, ranges.Count);
        Assert.All(ranges, range => Assert.InRange(range.Neutral, range.Min, range.Max));
        Assert.All(alone.Controls.SelectMany(table => table.Chunk(ranges.Count)), row => Assert.Equal(ranges.Select(range => range.Neutral), row));
        Assert.All(huge.Controls.SelectMany(table => table.Chunk(ranges.Count)), row => Assert.Equal(ranges.Select(range => range.Max), row));
        Assert.Equal(alone.Everything, broken.Everything);
        Assert.NotEqual(alone.Metrics, huge.Metrics);
        Assert.Equal((broken.Controls.Sum(table => table.Length), huge.Controls.Sum(table => table.Length)), (broken.Inner.NotFinite, huge.Inner.Clipped));
    }

    [Theory]
    [MemberData(nameof(Markets))]
    public void The_baseline_the_examples_and_the_default_formulas_read_and_run(string market)
    {
        var declared = MarketCatalog.BuiltIn.Find(market)!;
        var problem = declared.Control!;
        Assert.Empty(Formula.Check(problem.DefaultReward, Names(problem.RewardParts), "reward"));
        Assert.Empty(Formula.Check(problem.DefaultObjective, [.. declared.Metrics.Select(metric => metric.Name)], "objective"));
        Assert.Contains(problem.Examples, example => example.Policy.Contains("min:"));
        foreach (var policy in problem.Examples.Select(example => example.Policy).Prepend(problem.Baseline))
        {
            var file = $"market: {market}\nscenario: {{ {Cases[market].Scenario} }}\npolicies:\n  - {policy.Replace("\n", "\n    ")}";
            var experiment = Reduced.Of(Quick.Read(file));
            var metrics = new RunExecution(experiment.SpecOf(experiment.Runs[0], null), null).Run().Trials[0].Metrics;
            Assert.Contains(declared.Metrics[0].Name, metrics.Keys);
            Assert.Equal(0, metrics.GetValueOrDefault(ControllerAgent.NotFinite.Name));
        }
    }

    /// <summary>Signals may differ only once riders have acted differently. The riders of <c>subsidy</c> have no values.</summary>
    [Theory]
    [MemberData(nameof(MarketsWithPrivateValues))]
    public void No_signal_reveals_what_riders_privately_value(string market)
    {
        var (one, other, sameDecisions) = Cases[market].Private!.Value;
        AssertPartAfter(sameDecisions, Witness.Of(market, $"{Cases[market].Scenario}, {one}"), Witness.Of(market, $"{Cases[market].Scenario}, {other}"));
    }

    [Theory]
    [MemberData(nameof(Markets))]
    public void No_signal_reveals_later_requests(string market)
    {
        var scenario = Cases[market].Scenario;
        if (Cases[market].Shorter is var (whole, cut, sameDecisions))
        {
            AssertPartAfter(sameDecisions, Witness.Of(market, scenario), Witness.Of(market, scenario.Replace(whole, cut)));
            return;
        }

        // From 16:30 on, every held-out trip starts at one place.
        var trips = Quick.TwoClusters();
        var place = trips.Trips[0].Pickup;
        Trip[] changed = [.. trips.Trips.ToArray().Select((trip, index) => trips.IsForEvaluation(index) && trip.SecondOfDay >= 16.5 * 3600 ? trip with { Pickup = place } : trip)];
        AssertPartAfter(Cases[market].DecisionsBeforeChange, Witness.Of(market, scenario, trips: trips), Witness.Of(market, scenario, trips: new(changed, trips.Area)));
    }

    /// <summary>The signals are the same for exactly so many decisions, although the two episodes come out differently.</summary>
    private static void AssertPartAfter(int decisions, Witness one, Witness other)
    {
        Assert.Equal(decisions, one.Signals.Zip(other.Signals).TakeWhile(pair => pair.First.SequenceEqual(pair.Second)).Count());
        Assert.NotEqual(one.Metrics, other.Metrics);
    }

    private static string[] Names(IEnumerable<Signal> signals) => [.. signals.Select(signal => signal.Name)];

    /// <param name="Scenario">Small, with chance in it.</param>
    /// <param name="Sums">A formula over the reward parts, and the one over the metrics that its sum equals.</param>
    private sealed record Case(string Scenario, (string OfParts, string OfMetrics)[] Sums)
    {
        /// <summary>Two kinds of riders.</summary>
        public (string One, string Other, int SameDecisions)? Private { get; init; }

        /// <summary>For a market with no clock: the change that takes the later requests away.</summary>
        public (string Whole, string Cut, int SameDecisions)? Shorter { get; init; }

        /// <summary>For the others: the decisions that may not know of what happens from 16:30 on.</summary>
        public int DecisionsBeforeChange { get; init; }
    }
}
