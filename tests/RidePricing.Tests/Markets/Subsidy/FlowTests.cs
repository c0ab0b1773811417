using CsCheck;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Markets.Subsidy;

namespace RidePricing.Tests.Markets.Subsidy;

public class FlowTests
{
    [Theory]
    [InlineData("stay", 0.357029, 2198.065078, 87.922603, 0.322557)]
    [InlineData("random", 0.439509, 2540.879118, 101.635165, 0.371103)]
    public void The_flow_matches_the_values_of_a_separate_implementation(string algorithm, double serviceRate, double netRevenue, double driverIncome, double exploitability)
    {
        var cell = Quick.Run($"{{ market: subsidy, policies: [{algorithm}], seeds: 1 }}")[0];
        Assert.Equal(serviceRate, cell.Mean("serviceRate"), 1e-6);
        Assert.Equal(netRevenue, cell.Mean("netRevenue"), 1e-6);
        Assert.Equal(driverIncome, cell.Mean("driverIncome"), 1e-6);
        Assert.Equal(exploitability, cell.Mean("exploitability"), 1e-6);
    }

    [Fact]
    public void In_any_town_mass_is_conserved_demand_is_not_exceeded_and_the_budget_holds() => Gen.Int.Seeded().Sample(seed =>
    {
        var day = RandomDay(seed, discount: 0.8);
        var (town, flow) = (day.Town, new MeanFieldFlow(day.Town));
        flow.Play(day, period => Assert.Equal(town.Drivers, flow.MassFrom(period), 1e-9));
        AssertLimits(day);

        new Crowd(town, town.Drivers).Play(day, new(seed, "demand"), new(seed, "supply"));
        AssertLimits(day);
    }, iter: 150, threads: 1);

    [Fact]
    public void What_whole_drivers_take_home_and_the_platform_keeps_is_what_passengers_paid() => Gen.Int.Seeded().Sample(seed =>
    {
        var day = RandomDay(seed, discount: 1);
        var crowd = new Crowd(day.Town, day.Town.Drivers, keepsFootsteps: true);
        crowd.Play(day, new(seed, "demand"), new(seed, "supply"));
        var recorder = new Recorder();
        SubsidyReport.RecordTotals(day, recorder);
        Assert.Equal(recorder.Metrics()["fares"], Income(crowd, day) + recorder.Metrics()["netRevenue"], 1e-2);
    }, iter: 100, threads: 1);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Drivers_sampled_through_the_flow_earn_what_the_flow_books_and_what_backward_induction_expects(int seed)
    {
        var day = RandomDay(seed, discount: 1);
        var (town, valuation) = (day.Town, new Valuation(day.Town));
        new MeanFieldFlow(town).Play(day);
        var booked = (((1 - town.Scenario.Commission) * day.Fares.Sum()) + day.Subsidies) / town.Drivers;
        Assert.Equal(booked, valuation.StartingValue(day), booked * 1e-9);

        var crowd = new Crowd(town, 4000 * town.Zones, keepsFootsteps: true);
        crowd.Follow(day, new(seed, "follow"));
        Assert.Equal(booked, Income(crowd, day) / crowd.Size, booked * 0.02);
    }

    [Fact]
    public void Whole_drivers_approach_the_flow_as_drivers_and_demand_grow()
    {
        var gaps = Quick.Run("""
            market: subsidy
            scenario: { dynamics: agents }
            policies: [random]
            sweep: { "scenario.drivers, scenario.demandScale": [[100, 1], [1000, 10], [10000, 100]] }
            """).Select(cell => Math.Abs(cell.Mean("serviceRate") - 0.439509)).ToList();
        Assert.Equal(gaps.OrderDescending(), gaps);
        Assert.InRange(gaps[^1], 0, 0.003);
    }

    private static double Income(Crowd crowd, Day day) => crowd.Footsteps.Select((step, index) => step.Fares + (step.Subsidy * day.PayShare[index % day.Town.Periods])).Sum();

    private static void AssertLimits(Day day)
    {
        Assert.All(day.Served.Zip(day.Waiting), slot => Assert.InRange(slot.First, 0, slot.Second + 1e-9));
        Assert.InRange(day.Subsidies, 0, day.Town.Scenario.Budget!.Value + 1e-9);
        Assert.Equal(day.Subsidies, day.Paid.Sum(), 1e-9);
    }

    /// <summary>A random connected town with uneven edges, and a random scheme, policy and plan.</summary>
    internal static Day RandomDay(int seed, double discount)
    {
        var random = new RandomSource(seed, "town");
        var zones = 2 + random.Next(6);
        var links = Enumerable.Range(1, zones - 1).SelectMany(zone => new[] { (From: zone, To: random.Next(zone)), (From: zone, To: random.Next(zone)) }).Distinct();
        var graph = new ZoneGraph([.. Enumerable.Range(0, zones).Select(zone => $"{zone}")], [.. links.Select(link => new Road(link.From, link.To, 1 + random.Next(4)))]);
        DemandRow[] demand = [.. Enumerable.Range(0, 60).Select(_ => new DemandRow(random.Next(15), random.Next(zones), random.Next(zones), random.Uniform(0.1, 8)))];
        var scenario = new SubsidyScenario { Periods = 15, Discount = discount, Scheme = (SubsidyScheme)((uint)seed % 5), Budget = random.Uniform(0, 300), SettleAtEnd = random.Next(2) == 0 };
        var town = new Town(scenario, new(graph, demand, demand, 1 + random.Next(60)));
        var day = new Day(town, town.Demand(Episode.Training(0)));
        ScriptedAgent.MoveAtRandom(day);
        for (var choice = 0; choice < day.Rates.Length; choice++)
        {
            day.Rates[choice] = 6 * random.Next(2);
        }

        return day;
    }
}
