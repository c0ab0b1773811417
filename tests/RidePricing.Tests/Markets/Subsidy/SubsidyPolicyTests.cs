namespace RidePricing.Tests.Markets.Subsidy;

public class SubsidyPolicyTests
{
    private const string Airport = "market: subsidy\nscenario: { town: airport, settleAtEnd: true, subsidyRate: 8, serviceWeight: 40000 }\nseeds: 1\n";
    private const string FourPeriods = "{ name: four periods, algorithm: equilibrium, plan: [{ zones: [3], first: 5, last: 8 }] }";

    [Fact]
    public void The_equilibria_match_a_separate_implementation_and_cannot_be_exploited()
    {
        var commuter = Quick.Run("{ market: subsidy, policies: [equilibrium], seeds: 1 }")[0];
        Assert.Equal(3673, commuter.Mean("netRevenue"), 3673 * 0.005);
        var airport = Quick.Run(Airport + $"policies: [equilibrium, {{ name: throughout, algorithm: equilibrium, plan: [{{ zones: [3], amount: 4 }}] }}, {FourPeriods}]");
        Assert.Equal([0.598, 0.597, 0.704, 0.654], airport.Prepend(commuter).Select(cell => cell.Mean("serviceRate")), (expected, actual) => Math.Abs(expected - actual) < 0.001);
        Assert.All(airport.Prepend(commuter), cell => Assert.InRange(cell.Mean("exploitability"), 0, 0.001));
    }

    [Fact]
    public void The_planner_and_RAC_both_find_subsidies_that_pay_at_the_airport()
    {
        var objectives = Quick.Run(Airport + $"policies: [equilibrium, {FourPeriods}, planner, rac]").Select(cell => cell.Mean("objective")).ToList();
        Assert.True(objectives[2] >= objectives[1] && objectives[3] > objectives[0] + 500, string.Join(", ", objectives));
    }

    [Fact]
    public void RAC_reaches_the_equilibrium_and_pays_nothing_when_service_has_no_weight()
    {
        var cell = Quick.Run("{ market: subsidy, scenario: { subsidyRate: 8 }, policies: [rac], seeds: 1 }")[0];
        Assert.InRange(cell.Mean("driverIncome"), 0.95 * 146.9, 1.05 * 146.9);
        Assert.InRange(cell.Mean("exploitability"), 0, 0.05);
        Assert.InRange(cell.Mean("subsidies"), 0, 30);
    }

    [Fact]
    public void MAC_learns_to_beat_the_random_moves_that_it_starts_from()
    {
        var cells = Quick.Run("{ market: subsidy, scenario: { dynamics: agents, drivers: 10 }, policies: [mac, random], seeds: 1 }");
        Assert.True(cells[0].Mean("driverIncome") > 1.1 * cells[1].Mean("driverIncome"));
    }

    [Theory]
    [InlineData("zones: [a, b, c], edges: [{ from: a, to: b }], demand: [{ from: a, to: b, passengers: 1 }]", "zone \"c\" no neighbours")]
    [InlineData("zones: [a, b, c, d], edges: [{ from: a, to: b }, { from: c, to: d }], demand: [{ from: a, to: b, passengers: 1 }]", "zone \"c\" unreachable")]
    [InlineData("zones: [a, b], edges: [{ from: a, to: b }], demand: [{ from: a, to: mall, passengers: 1 }]", "demand[0].to is \"mall\"")]
    [InlineData("zones: [a, b], edges: [{ from: a, to: b }, { from: b, to: a }], demand: [{ from: a, to: b, passengers: 1 }]", "joined already")]
    [InlineData("zones: [a, b], edges: [{ from: a, to: b }], demand: [{ from: a, to: b, passengers: 1, first: 41 }]", "no passengers")]
    public void A_faulty_town_is_refused_by_name(string town, string expected) =>
        Assert.Contains(expected, Quick.Refusal($"{{ market: subsidy, scenario: {{ town: {{ {town} }} }}, policies: [stay] }}"));

    [Theory]
    [InlineData("mac", "needs scenario.dynamics: agents")]
    [InlineData("{ algorithm: equilibrium, plan: [{ zones: [9] }] }", "plan[0].zones names \"9\"")]
    public void A_policy_that_does_not_fit_is_refused_by_name(string policy, string expected) => Assert.Contains(expected, Quick.Refusal($"{{ market: subsidy, policies: [{policy}] }}"));

    [Fact]
    public void A_users_own_town_is_simulated_and_drawn()
    {
        // Ten drivers share the one edge with two passengers, so both are served in the only period.
        var cell = Quick.Run("""
            market: subsidy
            scenario:
              town: { zones: [home, work], edges: [{ from: home, to: work, periods: 3 }], demand: [{ from: home, to: work, passengers: 2 }] }
              drivers: 10
              periods: 1
              settleAtEnd: true
            policies: [stay]
            """)[0];
        Assert.Equal((1, 60, 1.5), (cell.Mean("serviceRate"), cell.Mean("fares"), cell.Mean("pickupPeriods")));
        Assert.Equal(3, (cell.Map(0)!.Places[0] - cell.Map(0)!.Places[1]).Length(), 0.01);
    }

    [Fact]
    public void The_islands_of_a_data_set_are_joined_into_one_town()
    {
        var cell = Quick.Run("{ market: subsidy, scenario: { hexagons: 14 }, policies: [equilibrium], seeds: 1 }", Quick.TwoClusters())[0];
        Assert.InRange(cell.Map(0)!.Places.Length, 15, 30);
        Assert.InRange(cell.Mean("serviceRate"), 0.4, 1);
        Assert.Contains("scenario.start", Quick.Refusal("{ market: subsidy, scenario: { start: '03:00' }, policies: [stay] }", Quick.TwoClusters()));
    }
}
