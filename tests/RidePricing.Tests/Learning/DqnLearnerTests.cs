using RidePricing.Core;
using RidePricing.Learning;

namespace RidePricing.Tests.Learning;

public sealed class DqnLearnerTests
{
    /// <summary>In the low state, action 0 pays 1 at once; action 1 pays nothing but leads to the high state, which pays 4 and ends in the low one.</summary>
    [Theory]
    [InlineData("Smooth", false, 0.9, 1)]
    [InlineData("Dueling", true, 0.9, 1)]
    [InlineData("Plain", false, 0.9, 1)]
    [InlineData("Plain", false, 0.1, 0)]
    public void It_waits_for_a_later_reward_only_when_the_discount_makes_that_pay(string head, bool doubleQ, double discount, int best)
    {
        using var learner = Learner(1, Enum.Parse<QHead>(head), discount, doubleQ);
        for (var i = 0; i < 16; i++)
        {
            learner.Remember(0, [-1], 0, 1, [-1]);
            learner.Remember(0, [-1], 1, 0, [1]);
            learner.Remember(0, [1], i % 2, 4, [-1]);
        }

        Train(learner, inCommon: false);
        Assert.Equal(best, learner.BestAction(0, [-1]));
    }

    [Fact]
    public void Members_learn_one_answer_in_common_and_their_own_apart()
    {
        using var learner = Learner(3, QHead.Plain, 0, false);
        for (var i = 0; i < 32; i++)
        {
            learner.Remember(0, [1], i % 2, i % 2 == 0 ? 1 : 0, [1]);
            learner.Remember(1, [1], i % 2, i % 2 == 0 ? 0 : 5, [1]);
        }

        Train(learner, inCommon: true);
        Assert.Equal([1, 1, 1], Enumerable.Range(0, 3).Select(member => learner.BestAction(member, [1])));

        // The third member has no experience of its own, and keeps what it was taught.
        Train(learner, inCommon: false);
        Assert.Equal([0, 1, 1], Enumerable.Range(0, 3).Select(member => learner.BestAction(member, [1])));
    }

    [Fact]
    public void The_smooth_basis_is_orthonormal()
    {
        var basis = new ActionBasis(QHead.Smooth, [.. Enumerable.Range(6, 25).Select(tenths => Math.Log(tenths / 10.0))], 12);
        for (var first = 0; first < basis.Outputs; first++)
        {
            for (var second = 0; second < basis.Outputs; second++)
            {
                Assert.Equal(first == second ? 1 : 0, Enumerable.Range(0, 25).Average(action => basis.Of(action)[first] * basis.Of(action)[second]), 1e-5);
            }
        }
    }

    [Fact]
    public void A_full_replay_forgets_the_oldest()
    {
        var replay = new ReplayBuffer(3, 1);
        for (var i = 0; i < 5; i++)
        {
            replay.Add()[0] = i;
        }

        Assert.Equal([2f, 3f, 4f], Enumerable.Range(0, replay.Count).Select(i => replay[i][0]).Order());
    }

    private static DqnLearner Learner(int members, QHead head, double discount, bool doubleQ) => new(
        members, 1, new ActionBasis(head, [0, 1], 5), new DqnOptions([16], 100, 32, discount, 0.1, doubleQ, true), new RandomSource(1, "weights"), "cpu", startAlike: true);

    private static void Train(DqnLearner learner, bool inCommon)
    {
        var random = new RandomSource(1, "batches");
        for (var i = 0; i < 400; i++)
        {
            learner.Update(random, 0.01, inCommon);
        }
    }
}
