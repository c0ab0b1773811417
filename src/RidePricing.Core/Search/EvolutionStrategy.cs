using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using RidePricing.Core.Contracts;

namespace RidePricing.Core.Search;

/// <summary>
/// A normal distribution that moves uphill, and learns its own size and shape from the ranks of its samples. It is CMA-ES with the constants of
/// Hansen, "The CMA Evolution Strategy: A Tutorial", and a Cholesky factor in place of the covariance's square root.
/// </summary>
internal sealed class EvolutionStrategy
{
    private readonly int _dimensions;
    private readonly double[] _weights, _mean, _stepPath, _shapePath, _covariance;
    private readonly double _effectiveParents, _stepRate, _damping, _pathRate, _rankOneRate, _rankMuRate;

    public EvolutionStrategy(int dimensions)
    {
        var n = _dimensions = dimensions;
        Population = PopulationFor(dimensions);
        double[] weights = [.. Enumerable.Range(1, Population / 2).Select(rank => Math.Log((Population + 1) / 2.0 / rank))];
        _weights = [.. weights.Select(weight => weight / weights.Sum())];
        var mu = _effectiveParents = 1 / _weights.Sum(weight => weight * weight);
        _stepRate = (mu + 2) / (n + mu + 5);
        _damping = 1 + _stepRate + (2 * Math.Max(0, Math.Sqrt((mu - 1) / (n + 1)) - 1));
        _pathRate = (4 + (mu / n)) / (n + 4 + (2 * mu / n));
        _rankOneRate = 2 / (((n + 1.3) * (n + 1.3)) + mu);
        _rankMuRate = 2 * (mu - 1.75 + (1 / mu)) / (((n + 2) * (n + 2)) + mu);
        (_mean, _stepPath, _shapePath) = (new double[n], new double[n], new double[n]);
        _covariance = CreateMatrix.DenseIdentity<double>(n).ToColumnMajorArray();
    }

    /// <summary>The samples of one generation.</summary>
    public int Population { get; }

    public static int PopulationFor(int dimensions) => 4 + (int)(3 * Math.Log(dimensions));

    public Span<double> Mean => _mean;

    /// <summary>The root mean square of the samples' deviation along the axes.</summary>
    public double Step { get; set; }

    /// <summary>Samples a generation, and moves towards its best. Where the ranking finds no difference, it only looks wider.</summary>
    /// <param name="random">This generation's stream.</param>
    /// <param name="rank">The samples' indices from best to worst, or null when they are all alike.</param>
    public void Advance(RandomSource random, Func<double[][], int[]?> rank)
    {
        // These are views: they write through to the state.
        var (mean, stepPath, shapePath) = (CreateVector.Dense(_mean), CreateVector.Dense(_stepPath), CreateVector.Dense(_shapePath));
        var covariance = CreateMatrix.Dense(_dimensions, _dimensions, _covariance);

        var shape = covariance.Cholesky().Factor;
        var draws = MirroredDraws(random);
        if (rank([.. draws.Select(draw => (mean + (Step * (shape * draw))).ToArray())]) is not { } order)
        {
            Step *= 1.5;
            return;
        }

        var parents = _weights.Select((weight, place) => (Weight: weight, Draw: draws[order[place]], Move: shape * draws[order[place]])).ToList();
        var meanDraw = parents.Select(parent => parent.Weight * parent.Draw).Aggregate((a, b) => a + b);
        var meanMove = shape * meanDraw;
        mean.Add(Step * meanMove, mean);
        Follow(stepPath, meanDraw, _stepRate);
        Follow(shapePath, meanMove, _pathRate);

        // A trace of the identity keeps the factor from failing in a long search.
        var spread = parents.Select(parent => parent.Weight * parent.Move.OuterProduct(parent.Move)).Aggregate((a, b) => a + b);
        var learned = ((1 - _rankOneRate - _rankMuRate) * covariance) + (_rankOneRate * shapePath.OuterProduct(shapePath)) + (_rankMuRate * spread)
            + CreateMatrix.DenseDiagonal(_dimensions, 1e-10);

        // The covariance keeps the shape alone, and hands its size to the step.
        var size = learned.Trace() / _dimensions;
        learned.Divide(size, covariance);
        shapePath.Divide(Math.Sqrt(size), shapePath);
        var usualLength = Math.Sqrt(_dimensions) * (1 - (1.0 / (4 * _dimensions)) + (1.0 / (21 * _dimensions * _dimensions)));
        Step *= Math.Sqrt(size) * Math.Exp(_stepRate / _damping * ((stepPath.L2Norm() / usualLength) - 1));
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        var step = Step;
        checkpoint.Sync($"{name}/step", ref step);
        Step = step;
        checkpoint.Sync($"{name}/mean", Mean);
        checkpoint.Sync($"{name}/stepPath", _stepPath.AsSpan());
        checkpoint.Sync($"{name}/shapePath", _shapePath.AsSpan());
        checkpoint.Sync($"{name}/covariance", _covariance.AsSpan());
    }

    /// <summary>Draws in opposite pairs, with lengths at even quantiles, so that a small population looks both ways, near and far.</summary>
    private Vector<double>[] MirroredDraws(RandomSource random)
    {
        var draws = new Vector<double>[Population];
        for (var i = 0; i < draws.Length; i++)
        {
            var length = Math.Sqrt(ChiSquared.InvCDF(_dimensions, ((i / 2) + 0.5) / ((Population + 1) / 2)));
            draws[i] = i % 2 == 1 ? -draws[i - 1] : length * CreateVector.Dense(_dimensions, _ => random.Normal()).Normalize(2);
        }

        return draws;
    }

    private void Follow(Vector<double> path, Vector<double> move, double rate) =>
        ((1 - rate) * path).Add(Math.Sqrt(rate * (2 - rate) * _effectiveParents) * move, path);
}
