namespace RidePricing.Learning;

/// <summary>Takes batches forward and back through the layers of a <see cref="StackedNetwork"/>. Results are valid until the next pass in that direction.</summary>
internal interface IPasses : IDisposable
{
    /// <summary>The batch of the next forward pass, for the caller to fill.</summary>
    Staging Input { get; }

    ReadOnlySpan<float> Forward();

    /// <summary>Overwrites the parameters' gradient, and returns the gradient at the inputs if that is asked for.</summary>
    Span<float> Backward(ReadOnlySpan<float> outputGradient, MirroredTensor gradient, bool toInput);
}
