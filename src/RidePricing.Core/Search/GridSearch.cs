using RidePricing.Core.Contracts;

namespace RidePricing.Core.Search;

/// <summary>Tunes a baseline's one parameter: every point of a grid is scored on the same training episodes.</summary>
internal sealed class GridSearch(int points, Better better)
{
    private readonly double[] _totals = new double[points];

    /// <summary>The point with the best total; the first, before any has been scored.</summary>
    public int Best => Array.IndexOf(_totals, better == Better.Lower ? _totals.Min() : _totals.Max());

    /// <summary>Where the parabola through the best point and its neighbours turns, for a score that is smooth along the grid.</summary>
    public double SmoothBest
    {
        get
        {
            var best = Best;
            if (best == 0 || best == points - 1)
            {
                return best;
            }

            var (below, above) = (_totals[best] - _totals[best - 1], _totals[best] - _totals[best + 1]);
            return best + ((below - above) / (2 * (below + above)));
        }
    }

    /// <summary>Adds one episode's score to each point.</summary>
    public void Score(Func<int, double> play)
    {
        for (var point = 0; point < points; point++)
        {
            _totals[point] += play(point);
        }
    }

    public void Persist(Checkpoint checkpoint, string name) => checkpoint.Sync(name, _totals.AsSpan());
}
