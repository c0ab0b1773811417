using System.Numerics;
using System.Runtime.CompilerServices;
using RidePricing.Core.Contracts;
using static TorchSharp.torch;

namespace RidePricing.Learning;

/// <summary>Adam (Kingma and Ba) over one flat tensor: a single pass in SIMD on the CPU, or a few calls into torch for any number of layers.</summary>
internal sealed class Adam(int length, Device device, bool inTorch) : IDisposable
{
    private const double MeanDecay = 0.9, SquareDecay = 0.999, Epsilon = 1e-8;

    /// <summary>The moments of a unit that has stopped firing would decay to subnormal numbers, which many processors handle a hundred times slower.</summary>
    private const float Negligible = 1e-30f;

    private readonly MirroredTensor _mean = new(length, device), _square = new(length, device);
    private long _steps;

    public void Step(MirroredTensor parameters, MirroredTensor gradient, double learningRate)
    {
        _steps++;

        // Both bias corrections are folded into the two scalars.
        var correction = Math.Sqrt(1 - Math.Pow(SquareDecay, _steps));
        var (epsilon, stepSize) = ((float)(Epsilon * correction), (float)(-learningRate * correction / (1 - Math.Pow(MeanDecay, _steps))));
        if (inTorch)
        {
            StepInTorch(parameters, gradient.OnDevice, epsilon, stepSize);
        }
        else
        {
            StepOnHost(parameters.OnHostPadded, gradient.OnHostPadded, _mean.OnHostPadded, _square.OnHostPadded, new(epsilon), new(stepSize));
        }
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        _mean.Persist(checkpoint, $"{name}.mean");
        _square.Persist(checkpoint, $"{name}.square");
        checkpoint.Sync($"{name}.steps", ref _steps);
    }

    public void Dispose()
    {
        _mean.Dispose();
        _square.Dispose();
    }

    private static void StepOnHost(Span<Vector<float>> parameters, Span<Vector<float>> gradient, Span<Vector<float>> means, Span<Vector<float>> squares, Vector<float> epsilon, Vector<float> stepSize)
    {
        for (var i = 0; i < parameters.Length; i++)
        {
            var slope = gradient[i];
            var mean = means[i] = Flushed((means[i] * (float)MeanDecay) + (slope * (float)(1 - MeanDecay)));
            var square = squares[i] = Flushed((squares[i] * (float)SquareDecay) + (slope * slope * (float)(1 - SquareDecay)));
            parameters[i] += stepSize * mean / (Vector.SquareRoot(square) + epsilon);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Flushed(Vector<float> moment) => Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(moment), new(Negligible)), Vector<float>.Zero, moment);

    private void StepInTorch(MirroredTensor parameters, Tensor gradient, float epsilon, float stepSize)
    {
        using var scope = NewDisposeScope();
        _mean.OnDevice.mul_(MeanDecay).add_(gradient, 1 - MeanDecay);
        _square.OnDevice.mul_(SquareDecay).addcmul_(gradient, gradient, 1 - SquareDecay);
        parameters.OnDevice.addcdiv_(_mean.OnDevice, _square.OnDevice.sqrt().add_(epsilon), stepSize);
        Array.ForEach([_mean, _square, parameters], changed => changed.DeviceChanged());
    }
}
