using RidePricing.Core;
using RidePricing.Core.Contracts;
using TorchSharp;
using TorchSharp.Modules;
using static TorchSharp.torch;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace RidePricing.Learning.Autograd;

/// <summary>A multilayer perceptron (ReLU, linear output) as a torch module, with a copy of its weights for quick single rows.</summary>
internal sealed class Perceptron : nn.Module<Tensor, Tensor>
{
    private readonly Linear[] _layers;

    /// <summary>One row takes a sixteenth of the time here that it takes through torch, and some markets decide row by row.</summary>
    private readonly (float[] Weights, float[] Biases, float[] Outputs)[] _copy;

    /// <param name="inputs">The width of a row.</param>
    /// <param name="hidden">The width of each hidden layer.</param>
    /// <param name="firstOutputs">What it answers to every row until it is trained.</param>
    /// <param name="random">Draws the weights by He's uniform rule. Torch's own generator is shared by all runs, so it cannot.</param>
    /// <param name="device">Where the weights live.</param>
    public Perceptron(int inputs, IReadOnlyList<int> hidden, float[] firstOutputs, RandomSource random, Device device)
        : this([inputs, .. hidden, firstOutputs.Length], device)
    {
        foreach (var (index, (weights, biases, _)) in _copy.Index())
        {
            var isLast = index == _copy.Length - 1;
            Draw(weights, isLast ? 0 : Math.Sqrt(6.0 / (weights.Length / biases.Length)), random);
        }

        firstOutputs.CopyTo(_copy[^1].Biases, 0);
        CopyToDevice();
    }

    private Perceptron(int[] sizes, Device device)
        : base(nameof(Perceptron))
    {
        _layers = new Linear[sizes.Length - 1];
        _copy = new (float[], float[], float[])[_layers.Length];
        for (var i = 0; i < _layers.Length; i++)
        {
            _copy[i] = (new float[sizes[i] * sizes[i + 1]], new float[sizes[i + 1]], new float[sizes[i + 1]]);
            _layers[i] = nn.Linear(sizes[i], sizes[i + 1], device: device);
            register_module($"layer{i}", _layers[i]);
        }
    }

    /// <summary>One that starts as PyTorch's layers do: weights and biases uniform within 1 / √inputs.</summary>
    public static Perceptron Usual(int inputs, IReadOnlyList<int> hidden, int outputs, RandomSource random, Device device)
    {
        var network = new Perceptron([inputs, .. hidden, outputs], device);
        foreach (var (weights, biases, _) in network._copy)
        {
            var bound = 1 / Math.Sqrt(weights.Length / biases.Length);
            Draw(weights, bound, random);
            Draw(biases, bound, random);
        }

        network.CopyToDevice();
        return network;
    }

    /// <summary>θ′ ← τ·θ + (1 − τ)·θ′, as a target network does. A <paramref name="share"/> τ of 1 copies.</summary>
    public void Follow(Perceptron leader, double share = 1)
    {
        using var number = new Scalars();
        using var scope = NewDisposeScope();
        using var untracked = no_grad();
        foreach (var (own, followed) in Parts().Zip(leader.Parts()))
        {
            if (own.IsOnHost())
            {
                TensorPrimitives.Lerp(own.Floats(), followed.Floats(), (float)share, own.Floats());
            }
            else
            {
                own.mul_(number.Of(1 - share)).add_(followed, number.Of(share));
            }
        }
    }

    public override Tensor forward(Tensor input)
    {
        foreach (var layer in _layers[..^1])
        {
            input = layer.call(input).relu();
        }

        return _layers[^1].call(input);
    }

    /// <summary>The outputs for one row, by the weights of the last <see cref="CopyFromDevice"/>. They hold until the next call.</summary>
    public ReadOnlySpan<float> Predict(ReadOnlySpan<float> row)
    {
        for (var i = 0; i < _copy.Length; i++)
        {
            var (weights, biases, outputs) = _copy[i];
            DenseRow.Apply(row, weights, biases, outputs);
            if (i < _copy.Length - 1)
            {
                DenseRow.Rectify(outputs);
            }

            row = outputs;
        }

        return row;
    }

    /// <exception cref="DivergedException">A weight is not finite.</exception>
    public void CopyFromDevice()
    {
        using var scope = NewDisposeScope();
        foreach (var (layer, copy) in _layers.Zip(_copy))
        {
            layer.weight.detach().t().contiguous().cpu().data<float>().CopyTo(copy.Weights);
            layer.bias!.detach().cpu().data<float>().CopyTo(copy.Biases);
            if (!copy.Weights.All(float.IsFinite))
            {
                throw new DivergedException();
            }
        }
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        if (!checkpoint.IsRestoring)
        {
            CopyFromDevice();
        }

        for (var i = 0; i < _copy.Length; i++)
        {
            checkpoint.Sync($"{name}/{i}/weights", _copy[i].Weights.AsSpan());
            checkpoint.Sync($"{name}/{i}/biases", _copy[i].Biases.AsSpan());
        }

        if (checkpoint.IsRestoring)
        {
            CopyToDevice();
        }
    }

    private static void Draw(float[] values, double bound, RandomSource random)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = (float)random.Uniform(-bound, bound);
        }
    }

    private IEnumerable<Parameter> Parts() => _layers.SelectMany(layer => new[] { layer.weight, layer.bias! });

    private void CopyToDevice()
    {
        TorchRuntime.PrepareThread();
        using var scope = NewDisposeScope();
        using var untracked = no_grad();
        foreach (var (layer, copy) in _layers.Zip(_copy))
        {
            layer.weight.copy_(tensor(copy.Weights).view(-1, copy.Biases.Length).t());
            layer.bias!.copy_(tensor(copy.Biases));
        }
    }
}
