using RidePricing.Core;
using RidePricing.Learning;

namespace RidePricing.Tests.Learning;

public class FactoredNetworkTests
{
    [Fact]
    public void Each_member_fits_a_function_of_shared_and_own_inputs_and_single_rows_agree_with_the_batch()
    {
        var random = new RandomSource(1, "factored");
        using var network = new FactoredNetwork(members: 2, sharedInputs: 3, sparseInputs: 5, [20, 1], random, "cpu");
        var batch = new FactoredBatch(members: 2, groups: 6, rowsPerGroup: 4, sharedInputs: 3, featuresPerRow: 2);
        var wanted = new float[batch.Rows];
        for (var row = 0; row < batch.Rows; row++)
        {
            var (level, own) = (row / 4 % 6 / 5f, (float)random.Uniform(-1, 1));
            batch.SharedOf(row / 4)[1] = level;
            (batch.FeaturesOf(row)[0], batch.FeaturesOf(row)[1]) = (new(row % 4), new(4, own));
            wanted[row] = (row < batch.Rows / 2 ? 1 : -1) * ((level * (row % 4)) + Math.Abs(own));
        }

        for (var step = 0; step < 1500; step++)
        {
            network.Learn(batch, [.. network.Forward(batch).ToArray().Zip(wanted, (output, target) => output - target)], 0.01 * (1 - (step / 1500.0)));
        }

        float[] outputs = [.. network.Forward(batch)], single = [0];
        for (var row = 0; row < batch.Rows; row++)
        {
            network.BeginGroup(row / 24, batch.SharedOf(row / 4));
            network.Predict(row / 24, batch.FeaturesOf(row), single);
            Assert.Equal(outputs[row], single[0], 1e-4);
            Assert.Equal(wanted[row], outputs[row], 0.1);
        }
    }

    [Fact]
    public void The_policy_gradient_matches_finite_differences()
    {
        float[] logits = [0.3f, -1, 2], advantages = [1, -0.5f, 0.2f], chances = new float[3], gradient = [.. advantages];
        double Loss(int action, float shift)
        {
            SoftPolicy.Softmax([.. logits.Select((logit, index) => logit + (index == action ? shift : 0))], chances);
            return chances.Zip(advantages, (chance, advantage) => ((0.7 * chance) - advantage) * Math.Log(chance)).Sum();
        }

        SoftPolicy.Softmax(logits, chances);
        SoftPolicy.ToGradient(chances, gradient, entropyWeight: 0.7f);
        Assert.All(Enumerable.Range(0, 3), action => Assert.Equal((Loss(action, 0.01f) - Loss(action, -0.01f)) / 0.02, gradient[action], 1e-3));
    }
}
