using RidePricing.Core.Contracts;
using TorchSharp;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace RidePricing.Learning.Autograd;

/// <summary>Adam (Kingma and Ba, 2015) for a module's parameters. TorchSharp's own fails now and then; see <see cref="Scalars"/>.</summary>
internal sealed class ModuleAdam(IEnumerable<Parameter> parameters) : IDisposable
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

    private static Tensor Zeros(Tensor like) => zeros(like.shape, device: like.device).DetachFromDisposeScope();

    private IEnumerable<Tensor> Moments() => _parts.SelectMany(part => new[] { part.Mean, part.Square });
}
