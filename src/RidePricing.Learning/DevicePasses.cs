using System.Runtime.InteropServices;
using TorchSharp;
using static TorchSharp.torch;

namespace RidePricing.Learning;

/// <summary>The passes wholly in torch, for a GPU. A layer is one batched product for all members, and there is no autograd.</summary>
internal sealed class DevicePasses(Layer[] layers, MirroredTensor parameters, Device device) : IPasses
{
    private static readonly long[] OverRows = [1];

    private readonly Staging _outputGradient = new(layers[0].Members, layers[^1].Outputs, device);

    /// <summary>What each layer was given in the last forward pass.</summary>
    private readonly List<Tensor> _layerInputs = [];
    private float[] _outputs = [], _inputGradient = [];

    public Staging Input { get; } = new(layers[0].Members, layers[0].Inputs, device);

    public ReadOnlySpan<float> Forward()
    {
        ForgetPass();
        using var scope = NewDisposeScope();
        var flow = Input.Upload();
        foreach (var layer in layers)
        {
            _layerInputs.Add((_layerInputs.Count == 0 ? flow : flow.relu_()).DetachFromDisposeScope());

            // Not baddbmm, whose binding in TorchSharp passes its arguments in another order than it names them.
            flow = flow.bmm(Weights(layer, parameters)).add_(Biases(layer, parameters));
        }

        return Download(flow, ref _outputs);
    }

    public Span<float> Backward(ReadOnlySpan<float> outputGradient, MirroredTensor gradient, bool toInput)
    {
        using var scope = NewDisposeScope();
        outputGradient.CopyTo(_outputGradient.Resize(Input.Rows));
        var delta = _outputGradient.Upload();
        for (var index = layers.Length - 1; index >= 0; index--)
        {
            var (layer, input) = (layers[index], _layerInputs[index]);
            Weights(layer, gradient).copy_(input.transpose(1, 2).bmm(delta));
            Biases(layer, gradient).copy_(delta.sum(OverRows, keepdim: true));
            if (index > 0 || toInput)
            {
                delta = delta.bmm(Weights(layer, parameters).transpose(1, 2));
                delta = index > 0 ? delta.mul_(input.sign()) : delta;
            }
        }

        gradient.DeviceChanged();
        return toInput ? Download(delta, ref _inputGradient) : [];
    }

    public void Dispose()
    {
        ForgetPass();
        Input.Dispose();
        _outputGradient.Dispose();
    }

    private static Tensor Weights(Layer layer, MirroredTensor store) => store.Stack(layer.WeightsAt, layer.Members, layer.Inputs, layer.Outputs);

    private static Tensor Biases(Layer layer, MirroredTensor store) => store.Stack(layer.BiasesAt, layer.Members, 1, layer.Outputs);

    /// <summary>Copies a result into a buffer that grows as needed.</summary>
    private static Span<float> Download(Tensor result, ref float[] buffer)
    {
        var values = MemoryMarshal.Cast<byte, float>(result.cpu().bytes);
        if (buffer.Length < values.Length)
        {
            buffer = new float[values.Length];
        }

        values.CopyTo(buffer);
        return buffer.AsSpan(0, values.Length);
    }

    private void ForgetPass()
    {
        _layerInputs.ForEach(input => input.Dispose());
        _layerInputs.Clear();
    }
}
