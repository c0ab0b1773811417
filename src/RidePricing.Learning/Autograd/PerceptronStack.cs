using System.Runtime.InteropServices;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using TorchSharp.Modules;
using static TorchSharp.torch;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace RidePricing.Learning.Autograd;

/// <summary>
/// Separate perceptrons (ReLU, linear output) of one shape, each a row of one parameter. At these sizes a call into torch
/// costs more than its arithmetic, so they all train in about the time of one.
/// </summary>
internal sealed class PerceptronStack : IDisposable
{
    private readonly int _members, _width;
    private readonly int[] _sizes;

    /// <summary>The lengths of a row's parts: each layer's weights, then its biases.</summary>
    private readonly long[] _parts;
    private readonly float[] _copy;
    private readonly float[][] _activations;

    /// <summary>All members start with the same weights, drawn as PyTorch draws them: uniform within 1 / √inputs.</summary>
    public PerceptronStack(int members, int[] sizes, RandomSource random, string device)
    {
        TorchRuntime.PrepareThread();
        (_members, _sizes) = (members, sizes);
        _parts = [.. sizes.Zip(sizes[1..]).SelectMany(layer => new long[] { layer.First * layer.Second, layer.Second })];
        _activations = [.. sizes[1..].Select(size => new float[size])];
        float[] row =
        [
            .. from layer in sizes.Zip(sizes[1..])
               from index in Enumerable.Range(0, (layer.First + 1) * layer.Second)
               select (float)(random.Uniform(-1, 1) / Math.Sqrt(layer.First)),
        ];
        (_width, _copy) = (row.Length, [.. Enumerable.Repeat(row, members).SelectMany(weights => weights)]);
        using var scope = NewDisposeScope();
        Weights = new Parameter(tensor(_copy).view(members, _width).to(new Device(device)).clone());
        Weights.DetachFromDisposeScope();
    }

    public Parameter Weights { get; }

    /// <summary>From members × rows × inputs to members × rows × outputs.</summary>
    public Tensor Forward(Tensor input)
    {
        var parts = Weights.split(_parts, dim: 1);
        for (var layer = 0; layer < _activations.Length; layer++)
        {
            var (weights, biases) = (parts[2 * layer].view(_members, _sizes[layer], -1), parts[(2 * layer) + 1].unsqueeze(1));

            // Unlike PyTorch's, TorchSharp's baddbmm takes what it adds last.
            input = (layer == 0 ? input : input.relu()).baddbmm(weights, biases);
        }

        return input;
    }

    /// <summary>One member's outputs for one row, by the weights of the last <see cref="CopyFromDevice"/>. They hold until the next call.</summary>
    /// <exception cref="DivergedException">An output is not finite.</exception>
    public ReadOnlySpan<float> Predict(int member, ReadOnlySpan<float> row)
    {
        var rest = _copy.AsSpan(member * _width, _width);
        foreach (var outputs in _activations)
        {
            var weights = row.Length * outputs.Length;
            DenseRow.Apply(row, rest[..weights], rest.Slice(weights, outputs.Length), outputs);
            if (outputs != _activations[^1])
            {
                DenseRow.Rectify(outputs);
            }

            row = outputs;
            rest = rest[(weights + outputs.Length)..];
        }

        return float.IsFinite(TensorPrimitives.Sum(row)) ? row : throw new DivergedException();
    }

    public void CopyFrom(PerceptronStack other)
    {
        using var scope = NewDisposeScope();
        using var untracked = no_grad();
        Weights.copy_(other.Weights);
        CopyFromDevice();
    }

    public void CopyFromDevice()
    {
        using var scope = NewDisposeScope();
        MemoryMarshal.Cast<byte, float>(Weights.detach().cpu().bytes).CopyTo(_copy);
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        TorchRuntime.PrepareThread();
        CopyFromDevice();
        checkpoint.Sync(name, _copy.AsSpan());
        using var scope = NewDisposeScope();
        using var untracked = no_grad();
        Weights.copy_(tensor(_copy).view(_members, _width));
    }

    public void Dispose() => Weights.Dispose();
}
