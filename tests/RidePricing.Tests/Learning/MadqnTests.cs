using RidePricing.Core;
using RidePricing.Learning.Published;

namespace RidePricing.Tests.Learning;

public sealed class MadqnTests
{
    private static readonly float[][] States = [[1, 0], [0, 1]];

    [Fact]
    public void Each_agent_finds_the_values_that_solve_its_own_Bellman_equation()
    {
        // Action a leads to state a. Agent 0 earns 1 for leaving state 0 by action 0, and 4 for staying in state 1; agent 1 earns the opposite.
        double[,] rewards = { { 1, 0 }, { 0, 4 } };
        using var learner = Learner(agents: 2, discount: 0.5, targetEvery: 40);
        foreach (var (state, action) in new[] { (0, 0), (0, 1), (1, 0), (1, 1) })
        {
            learner.Remember(0, States[state], action, rewards[state, action], States[action]);
            learner.Remember(1, States[state], action, -rewards[state, action], States[action]);
        }

        Train(learner, 600);

        // For agent 0, V(1) = 4 / (1 − γ) = 8 and V(0) = γ V(1) = 4. Agent 1 goes back and forth for nothing.
        float[] expected = [3, 4, 2, 8, -1, 0, 0, -4];
        float[] learned = [.. from agent in Enumerable.Range(0, 2) from state in States from value in learner.Values(agent, state).ToArray() select value];
        Assert.All(expected.Zip(learned), pair => Assert.Equal(pair.First, pair.Second, 0.05));
    }

    [Fact]
    public void Values_take_one_step_of_value_iteration_between_two_copies_of_the_target()
    {
        using var learner = Learner(agents: 1, discount: 0.9, targetEvery: 250);
        foreach (var action in new[] { 0, 1, 0, 1 })
        {
            learner.Remember(0, States[0], action, 5, States[0]);
        }

        Train(learner, 250);
        var first = learner.Values(0, States[0]).ToArray().Max();
        Train(learner, 250);

        Assert.InRange(first, 4, 6);
        Assert.Equal(5 + (0.9 * first), learner.Values(0, States[0])[0], 0.05);
    }

    [Fact]
    public void Pretraining_teaches_all_agents_one_network_and_then_they_part_ways()
    {
        using var learner = Learner(agents: 2, discount: 0, targetEvery: 1);
        float[] Values(int agent) => learner.Values(agent, States[0]).ToArray();
        foreach (var action in new[] { 0, 1, 0, 1 })
        {
            learner.Remember(0, States[0], action, action, States[0]);
        }

        Train(learner, 300, inCommon: true);
        Assert.All(Values(0).Zip(Values(1)), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
        Assert.Equal(1, Values(1)[1], 0.02);

        foreach (var action in new[] { 0, 1, 0, 1 })
        {
            learner.Remember(0, States[0], action, -action, States[0]);
            learner.Remember(1, States[0], action, action, States[0]);
        }

        Train(learner, 200);
        Assert.Equal((0, 1), (learner.BestAction(0, States[0]), learner.BestAction(1, States[0])));
    }

    private static Madqn Learner(int agents, double discount, int targetEvery) =>
        new(agents, 2, 2, new([16], ReplaySize: 4, BatchSize: 16, discount, LearningRate: 0.02, targetEvery), new RandomSource(1, "weights"), "cpu");

    private static void Train(Madqn learner, int steps, bool inCommon = false)
    {
        var random = new RandomSource(1, "batches");
        for (var step = 0; step < steps; step++)
        {
            learner.Step(random, inCommon);
        }
    }
}
