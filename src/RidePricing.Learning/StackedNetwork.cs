using System.Numerics.Tensors;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using TorchSharp;

namespace RidePricing.Learning;

/// <summary>Independent multilayer perceptrons of one shape (ReLU, linear output) that are trained side by side, with all their parameters in one flat tensor.</summary>
/// <remarks>
/// A training step is a forward pass, a loss written in C#, <see cref="Backward"/> and <see cref="Step"/>.
/// Batches are laid out as [member][row][value]. An instance serves one thread at a time.
/// </remarks>
internal sealed class StackedNetwork : IDisposable
{
    private readonly int[] _sizes;
    private readonly torch.Device _device;
    private readonly bool _isInTorch;
    private readonly MirroredTensor _parameters;
    private readonly Layer[] _layers;
    private readonly IPasses _passes;
    private readonly float[][] _hiddenRows;

    // Made on first use, so that a target network holds nothing but its weights.
    private MirroredTensor? _gradient;
    private Adam? _optimiser;

    /// <param name="members">How many networks.</param>
    /// <param name="sizes">The width of the input, of each hidden layer and of the output.</param>
    /// <param name="random">Draws the weights (He's uniform rule; biases start at 0).</param>
    /// <param name="device"><c>cpu</c> or <c>cuda</c>.</param>
    /// <param name="outputScale">Scales the last layer's first weights; a small value starts the outputs near 0.</param>
    /// <param name="startAlike">Gives every member the same first weights.</param>
    /// <param name="asOnGpu">Runs a GPU's code even on the CPU, so that it can be tested there.</param>
    public StackedNetwork(int members, IReadOnlyList<int> sizes, RandomSource random, string device, double outputScale = 1, bool startAlike = false, bool asOnGpu = false)
        : this(members, [.. sizes], device, inTorch: asOnGpu || device != "cpu")
    {
        var values = _parameters.OnHost;
        foreach (var layer in _layers)
        {
            var bound = Math.Sqrt(6.0 / layer.Inputs) * (layer == _layers[^1] ? outputScale : 1);
            var each = layer.Inputs * layer.Outputs;
            var weights = values.Slice(layer.WeightsAt, members * each);
            for (var i = 0; i < weights.Length; i++)
            {
                weights[i] = startAlike && i >= each ? weights[i - each] : (float)random.Uniform(-bound, bound);
            }
        }

        _parameters.HostChanged();
    }

    private StackedNetwork(int members, int[] sizes, string device, bool inTorch)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(members, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(sizes.Length, 2);
        ArgumentOutOfRangeException.ThrowIfLessThan(sizes.Min(), 1);
        TorchRuntime.PrepareThread();
        (Members, _sizes, _device, _isInTorch) = (members, sizes, torch.device(device), inTorch);
        _layers = new Layer[sizes.Length - 1];
        for (int i = 0, offset = 0; i < _layers.Length; offset = _layers[i++].End)
        {
            _layers[i] = new Layer(offset, members, sizes[i], sizes[i + 1]);
        }

        _parameters = new MirroredTensor(_layers[^1].End, _device);
        _passes = inTorch ? new DevicePasses(_layers, _parameters, _device) : new HostPasses(_layers, _parameters);
        _hiddenRows = [.. sizes[1..^1].Select(width => new float[width])];
    }

    public int Members { get; }

    public int Inputs => _sizes[0];

    public int Outputs => _sizes[^1];

    /// <summary>Layer by layer: every member's weights as [member][input][output], then every member's biases.</summary>
    public ReadOnlySpan<float> Parameters => _parameters.OnHost;

    /// <summary>What <see cref="Backward"/> last found, laid out like <see cref="Parameters"/>.</summary>
    public ReadOnlySpan<float> Gradient => GradientStore.OnHost;

    /// <summary>The batch of the next pass, for a caller that builds it in place. A pass leaves it as it is.</summary>
    public Staging Input => _passes.Input;

    private MirroredTensor GradientStore => _gradient ??= new MirroredTensor(_parameters.Length, _device);

    private Adam Optimiser => _optimiser ??= new Adam(_parameters.Length, _device, _isInTorch);

    /// <summary>A network with the same weights and no history, such as a target network.</summary>
    public StackedNetwork Copy()
    {
        var copy = new StackedNetwork(Members, _sizes, _device.ToString(), _isInTorch);
        copy.SetParameters(Parameters);
        return copy;
    }

    public void SetParameters(ReadOnlySpan<float> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, _parameters.Length);
        values.CopyTo(_parameters.OnHost);
        _parameters.HostChanged();
    }

    /// <summary>One member's outputs for one row, computed without torch. It leaves the last forward pass intact.</summary>
    /// <exception cref="DivergedException">An output is not finite.</exception>
    public void Predict(int member, ReadOnlySpan<float> input, Span<float> output)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)member, (uint)Members);
        ArgumentOutOfRangeException.ThrowIfNotEqual(input.Length, Inputs);
        ArgumentOutOfRangeException.ThrowIfNotEqual(output.Length, Outputs);
        for (var i = 0; i < _layers.Length; i++)
        {
            var isLast = i == _hiddenRows.Length;
            var result = isLast ? output : _hiddenRows[i];
            DenseRow.Apply(input, _layers[i].Weights(_parameters, member).Values, _layers[i].Biases(_parameters, member), result);
            if (!isLast)
            {
                DenseRow.Rectify(result);
            }

            input = result;
        }

        ThrowIfDiverged(output);
    }

    /// <summary>Every member's outputs for its own rows. They stay valid until the next call.</summary>
    /// <exception cref="DivergedException">An output is not finite.</exception>
    public ReadOnlySpan<float> Forward(ReadOnlySpan<float> input, int rows)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(input.Length, Members * rows * Inputs);
        input.CopyTo(Input.Resize(rows));
        return Forward();
    }

    /// <summary>The same for the batch in <see cref="Input"/>.</summary>
    public ReadOnlySpan<float> Forward()
    {
        TorchRuntime.PrepareThread();
        var outputs = _passes.Forward();
        ThrowIfDiverged(outputs);
        return outputs;
    }

    /// <summary>Finds the parameters' gradient for the last forward pass, summed over its rows, from the loss's gradient at the outputs.</summary>
    /// <returns>With <paramref name="toInput"/>, the gradient at the inputs, for a layer that comes before this network.</returns>
    public Span<float> Backward(ReadOnlySpan<float> outputGradient, bool toInput = false)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(outputGradient.Length, Members * Input.Rows * Outputs);
        return _passes.Backward(outputGradient, GradientStore, toInput);
    }

    /// <summary>Takes one Adam step down the gradient.</summary>
    public void Step(double learningRate) => Optimiser.Step(_parameters, GradientStore, learningRate);

    /// <summary>Moves the weights this share of the way to another network's: the soft update of a target.</summary>
    public void Follow(StackedNetwork leader, double rate)
    {
        if (_isInTorch)
        {
            using var weight = torch.tensor((float)rate, device: _device);
            _parameters.OnDevice.lerp_(leader._parameters.OnDevice, weight);
            _parameters.DeviceChanged();
        }
        else
        {
            TensorPrimitives.Lerp(Parameters, leader.Parameters, (float)rate, _parameters.OnHost);
        }
    }

    public void PersistWeights(Checkpoint checkpoint, string name) => _parameters.Persist(checkpoint, $"{name}.weights");

    public void PersistOptimiser(Checkpoint checkpoint, string name) => Optimiser.Persist(checkpoint, $"{name}.adam");

    public void Dispose() => Array.ForEach<IDisposable?>([_passes, _optimiser, _gradient, _parameters], part => part?.Dispose());

    private static void ThrowIfDiverged(ReadOnlySpan<float> values)
    {
        if (!float.IsFinite(TensorPrimitives.Sum(values)))
        {
            throw new DivergedException();
        }
    }
}
