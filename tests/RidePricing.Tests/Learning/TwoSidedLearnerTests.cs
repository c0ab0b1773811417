using RidePricing.Core;
using RidePricing.Learning;
using RidePricing.Learning.Published;

namespace RidePricing.Tests.Learning;

/// <summary>One cell and two steps. In each, a move and a level add a known amount to the reward, and the first move is impossible.</summary>
public class TwoSidedLearnerTests
{
    private const float Discount = 0.5f, Tolerance = 0.15f;
    private static readonly float[] OfMove = [float.NaN, -9, -5], OfLevel = [2, 0];

    /// <summary>Every step, possible move and level once.</summary>
    private static readonly (int Step, int Move, int Level)[] Tuples =
        [.. from step in Enumerable.Range(0, 2) from move in Enumerable.Range(1, 2) from level in Enumerable.Range(0, 2) select (step, move, level)];

    private static readonly float[] Discounts = [.. Tuples.Select(tuple => tuple.Step == 0 ? Discount : 0)];
    private static readonly long[] Moves = [.. Tuples.Select(tuple => (long)tuple.Move)];

    [Fact]
    public void With_two_heads_the_critic_finds_the_value_of_each_pair_and_the_actor_the_best_pair()
    {
        using var learner = TrainOperator(levels: 2, hasTwoActors: false);
        const float Later = Discount * (-5 + 2);
        AssertNear([-7 + Later, -9 + Later, -3 + Later, -5 + Later], learner.OperatorValues(States(0))[0][2..]);
        AssertBest(learner);
    }

    [Fact]
    public void With_two_actors_each_has_values_of_its_own_which_average_over_the_others_actions()
    {
        using var learner = TrainOperator(levels: 2, hasTwoActors: true);
        var values = learner.OperatorValues(States(0));
        AssertNear([-8 + (Discount * -4), -4 + (Discount * -4)], values[0][1..]);
        AssertNear([-5 + (Discount * -5), -7 + (Discount * -5)], values[1]);
        AssertBest(learner);
    }

    [Fact]
    public void Without_a_commission_only_moves_are_valued()
    {
        using var learner = TrainOperator(levels: 0, hasTwoActors: false);
        AssertNear([-9 + (Discount * -5), -5 + (Discount * -5)], learner.OperatorValues(States(0))[0][1..]);
        var (moves, levels) = learner.OperatorChances(States(0));
        Assert.Equal(2, SoftPolicy.Likeliest(moves));
        Assert.Null(levels);
    }

    [Fact]
    public void The_drivers_critic_values_the_mean_action_that_was_met_and_looks_ahead_by_the_usual_one()
    {
        // The level plays the part of ā, which is usually 1.
        CellRows Rows(IEnumerable<(int Step, int Ratio)> rows) =>
            new([.. rows.SelectMany(row => new float[] { 1 - row.Step, row.Step, row.Ratio, row.Ratio, row.Ratio })], new long[rows.Count()]);
        var batch = new DriverBatch(
            States([.. Tuples.Select(tuple => tuple.Step)]), Rows(Tuples.Select(tuple => (tuple.Step, tuple.Level))), Rows(Tuples.Select(tuple => (tuple.Step, 1))),
            Moves, [.. Tuples.Select(tuple => OfMove[tuple.Move] + OfLevel[tuple.Level])], Discounts, Rows(Tuples.Select(_ => (1, 1))));
        using var learner = Train(levels: 0, hasTwoActors: false, () => batch, null);
        AssertNear([-7 + (Discount * -5), -3 + (Discount * -5)], learner.DriverValues(Rows([(0, 0)]))[1..]);
        var chances = learner.DriverChances(States(0));
        Assert.Equal(0, chances[0]);
        Assert.InRange(chances[2], 0.9, 1);
    }

    private static CellRows States(params int[] steps) => new([.. steps.SelectMany(step => new float[] { 1 - step, step })], new long[steps.Length]);

    private static TwoSidedLearner TrainOperator(int levels, bool hasTwoActors)
    {
        var batch = new OperatorBatch(
            States([.. Tuples.Select(tuple => tuple.Step)]), Moves, [.. Tuples.Select(tuple => levels == 0 ? 0L : tuple.Level)],
            [.. Tuples.Select(tuple => OfMove[tuple.Move] + (levels == 0 ? 0 : OfLevel[tuple.Level]))], Discounts, States([.. Tuples.Select(_ => 1)]));
        return Train(levels, hasTwoActors, null, () => batch);
    }

    private static TwoSidedLearner Train(int levels, bool hasTwoActors, Func<DriverBatch>? drivers, Func<OperatorBatch>? cells)
    {
        var options = new TwoSidedOptions
        {
            IsPossible = [false, true, true],
            Moves = 3,
            Levels = levels,
            HasTwoActors = hasTwoActors,
            StateInputs = 2,
            ObservationInputs = 2,
            OperatorHidden = [16],
            DriverActorHidden = [16],
            DriverCriticHidden = [16],
            OperatorValueUnit = 5,
            DriverValueUnit = 5,
            OperatorEntropy = 0.001,
            DriverEntropy = 1,
            Updates = 80,
        };
        var learner = new TwoSidedLearner(options, new RandomSource(1, "networks"), "cpu");
        for (var episode = 0; episode < 4; episode++)
        {
            learner.Update(drivers, cells, 0.02, TestContext.Current.CancellationToken);
            learner.CopyToTargets();
        }

        return learner;
    }

    private static void AssertBest(TwoSidedLearner learner)
    {
        var (moves, levels) = learner.OperatorChances(States(0));
        Assert.Equal((0, 2, 0), (moves[0], SoftPolicy.Likeliest(moves), SoftPolicy.Likeliest(levels)));
    }

    private static void AssertNear(float[] expected, float[] values) => Assert.Equal(expected, values, (known, value) => Math.Abs(known - value) < Tolerance);
}
