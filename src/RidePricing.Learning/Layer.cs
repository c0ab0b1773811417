using TorchSharp;
using static TorchSharp.torch;

namespace RidePricing.Learning;

/// <summary>One dense layer of every member of a <see cref="StackedNetwork"/>, as views of the flat parameters.</summary>
internal sealed class Layer : IDisposable
{
    private static readonly long[] OverRows = [1];
    private static readonly Scalar One = 1.0;
    private readonly int _members, _biasesAt;
    private Tensor? _weightGradient, _biasGradient;

    public Layer(MirroredTensor parameters, int offset, int members, int inputs, int outputs)
    {
        (_members, Inputs, Outputs, WeightsAt, _biasesAt) = (members, inputs, outputs, offset, offset + (members * inputs * outputs));
        Weights = parameters.Stack(WeightsAt, members, inputs, outputs);
        Transposed = Weights.transpose(1, 2);
        Biases = parameters.Stack(_biasesAt, members, 1, outputs);
    }

    public int Inputs { get; }

    public int Outputs { get; }

    public int WeightsAt { get; }

    public int End => _biasesAt + (_members * Outputs);

    public Tensor Weights { get; }

    public Tensor Transposed { get; }

    public Tensor Biases { get; }

    /// <summary>Not baddbmm, whose binding in TorchSharp passes its arguments in another order than it names them.</summary>
    public Tensor Apply(Tensor input) => input.bmm(Weights).add_(Biases, One);

    public void Apply(ReadOnlySpan<float> parameters, int member, ReadOnlySpan<float> input, Span<float> output) => DenseRow.Apply(
        input, parameters.Slice(WeightsAt + (member * Inputs * Outputs), Inputs * Outputs), parameters.Slice(_biasesAt + (member * Outputs), Outputs), output);

    /// <summary>Writes this layer's part of the flat gradient, given its input and the gradient at its output.</summary>
    public void StoreGradient(MirroredTensor gradient, Tensor input, Tensor delta)
    {
        using Tensor columns = input.transpose(1, 2), weights = columns.bmm(delta), biases = delta.sum(OverRows, keepdim: true);
        (_weightGradient ??= gradient.Stack(WeightsAt, _members, Inputs, Outputs)).copy_(weights);
        (_biasGradient ??= gradient.Stack(_biasesAt, _members, 1, Outputs)).copy_(biases);
        gradient.DeviceChanged();
    }

    public void Dispose() => Array.ForEach([Weights, Transposed, Biases, _weightGradient, _biasGradient], view => view?.Dispose());
}
