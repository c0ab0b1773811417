using TorchSharp;

namespace RidePricing.Learning.Autograd;

/// <summary>
/// Numbers for torch's operations, which live until this is disposed. A number that TorchSharp converts by itself, as in
/// <c>tensor * 2</c> or within <c>square()</c> and <c>+</c>,
/// can be finalised during the native call when another thread starts a collection.
/// </summary>
internal sealed class Scalars : IDisposable
{
    private readonly List<Scalar> _held = [];

    public Scalar Of(double value)
    {
        _held.Add(value);
        return _held[^1];
    }

    public void Dispose() => _held.ForEach(scalar => scalar.Dispose());
}
