using CsCheck;
using RidePricing.Core;
using RidePricing.Learning;
using RidePricing.Learning.Published;
using RidePricing.Markets.Subsidy;

namespace RidePricing.Tests.Markets.Subsidy;

public class PublishedActorCriticTests
{
    // All rides start in c, and there are more than the drivers can serve. Zone a is out of their reach, so its drivers must leave.
    private const string Line = """
        town: { zones: [a, b, c], edges: [{ from: a, to: b, periods: 1 }, { from: b, to: c, periods: 1 }], demand: [{ from: c, to: c, passengers: 40 }] },
        drivers: 6, periods: 8
        """;

    [Fact]
    public void Each_agent_learns_its_own_best_action_and_the_values_that_the_discount_gives()
    {
        // The right one of two actions leads to a state that pays 2, and the wrong one to a state that pays nothing. A third is not on offer.
        var random = new RandomSource(1, "test");
        var options = new ReplayActorCriticOptions(Hidden: 8, Discount: 0.5, 0.01, 0.01, Memory: 40, Batch: 32, Updates: 2);
        using var learner = new ReplayActorCritic(agents: 2, new(Codes: 1, CodeRange: 3, Numbers: 0), actions: 3, options, random, "cpu");
        var chances = new float[2];
        for (var epoch = 0; epoch < 100; epoch++)
        {
            for (var draw = 0; draw < 20; draw++)
            {
                var agent = draw % 2;
                learner.Chances(agent, [0], chances);
                var action = SoftPolicy.Sample(chances, random);
                float[] next = [action == agent ? 1 : 2];
                learner.Store(agent, [0], (action, 2), reward: 0, next);
                learner.Store(agent, next, (0, 1), reward: action == agent ? 2 : 0, []);
            }

            learner.Learn(random, TestContext.Current.CancellationToken);
        }

        Assert.All([0, 1], agent =>
        {
            learner.Chances(agent, [0], chances);
            Assert.InRange(chances[agent], 0.95, 1);
            Assert.Equal(2, learner.ValueOf(agent, [1]), 0.1);
            Assert.Equal(0.5 * 2, learner.ValueOf(agent, [0]), 0.15);
        });
    }

    [Theory]
    [InlineData("rac")]
    [InlineData("mac")]
    public void Drivers_learn_to_go_where_the_passengers_are(string algorithm)
    {
        var cells = Quick.Run($$"""
            { market: subsidy, scenario: { dynamics: agents, {{Line}} }, seeds: 1, evaluationEpisodes: 100,
              policies: [{ algorithm: {{algorithm}}, variant: published, episodes: 120, policyLearningRate: 0.005 }, equilibrium, random] }
            """);
        var (learned, best, random) = (cells[0].Mean("driverIncome"), cells[1].Mean("driverIncome"), cells[2].Mean("driverIncome"));
        Assert.InRange((learned - random) / (best - random), 0.7, 1.3);
    }

    [Theory]
    [InlineData(8, 0)]
    [InlineData(-4, 1)]
    public void A_platform_that_values_only_revenue_learns_to_pay_nothing_and_to_charge_always(double rate, double shareOn)
    {
        var cell = Quick.Run($$"""
            { market: subsidy, scenario: { subsidyRate: {{rate}}, {{Line}} }, seeds: 1,
              policies: [{ algorithm: rac, variant: published, episodes: 80, policyLearningRate: 0.005 }] }
            """)[0];

        // Nothing can be set for the first period.
        Assert.Equal(shareOn, cell.Series("subsidisedZones")!.Points.Skip(1).Average(point => point.Mean), 0.1);
    }

    [Fact]
    public void With_no_discount_the_rewards_add_up_to_the_books() => Gen.Int.Seeded().Sample(seed =>
    {
        var drawn = FlowTests.RandomDay(seed, discount: 1);
        var town = drawn.Town;
        var day = new Day(town, drawn.Demand) { Deliveries = new double[town.Horizon] };
        drawn.Policy.CopyTo(day.Policy, 0);
        drawn.Rates.CopyTo(day.Rates, 0);
        var periods = Enumerable.Range(0, town.Periods);
        void AssertPlatform() => Assert.Equal(day.Objective, periods.Sum(period => PublishedPlatform.Reward(day, period)), 1e-6);

        new MeanFieldFlow(town).Play(day);
        AssertPlatform();

        var diary = new DriverDiary(town, town.Drivers);
        new Crowd(town, town.Drivers) { Diary = diary }.Play(day, new(seed, "demand"), new(seed, "supply"));
        AssertPlatform();
        var drivers = Enumerable.Range(0, town.Drivers);
        var income = periods.Sum(period => drivers.Sum(driver => diary[driver, period].Fares + (diary[driver, period].Subsidy * day.PayShare[period])));
        Assert.Equal(((1 - town.Scenario.Commission) * day.Fares.Sum()) + day.Subsidies, income, 1e-6);
        Assert.All(periods, period =>
        {
            Assert.Equal(day.Deliveries[period], drivers.Count(driver => diary[driver, period].State.Task == DriverTask.Delivering));
            Assert.Equal(day.Supply.Skip(period * town.Zones).Take(town.Zones).Sum(), drivers.Count(driver => diary[driver, period].State.Task == DriverTask.Idle));
        });
    }, iter: 50, threads: 1);

    [Fact]
    public void The_papers_town_gives_the_platform_the_eight_actions_of_its_footnote()
    {
        var scenario = new SubsidyScenario { SubsidyRate = 2 };
        Assert.Equal(8, PublishedPlatform.ActionsOf(new(scenario, BuiltInTowns.Plan(scenario))));
    }

    [Theory]
    [InlineData("{}", "variant: published, foresight: 3", "has no effect with variant: published")]
    [InlineData("{}", "published: { batch: 8 }", "has no effect with variant: improved")]
    [InlineData("{ scheme: surge, surgeLevels: 16, subsidyRate: 8 }", "variant: published", "This town has 17^3")]
    [InlineData("{ drivers: 2000 }", "variant: published, simulationsPerEpoch: 100", "Lower published.memoryEpochs")]
    public void What_a_variant_would_ignore_or_cannot_hold_is_refused(string scenario, string settings, string expected) =>
        Assert.Contains(expected, Quick.Refusal($"{{ market: subsidy, scenario: {scenario}, policies: [{{ algorithm: rac, {settings} }}] }}"));
}
