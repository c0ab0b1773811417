using TorchSharp;

namespace RidePricing.Learning;

/// <summary>
/// The passes on the CPU. Only large products go to torch: for the rest, its calls and allocations would cost several
/// times the arithmetic.
/// </summary>
internal sealed class HostPasses(Layer[] layers, MirroredTensor parameters) : IPasses
{
    /// <summary>Each layer's input and then the network's output, and the loss's gradient at each of these.</summary>
    private readonly Staging[] _flows = Stages(layers), _deltas = Stages(layers);

    public Staging Input => _flows[0];

    public ReadOnlySpan<float> Forward()
    {
        for (var index = 0; index < layers.Length; index++)
        {
            var layer = layers[index];
            _flows[index + 1].Resize(Input.Rows);
            for (var member = 0; member < layer.Members; member++)
            {
                var output = _flows[index + 1].Of(member);
                output.SetToProduct(_flows[index].Of(member), layer.Weights(parameters, member));
                DenseRow.AddToEachRow(output.Values, layer.Biases(parameters, member));
                if (index < layers.Length - 1)
                {
                    DenseRow.Rectify(output.Values);
                }
            }
        }

        return _flows[^1].Values;
    }

    public Span<float> Backward(ReadOnlySpan<float> outputGradient, MirroredTensor gradient, bool toInput)
    {
        outputGradient.CopyTo(_deltas[^1].Resize(Input.Rows));
        for (var index = layers.Length - 1; index >= 0; index--)
        {
            var layer = layers[index];
            var atInput = index > 0 || toInput ? _deltas[index].Resize(Input.Rows) : [];
            for (var member = 0; member < layer.Members; member++)
            {
                var delta = _deltas[index + 1].Of(member);
                layer.Weights(gradient, member).SetToProduct(_flows[index].Of(member).Transposed, delta);
                DenseRow.SumRows(delta.Values, layer.Biases(gradient, member));
                if (!atInput.IsEmpty)
                {
                    _deltas[index].Of(member).SetToProduct(delta, layer.Weights(parameters, member).Transposed);
                }
            }

            if (index > 0)
            {
                DenseRow.KeepWhereFired(atInput, _flows[index].Values);
            }
        }

        return toInput ? _deltas[0].Values : [];
    }

    public void Dispose() => Array.ForEach([.. _flows, .. _deltas], stage => stage.Dispose());

    private static Staging[] Stages(Layer[] layers) =>
        [.. layers.Select(layer => layer.Inputs).Append(layers[^1].Outputs).Select(width => new Staging(layers[0].Members, width, torch.CPU))];
}
