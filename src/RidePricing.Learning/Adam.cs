using RidePricing.Core.Contracts;
using TorchSharp;
using static TorchSharp.torch;

namespace RidePricing.Learning;

/// <summary>Adam (Kingma and Ba) over one flat tensor, so that a step takes the same few native calls for any number of layers.</summary>
internal sealed class Adam(int length, Device device) : IDisposable
{
    private const double MeanDecay = 0.9, SquareDecay = 0.999, Epsilon = 1e-8;
    private const int FlushEvery = 64;

    private readonly MirroredTensor _mean = new(length, device), _square = new(length, device);
    private readonly Tensor _scratch = zeros(length, ScalarType.Float32, device);
    private readonly Tensor _meanRate = tensor((float)(1 - MeanDecay), device: device), _squareDecay = tensor((float)SquareDecay, device: device);
    private readonly Scalar _squareRate = 1 - SquareDecay, _one = 1.0, _zero = 0.0, _negligible = 1e-30;
    private long _steps;

    public void Step(Tensor parameters, Tensor gradient, double learningRate)
    {
        _steps++;
        _mean.OnDevice.lerp_(gradient, _meanRate);
        _square.OnDevice.mul_(_squareDecay).addcmul_(gradient, gradient, _squareRate);

        // Both bias corrections are folded into the two scalars.
        var correction = Math.Sqrt(1 - Math.Pow(SquareDecay, _steps));
        using Scalar epsilon = Epsilon * correction, stepSize = -learningRate * correction / (1 - Math.Pow(MeanDecay, _steps));
        parameters.addcdiv_(_mean.OnDevice, _scratch.copy_(_square.OnDevice).sqrt_().add_(epsilon, _one), stepSize);
        if (_steps % FlushEvery == 0)
        {
            Flush(_mean.OnDevice);
            Flush(_square.OnDevice);
        }

        _mean.DeviceChanged();
        _square.DeviceChanged();
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        _mean.Persist(checkpoint, $"{name}.mean");
        _square.Persist(checkpoint, $"{name}.square");
        checkpoint.Sync($"{name}.steps", ref _steps);
    }

    public void Dispose() => Array.ForEach<IDisposable>([_mean, _square, _scratch, _meanRate, _squareDecay, _squareRate, _one, _zero, _negligible], part => part.Dispose());

    /// <summary>The moments of a unit that has stopped firing decay to subnormal numbers, which many processors handle a hundred times slower.</summary>
    private void Flush(Tensor moment)
    {
        using var isNegligible = _scratch.copy_(moment).abs_().lt(_negligible);
        moment.masked_fill_(isNegligible, _zero);
    }
}
