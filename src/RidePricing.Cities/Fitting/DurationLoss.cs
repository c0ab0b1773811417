using System.Runtime.InteropServices;

namespace RidePricing.Cities.Fitting;

/// <summary>
/// How badly the terms explain trips along fixed routes: Student's t on the error of each log duration, and a normal prior on each
/// term. It numbers afresh the terms and the passages (an edge in a period) that the routes use, so that unused streets cost nothing.
/// </summary>
internal sealed class DurationLoss
{
    /// <summary>The scale of the errors, and their degrees of freedom.</summary>
    private const double Noise = 0.2, Freedom = 4;
    private const int Steps = 30;

    private readonly TimeTerms _terms;
    private readonly Dictionary<int, int> _unknownOfTerm = [];
    private readonly List<int> _termOfUnknown = [], _unknownsOfPassages = [];
    private readonly List<double> _precisions = [], _priorSeconds = [];
    private readonly List<(int Slot, double LogSeconds, int[] Passages)> _trips = [];
    private readonly int[] _passageOf;
    private double[] _seconds = [], _pulls = [];

    public DurationLoss(TimeTerms terms)
    {
        (_terms, _passageOf) = (terms, new int[terms.Edges * terms.Periods.Count]);
        Array.Fill(_passageOf, -1);
        foreach (var term in TimeTerms.Common)
        {
            UnknownOf(term);
        }
    }

    public void Add(int slot, double seconds, List<int> route)
    {
        var (period, passages) = (_terms.Periods.PeriodOf(slot), new int[route.Count]);
        for (var step = 0; step < passages.Length; step++)
        {
            passages[step] = PassageOf(route[step], period);
        }

        _trips.Add((slot, Math.Log(seconds), passages));
    }

    /// <summary>Replaces the values of all terms by better ones. A term that no route touches goes back to zero.</summary>
    public void Minimise(double[] values, CancellationToken cancellation)
    {
        double[] point = [.. _termOfUnknown.Select(term => values[term])];
        (_seconds, _pulls) = (new double[_priorSeconds.Count], new double[_priorSeconds.Count]);
        Minimiser.Descend(At, point, Curvature(point), Steps, cancellation);
        Array.Clear(values);
        for (var unknown = 0; unknown < point.Length; unknown++)
        {
            values[_termOfUnknown[unknown]] = point[unknown];
        }
    }

    private double At(double[] point, double[] gradient)
    {
        var loss = 0.0;
        for (var unknown = 0; unknown < point.Length; unknown++)
        {
            gradient[unknown] = _precisions[unknown] * point[unknown];
            loss += gradient[unknown] * point[unknown] / 2;
        }

        TimePassages(point);
        var (constant, factors, slotPulls) = (TimeTerms.ConstantSeconds(point[TimeTerms.Constant]), TimeTerms.Factors(point), new double[Periods.Slots]);
        Array.Clear(_pulls);
        foreach (var (slot, logSeconds, passages) in _trips)
        {
            var driving = factors[slot] * SecondsAlong(passages);
            var error = Math.Log(constant + driving) - logSeconds;
            var width = (Freedom * Noise * Noise) + (error * error);
            loss += (Freedom + 1) / 2 * Math.Log(width);

            // The loss's derivative by the predicted seconds.
            var pull = (Freedom + 1) * error / (width * (constant + driving));
            gradient[TimeTerms.Constant] += pull * TimeTerms.ConstantSlope(constant);
            slotPulls[slot] += pull * driving;
            Spread(_pulls, passages, pull * factors[slot]);
        }

        for (var slot = 0; slot < Periods.Slots; slot++)
        {
            Spread(gradient, TimeTerms.OfSlot(slot), slotPulls[slot]);
        }

        for (var passage = 0; passage < _pulls.Length; passage++)
        {
            Spread(gradient, UnknownsOf(passage), _pulls[passage] * _seconds[passage]);
        }

        return loss;
    }

    /// <summary>A bound on the Hessian's diagonal: each trip bends a term by at most the share of its time that the term scales.</summary>
    private double[] Curvature(double[] point)
    {
        const double Precision = 1 / (Noise * Noise);
        TimePassages(point);
        var (constant, factors) = (TimeTerms.ConstantSeconds(point[TimeTerms.Constant]), TimeTerms.Factors(point));
        double[] curvature = [.. _precisions], shares = new double[_seconds.Length];
        foreach (var (slot, _, passages) in _trips)
        {
            var seconds = constant + (factors[slot] * SecondsAlong(passages));
            curvature[TimeTerms.Constant] += Precision * Math.Pow(TimeTerms.ConstantSlope(constant) / seconds, 2);
            Spread(curvature, TimeTerms.OfSlot(slot), Precision);
            Spread(shares, passages, factors[slot] / seconds);
        }

        for (var passage = 0; passage < shares.Length; passage++)
        {
            Spread(curvature, UnknownsOf(passage), Precision * shares[passage] * _seconds[passage]);
        }

        return curvature;
    }

    private static void Spread(double[] sums, ReadOnlySpan<int> indexes, double amount)
    {
        foreach (var index in indexes)
        {
            sums[index] += amount;
        }
    }

    private void TimePassages(double[] point)
    {
        for (var passage = 0; passage < _seconds.Length; passage++)
        {
            var log = 0.0;
            foreach (var unknown in UnknownsOf(passage))
            {
                log += point[unknown];
            }

            _seconds[passage] = _priorSeconds[passage] * Math.Exp(log);
        }
    }

    private double SecondsAlong(int[] passages)
    {
        var (sum, seconds) = (0.0, _seconds);
        foreach (var passage in passages)
        {
            sum += seconds[passage];
        }

        return sum;
    }

    private ReadOnlySpan<int> UnknownsOf(int passage) => CollectionsMarshal.AsSpan(_unknownsOfPassages).Slice(passage * _terms.PerEdge, _terms.PerEdge);

    private int PassageOf(int edge, int period)
    {
        ref var passage = ref _passageOf[(edge * _terms.Periods.Count) + period];
        if (passage < 0)
        {
            passage = _priorSeconds.Count;
            _priorSeconds.Add(_terms.PriorSeconds(edge));
            for (var which = 0; which < _terms.PerEdge; which++)
            {
                _unknownsOfPassages.Add(UnknownOf(_terms.Of(edge, period, which)));
            }
        }

        return passage;
    }

    private int UnknownOf(int term)
    {
        if (_unknownOfTerm.TryAdd(term, _termOfUnknown.Count))
        {
            _termOfUnknown.Add(term);
            _precisions.Add(Math.Pow(_terms.SpreadOf(term), -2));
        }

        return _unknownOfTerm[term];
    }
}
