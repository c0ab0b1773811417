using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using TorchSharp;
using Tensor = TorchSharp.torch.Tensor;

namespace RidePricing.Learning;

/// <summary>
/// Independent multilayer perceptrons of one shape (ReLU, linear output) that are trained side by side. Small networks spend
/// their time on calls into torch, so all members share one flat tensor, a layer is one batched product, and there is no autograd.
/// </summary>
/// <remarks>
/// A training step is <see cref="Forward"/>, a loss written in C#, <see cref="Backward"/> and <see cref="Step"/>.
/// Batches are laid out as [member][row][value]. An instance serves one thread at a time.
/// </remarks>
internal sealed class StackedNetwork : IDisposable
{
    private readonly int[] _sizes;
    private readonly torch.Device _device;
    private readonly MirroredTensor _parameters;
    private readonly Layer[] _layers;
    private readonly float[][] _hiddenRows;

    /// <summary>What each layer was given in the last forward pass.</summary>
    private readonly Tensor?[] _layerInputs;
    private readonly Staging _input, _outputGradient;
    private float[] _outputs = [], _inputGradient = [];
    private int _rows;

    // Made on first use, so that a target network holds nothing but its weights.
    private MirroredTensor? _gradient;
    private Adam? _optimiser;
    private (double Rate, Tensor Tensor)? _followRate;

    /// <param name="members">How many networks.</param>
    /// <param name="sizes">The width of the input, of each hidden layer and of the output.</param>
    /// <param name="random">Draws the weights (He's uniform rule; biases start at 0).</param>
    /// <param name="device"><c>cpu</c> or <c>cuda</c>.</param>
    /// <param name="outputScale">Scales the last layer's first weights; a small value starts the outputs near 0.</param>
    /// <param name="startAlike">Gives every member the same first weights.</param>
    public StackedNetwork(int members, IReadOnlyList<int> sizes, RandomSource random, string device, double outputScale = 1, bool startAlike = false)
        : this(members, [.. sizes], device)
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

    private StackedNetwork(int members, int[] sizes, string device)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(members, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(sizes.Length, 2);
        ArgumentOutOfRangeException.ThrowIfLessThan(sizes.Min(), 1);
        TorchRuntime.PrepareThread();
        (Members, _sizes, _device) = (members, sizes, torch.device(device));
        _parameters = new MirroredTensor(checked(members * sizes.Zip(sizes.Skip(1), (inputs, outputs) => (inputs + 1) * outputs).Sum()), _device);
        _layers = new Layer[sizes.Length - 1];
        for (int i = 0, offset = 0; i < _layers.Length; offset = _layers[i++].End)
        {
            _layers[i] = new Layer(_parameters, offset, members, sizes[i], sizes[i + 1]);
        }

        _hiddenRows = [.. sizes[1..^1].Select(width => new float[width])];
        _layerInputs = new Tensor?[_layers.Length];
        (_input, _outputGradient) = (new Staging(members, Inputs, _device), new Staging(members, Outputs, _device));
    }

    public int Members { get; }

    public int Inputs => _sizes[0];

    public int Outputs => _sizes[^1];

    /// <summary>Layer by layer: every member's weights as [member][input][output], then every member's biases.</summary>
    public ReadOnlySpan<float> Parameters => _parameters.OnHost;

    /// <summary>What <see cref="Backward"/> last found, laid out like <see cref="Parameters"/>.</summary>
    public ReadOnlySpan<float> Gradient => GradientStore.OnHost;

    private MirroredTensor GradientStore => _gradient ??= new MirroredTensor(_parameters.Length, _device);

    private Adam Optimiser => _optimiser ??= new Adam(_parameters.Length, _device);

    /// <summary>A network with the same weights and no history, such as a target network.</summary>
    public StackedNetwork Copy()
    {
        var copy = new StackedNetwork(Members, _sizes, _device.ToString());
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
        var values = Parameters;
        for (var i = 0; i < _hiddenRows.Length; i++)
        {
            _layers[i].Apply(values, member, input, _hiddenRows[i]);
            TensorPrimitives.Max(_hiddenRows[i], 0f, _hiddenRows[i]);
            input = _hiddenRows[i];
        }

        _layers[^1].Apply(values, member, input, output);
        ThrowIfDiverged(output);
    }

    /// <summary>Every member's outputs for its own rows. They stay valid until the next call.</summary>
    /// <exception cref="DivergedException">An output is not finite.</exception>
    public ReadOnlySpan<float> Forward(ReadOnlySpan<float> input, int rows)
    {
        TorchRuntime.PrepareThread();
        ForgetPass();
        var flow = _input.Upload(input, rows);
        for (var i = 0; i < _layers.Length; i++)
        {
            _layerInputs[i] = i == 0 ? flow : flow.relu_();
            flow = _layers[i].Apply(flow);
        }

        _rows = rows;
        var outputs = Download(flow, ref _outputs);
        ThrowIfDiverged(outputs);
        return outputs;
    }

    /// <summary>Finds the parameters' gradient for the last forward pass, summed over its rows, from the loss's gradient at the outputs.</summary>
    public void Backward(ReadOnlySpan<float> outputGradient) => Propagate(outputGradient, toParameters: true, toInput: false);

    /// <summary>As <see cref="Backward"/>, and returns the gradient at the inputs too, for a layer that comes before this network.</summary>
    public ReadOnlySpan<float> BackwardToInput(ReadOnlySpan<float> outputGradient) => Propagate(outputGradient, toParameters: true, toInput: true);

    /// <summary>
    /// The loss's gradient at the inputs of the last forward pass, valid until the next call. The parameters' gradient is left
    /// as it was. This is how an actor learns through its critic.
    /// </summary>
    public ReadOnlySpan<float> InputGradient(ReadOnlySpan<float> outputGradient) => Propagate(outputGradient, toParameters: false, toInput: true);

    /// <summary>Takes one Adam step down the gradient.</summary>
    public void Step(double learningRate)
    {
        Optimiser.Step(_parameters.OnDevice, GradientStore.OnDevice, learningRate);
        _parameters.DeviceChanged();
    }

    /// <summary>Moves the weights this share of the way to another network's: the soft update of a target.</summary>
    public void Follow(StackedNetwork leader, double rate)
    {
        if (_followRate?.Rate != rate)
        {
            _followRate?.Tensor.Dispose();
            _followRate = (rate, torch.tensor((float)rate, device: _device));
        }

        _parameters.OnDevice.lerp_(leader._parameters.OnDevice, _followRate.Value.Tensor);
        _parameters.DeviceChanged();
    }

    public void PersistWeights(Checkpoint checkpoint, string name) => _parameters.Persist(checkpoint, $"{name}.weights");

    public void PersistOptimiser(Checkpoint checkpoint, string name) => Optimiser.Persist(checkpoint, $"{name}.adam");

    public void Dispose()
    {
        ForgetPass();
        Array.ForEach<IDisposable?>([.. _layers, _input, _outputGradient, _optimiser, _gradient, _followRate?.Tensor, _parameters], part => part?.Dispose());
    }

    private static void ThrowIfDiverged(ReadOnlySpan<float> values)
    {
        if (!float.IsFinite(TensorPrimitives.Sum(values)))
        {
            throw new DivergedException();
        }
    }

    /// <summary>Copies a result into a buffer that grows as needed, and frees it.</summary>
    private static ReadOnlySpan<float> Download(Tensor result, ref float[] buffer)
    {
        using var onDevice = result;
        using var onHost = result.device_type == DeviceType.CPU ? null : result.cpu();
        var values = MemoryMarshal.Cast<byte, float>((onHost ?? onDevice).bytes);
        if (buffer.Length < values.Length)
        {
            buffer = new float[values.Length];
        }

        values.CopyTo(buffer);
        return buffer.AsSpan(0, values.Length);
    }

    private ReadOnlySpan<float> Propagate(ReadOnlySpan<float> outputGradient, bool toParameters, bool toInput)
    {
        if (_rows == 0)
        {
            throw new InvalidOperationException("A backward pass needs a forward pass before it.");
        }

        var delta = _outputGradient.Upload(outputGradient, _rows);
        for (var i = _layers.Length - 1; i >= 0; i--)
        {
            // The first delta belongs to the staging area; the others are ours to free.
            using var spent = i == _layers.Length - 1 ? null : delta;
            if (toParameters)
            {
                _layers[i].StoreGradient(GradientStore, _layerInputs[i]!, delta);
            }

            if (i > 0)
            {
                using var fired = _layerInputs[i]!.sign();
                delta = delta.bmm(_layers[i].Transposed).mul_(fired);
            }
            else if (toInput)
            {
                return Download(delta.bmm(_layers[i].Transposed), ref _inputGradient);
            }
        }

        return [];
    }

    private void ForgetPass()
    {
        _rows = 0;
        for (var i = 1; i < _layerInputs.Length; i++)
        {
            _layerInputs[i]?.Dispose();
            _layerInputs[i] = null;
        }
    }
}
