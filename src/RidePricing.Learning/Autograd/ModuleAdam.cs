using System.Numerics;
using RidePricing.Core.Contracts;
using TorchSharp;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace RidePricing.Learning.Autograd;

/// <summary>Adam (Kingma and Ba, 2015) for a module's parameters. TorchSharp's own fails now and then; see <see cref="Scalars"/>.</summary>
/// <param name="parameters">What it trains.</param>
/// <param name="stepsOnHost">On the CPU, take the step in C#. That halves the time of a small network's update, and rounds a little differently.</param>
internal sealed class ModuleAdam(IEnumerable<Parameter> parameters, bool stepsOnHost = false) : IDisposable
{
    private const double MeanDecay = 0.9, SquareDecay = 0.999, Epsilon = 1e-8;

    private readonly (Parameter Weights, Tensor Mean, Tensor Square)[] _parts = [.. parameters.Select(own => (own, Zeros(own), Zeros(own)))];
    private long _steps;

    public void Step(double learningRate)
    {
        using var number = new Scalars();
        using var scope = NewDisposeScope();
        using var frozen = no_grad();
        _steps++;
        var (meanBias, squareBias) = (1 - Math.Pow(MeanDecay, _steps), 1 - Math.Pow(SquareDecay, _steps));
        foreach (var (weights, mean, square) in _parts)
        {
            var gradient = weights.grad!;
            if (stepsOnHost && weights.IsOnHost() && gradient.IsOnHost())
            {
                StepOnHost(weights.Floats(), gradient.Floats(), mean.Floats(), square.Floats(), (float)Math.Sqrt(squareBias), (float)(-learningRate / meanBias));
                continue;
            }

            mean.mul_(number.Of(MeanDecay)).add_(gradient, number.Of(1 - MeanDecay));
            square.mul_(number.Of(SquareDecay)).addcmul_(gradient, gradient, number.Of(1 - SquareDecay));
            var spread = square.sqrt().div(number.Of(Math.Sqrt(squareBias))).add_(number.Of(Epsilon), number.Of(1));
            weights.addcdiv_(mean, spread, number.Of(-learningRate / meanBias));
            gradient.zero_();
        }
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        using var scope = NewDisposeScope();
        checkpoint.Sync($"{name}/steps", ref _steps);
        foreach (var (index, moment) in Moments().Index())
        {
            var values = moment.cpu().data<float>().ToArray();
            checkpoint.Sync($"{name}/{index}", values.AsSpan());
            moment.copy_(tensor(values).view(moment.shape));
        }
    }

    public void Dispose() => Moments().ToList().ForEach(moment => moment.Dispose());

    private static void StepOnHost(Span<float> weights, Span<float> gradient, Span<float> means, Span<float> squares, float correction, float stepSize)
    {
        var i = 0;
        for (; i + Vector<float>.Count <= weights.Length; i += Vector<float>.Count)
        {
            var slope = new Vector<float>(gradient[i..]);
            var mean = Vector.FusedMultiplyAdd(slope, new((float)(1 - MeanDecay)), new Vector<float>(means[i..]) * (float)MeanDecay);
            var square = Vector.FusedMultiplyAdd(slope * (float)(1 - SquareDecay), slope, new Vector<float>(squares[i..]) * (float)SquareDecay);
            var spread = (Vector.SquareRoot(square) / correction) + new Vector<float>((float)Epsilon);
            (new Vector<float>(weights[i..]) + (stepSize * mean / spread)).CopyTo(weights[i..]);
            mean.CopyTo(means[i..]);
            square.CopyTo(squares[i..]);
        }

        for (; i < weights.Length; i++)
        {
            means[i] = MathF.FusedMultiplyAdd(gradient[i], (float)(1 - MeanDecay), means[i] * (float)MeanDecay);
            squares[i] = MathF.FusedMultiplyAdd(gradient[i] * (float)(1 - SquareDecay), gradient[i], squares[i] * (float)SquareDecay);
            weights[i] += stepSize * means[i] / ((MathF.Sqrt(squares[i]) / correction) + (float)Epsilon);
        }

        gradient.Clear();
    }

    private static Tensor Zeros(Tensor like) => zeros(like.shape, device: like.device).DetachFromDisposeScope();

    private IEnumerable<Tensor> Moments() => _parts.SelectMany(part => new[] { part.Mean, part.Square });
}
