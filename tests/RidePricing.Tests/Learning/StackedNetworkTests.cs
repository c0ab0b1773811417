using CsCheck;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning;
using TorchSharp;

namespace RidePricing.Tests.Learning;

public sealed class StackedNetworkTests
{
    private const int Members = 2, Rows = 5;
    private static readonly int[] Sizes = [3, 7, 6, 2];
    private readonly RandomSource _random = new(1, "test");

    [Fact]
    public void Torch_loads_and_computes()
    {
        using torch.Tensor values = torch.tensor(new float[] { 1, 2, 3 }), sum = values.sum();
        Assert.Equal(6, sum.item<float>());
    }

    [Fact]
    public void The_gradient_of_the_parameters_matches_finite_differences()
    {
        using var network = Network();
        float[] input = Noise(Members * Rows * Sizes[0]), slopes = Noise(Members * Rows * Sizes[^1]), parameters = network.Parameters.ToArray();
        network.Forward(input, Rows);
        network.Backward(slopes);

        AssertSlopes(network.Gradient.ToArray(), parameters, () =>
        {
            network.SetParameters(parameters);
            return Loss(network, input, slopes);
        });
    }

    [Fact]
    public void The_gradient_of_the_input_matches_finite_differences()
    {
        using var network = Network();
        float[] input = Noise(Members * Rows * Sizes[0]), slopes = Noise(Members * Rows * Sizes[^1]);
        network.Forward(input, Rows);
        AssertSlopes(network.Backward(slopes, toInput: true).ToArray(), input, () => Loss(network, input, slopes));
    }

    [Fact]
    public void Steps_match_the_Adam_of_torch()
    {
        using var network = Network();
        using var scope = torch.NewDisposeScope();
        var reference = torch.nn.Parameter(torch.tensor(network.Parameters.ToArray()));
        var adam = torch.optim.Adam([reference], 0.01);
        for (var step = 0; step < 100; step++)
        {
            network.Forward(Noise(Members * Rows * Sizes[0]), Rows);
            network.Backward(Noise(Members * Rows * Sizes[^1]));
            network.Step(0.01);
            adam.zero_grad();
            (reference * torch.tensor(network.Gradient.ToArray())).sum().backward();
            adam.step();
        }

        Assert.Equal(reference.detach().data<float>().ToArray(), network.Parameters.ToArray(), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void One_row_matches_the_batch_for_any_shape() =>
        Gen.Select(Gen.Int[1, 4], Gen.Int[1, 90].Array[2, 4], Gen.Int[1, 6]).Seeded().Sample(
            (members, sizes, rows) =>
            {
                using var network = Network(members, sizes);
                float[] input = Noise(members * rows * sizes[0]), row = new float[sizes[^1]];
                var batch = network.Forward(input, rows).ToArray();
                for (var i = 0; i < members * rows; i++)
                {
                    network.Predict(i / rows, input.AsSpan(i * sizes[0], sizes[0]), row);
                    Assert.Equal(batch.AsSpan(i * row.Length, row.Length).ToArray(), row, (a, b) => Math.Abs(a - b) < 1e-3);
                }
            },
            iter: 40, threads: 1);

    [Theory]
    [InlineData(3, 5, new[] { 3, 7, 6, 2 })]
    [InlineData(1, 200, new[] { 150, 160, 15 })]
    public void The_code_for_a_GPU_trains_like_that_for_the_CPU(int members, int rows, int[] sizes)
    {
        float[] Trained(bool asOnGpu)
        {
            var random = new RandomSource(2, "both");
            float[] Draw(int width) => [.. Enumerable.Range(0, members * rows * width).Select(_ => (float)random.Normal())];
            using var network = new StackedNetwork(members, sizes, random, "cpu", asOnGpu: asOnGpu);
            using var target = network.Copy();
            List<float> seen = [];
            for (var step = 0; step < 3; step++)
            {
                seen.AddRange(network.Forward(Draw(sizes[0]), rows));
                seen.AddRange(network.Backward(Draw(sizes[^1]), toInput: true));
                seen.AddRange(network.Gradient);
                network.Step(0.001);
                target.Follow(network, 0.3);
            }

            return [.. seen, .. network.Parameters, .. target.Parameters];
        }

        Assert.Equal(Trained(asOnGpu: false), Trained(asOnGpu: true), (a, b) => Math.Abs(a - b) < 2e-4);
    }

    [Fact]
    public void A_target_follows_by_the_given_share()
    {
        using StackedNetwork leader = Network(), target = Network();
        var expected = target.Parameters.ToArray().Zip(leader.Parameters.ToArray(), (own, led) => (0.75f * own) + (0.25f * led));
        target.Follow(leader, 0.25);
        Assert.Equal(expected, target.Parameters.ToArray(), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void The_number_of_rows_may_change_between_passes()
    {
        using var network = Network(1, Sizes);
        var input = Noise(9 * Sizes[0]);
        var few = network.Forward(input.AsSpan(0, 2 * Sizes[0]), 2).ToArray();
        Assert.Equal(few, network.Forward(input, 9)[..few.Length].ToArray(), (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Equal(few, network.Forward(input.AsSpan(0, 2 * Sizes[0]), 2).ToArray());
    }

    [Fact]
    public void A_gradient_that_is_not_finite_is_reported_as_divergence()
    {
        using var network = Network();
        var input = Noise(Members * Rows * Sizes[0]);
        network.Forward(input, Rows);
        network.Backward([.. Enumerable.Repeat(float.NaN, Members * Rows * Sizes[^1])]);
        network.Step(0.01);

        Assert.Throws<DivergedException>(() => network.Forward(input, Rows).Length);
        Assert.Throws<DivergedException>(() => network.Predict(0, input.AsSpan(0, Sizes[0]), new float[Sizes[^1]]));
    }

    [Fact]
    public void A_disposed_network_refuses_rather_than_read_freed_memory()
    {
        var network = Network();
        network.Dispose();
        Assert.Throws<ObjectDisposedException>(() => network.Predict(0, new float[Sizes[0]], new float[Sizes[^1]]));
    }

    private static double Loss(StackedNetwork network, float[] input, float[] slopes) =>
        network.Forward(input, Rows).ToArray().Zip(slopes, (output, slope) => (double)output * slope).Sum();

    private static void AssertSlopes(float[] gradient, float[] values, Func<double> loss)
    {
        const float Nudge = 1e-3f;
        Assert.True(gradient.Count(slope => Math.Abs(slope) > 0.1) > gradient.Length / 4, "Too few slopes stand out from the tolerance.");
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            values[i] = value + Nudge;
            var above = loss();
            values[i] = value - Nudge;
            Assert.Equal((above - loss()) / (2 * Nudge), gradient[i], 5e-3);
            values[i] = value;
        }
    }

    /// <summary>Biases start at zero, where they would test nothing, so every parameter is shaken.</summary>
    private StackedNetwork Network(int members = Members, int[]? sizes = null)
    {
        var network = new StackedNetwork(members, sizes ?? Sizes, _random, "cpu");
        network.SetParameters([.. network.Parameters.ToArray().Select(value => value + (float)(0.1 * _random.Normal()))]);
        return network;
    }

    private float[] Noise(int length) => [.. Enumerable.Range(0, length).Select(_ => (float)_random.Normal())];
}
