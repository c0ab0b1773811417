using RidePricing.Core;
using RidePricing.Learning.Published;
using RidePricing.Markets.Surge;

namespace RidePricing.Tests.Markets.Surge;

public class PublishedMrdpTests
{
    [Fact]
    public void It_gives_up_reward_now_for_the_next_state_as_far_as_the_discount_says()
    {
        // With r = s − a₀² − (a₁ + 0.5)² and s′ = a₀, the best actions are γ / 2 and −0.5 in every state.
        var options = new MrdpOptions([32], Discount: 0.8, 0.002, 0.01, Noise: 0.4, Replay: 4096, WarmUp: 300, Batch: 128, TargetRate: 0.1);
        var random = new RandomSource(1, "test");
        using var learner = new Mrdp(1, 2, options, random, "cpu");
        double[] state = [0];
        var action = new float[2];
        for (var step = 0; step < 1000; step++)
        {
            learner.Explore(state, action, random);
            double[] next = [action[0]];
            learner.Store(state, action, state[0] - Math.Pow(action[0], 2) - Math.Pow(action[1] + 0.5, 2), next);
            learner.Learn(random);
            state = next;
        }

        learner.Act([0.4], action);
        Assert.Equal(0.4, action[0], 0.15);
        Assert.Equal(-0.5, action[1], 0.15);
    }

    [Fact]
    public void With_ample_vehicles_it_finds_the_price_that_the_closed_form_gives()
    {
        // G(p) = (27 − 4p) / 9 from 4.5 up, so with a cost of 3 the profit (p − 3) · G(p) peaks at 4.875. Untrained, it asks about 5.5.
        var cell = Quick.Run("""
            market: surge
            scenario: { vehicles: 400, requests: 1500, regions: [1, 1], vehicleCosts: [3], window: { to: "14:00" } }
            policies:
              - algorithm: ddpg
                variant: published
                episodes: 25
                published: { discount: 0, hidden: [32], warmUp: 700, batch: 128, actorLearningRate: 0.001, criticLearningRate: 0.005 }
            seeds: 1
            evaluationEpisodes: 1
            """, SurgeTests.FourKmTrips())[0];
        Assert.Equal(4.875, cell.Mean("meanPrice"), 0.25);
    }

    [Fact]
    public void The_reward_is_the_citys_profit_and_its_mean_share_of_possible_matches()
    {
        var board = new Board(3);
        (board.Idle[0], board.Requests[0], board.Matches[0], board.Profit[0]) = (4, 8, 3, 30);
        (board.Idle[1], board.Requests[1], board.Matches[1], board.Profit[1]) = (9, 2, 1, 12);
        (board.Idle[2], board.Requests[2], board.Matches[2], board.Profit[2]) = (5, 0, 1, 8);
        Assert.Equal((2 * 50) + (12 * (0.75 + 0.5 + 0) / 3), PublishedMrdpPricer.Reward(board, profitWeight: 2, matchWeight: 12), 1e-9);
    }

    [Theory]
    [InlineData("{}", "variant: published, discount: 0.5", "Set published.discount instead")]
    [InlineData("{}", "variant: published, hidden: [8]", "Set published.hidden instead")]
    [InlineData("{}", "variant: published, vehicleCredit: 0.5", "has no effect with variant: published")]
    [InlineData("{}", "published: { batch: 8 }", "has no effect with variant: improved")]
    [InlineData("{ regions: [20, 20] }", "variant: published, episodes: 1000", "Keep fewer steps")]
    public void What_a_variant_would_ignore_or_cannot_hold_is_refused(string scenario, string settings, string expected) =>
        Assert.Contains(expected, Quick.Refusal($"{{ market: surge, scenario: {scenario}, policies: [{{ algorithm: ddpg, {settings} }}] }}"));
}
