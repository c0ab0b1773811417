using System.Numerics.Tensors;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Bounds;

/// <summary>
/// Lowers a relaxation's bound by projected subgradient steps with momentum. Every bound that it looks at is a true one,
/// so stopping early costs tightness alone.
/// </summary>
internal sealed class DualDescent
{
    /// <summary>Steps are in the value of a typical ride, and shrink geometrically.</summary>
    private const double FirstStep = 0.3, LastStep = 0.002, Momentum = 0.95;

    /// <summary>Added to every node's traffic, which may be 0.</summary>
    private const double QuietTraffic = 0.5;
    private const int CheckEvery = 20, RentTrials = 10;

    /// <summary>Far more than sums in another order can differ by.</summary>
    private const double RoundingMargin = 1e-9;

    private readonly Relaxation _relaxation;
    private readonly double[] _values, _previous, _balance, _rates;
    private readonly IdleProjection _projection;

    private DualDescent(Relaxation relaxation)
    {
        _relaxation = relaxation;
        _rates = Array.ConvertAll(relaxation.Traffic, traffic => 1 / (traffic + QuietTraffic));
        _rates[relaxation.End] = 0;
        (_values, _previous, _balance) = (new double[_rates.Length], new double[_rates.Length], new double[_rates.Length]);
        _projection = relaxation.ProjectionFor(_rates);
    }

    public static double LowestBound(Relaxation relaxation, int iterations, RunContext run)
    {
        var descent = new DualDescent(relaxation);
        var lowest = descent.Bound();
        descent.StartAtOneRent();
        for (var iteration = 1; iteration <= iterations && relaxation.RideValue > 0; iteration++)
        {
            run.Reach(iteration - 1, iterations);
            descent.Step(relaxation.RideValue * FirstStep * Math.Pow(LastStep / FirstStep, (double)iteration / iterations));
            if ((iterations - iteration) % CheckEvery == 0)
            {
                lowest = double.MinNumber(lowest, descent.Bound());
            }
        }

        return lowest * (1 + RoundingMargin);
    }

    /// <summary>
    /// Starts from the best values that are one rent for each step left, which single steps would take long to build up.
    /// It is found by bisection on the bound's slope.
    /// </summary>
    private void StartAtOneRent()
    {
        double[] stepsLeft = [.. Enumerable.Range(0, _values.Length).Select(node => (double)_relaxation.StepsLeft(node))];
        for (var (trial, low, high) = (0, 0.0, 2 * _relaxation.RideValue); trial < RentTrials; trial++)
        {
            var rent = (low + high) / 2;
            TensorPrimitives.Multiply(stepsLeft, rent, _values);
            FindBalance();
            (low, high) = TensorPrimitives.Dot<double>(stepsLeft, _balance) > 0 ? (low, rent) : (rent, high);
        }

        _values.CopyTo(_previous, 0);
    }

    /// <summary>The vehicles that the best rides leave over at each node, which is the bound's slope in that node's value.</summary>
    private void FindBalance()
    {
        _relaxation.Supply.CopyTo(_balance, 0);
        _relaxation.ChooseRides(_values, _balance);
    }

    private void Step(double size)
    {
        for (var node = 0; node < _values.Length; node++)
        {
            (_values[node], _previous[node]) = (_values[node] + (Momentum * (_values[node] - _previous[node])), _values[node]);
        }

        FindBalance();
        for (var node = 0; node < _values.Length; node++)
        {
            _values[node] -= size * _rates[node] * _balance[node];
        }

        _projection.Apply(_values, size);
    }

    /// <summary>A projection need not be exact, so values are first raised until no idle move gains.</summary>
    private double Bound()
    {
        double[] values = [.. _values];
        for (var move = _relaxation.IdleMoves.Count - 1; move >= 0; move--)
        {
            var (from, to) = _relaxation.IdleMoves[move];
            values[from] = Math.Max(values[from], values[to]);
        }

        return TensorPrimitives.Dot<double>(values, _relaxation.Supply) + _relaxation.ChooseRides(values, _balance);
    }
}
