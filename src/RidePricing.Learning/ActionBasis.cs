using System.Numerics.Tensors;

namespace RidePricing.Learning;

/// <summary>How a network's outputs become the values of ordered actions.</summary>
internal enum QHead
{
    /// <summary>The outputs weigh a few polynomials, so that trying one action teaches about its neighbours.</summary>
    Smooth,

    /// <summary>A value for the state plus a centred advantage for each action (Wang et al., 2016).</summary>
    Dueling,

    /// <summary>One output per action.</summary>
    Plain,
}

/// <summary>The fixed linear map of a <see cref="QHead"/>: Q = outputs × basis.</summary>
internal sealed class ActionBasis
{
    private readonly float[] _byOutput, _byAction, _zeros;

    /// <param name="head">The kind of map.</param>
    /// <param name="positions">Where each action lies on the scale along which its value is smooth, in rising order.</param>
    /// <param name="terms">How many polynomials a smooth head has; never more than there are actions.</param>
    public ActionBasis(QHead head, IReadOnlyList<double> positions, int terms)
    {
        Actions = positions.Count;
        var identity = Enumerable.Range(0, Actions).Select(output => Curve(action => action == output ? 1 : 0));
        double[][] curves = head switch
        {
            QHead.Smooth => Polynomials(positions, Math.Min(terms, Actions)),
            QHead.Dueling => [Curve(_ => 1), .. identity.Select(unit => Curve(action => unit[action] - (1.0 / Actions)))],
            _ => [.. identity],
        };
        Outputs = curves.Length;
        _byOutput = [.. curves.SelectMany(curve => curve).Select(value => (float)value)];
        _byAction = [.. Enumerable.Range(0, Actions).SelectMany(action => curves.Select(curve => (float)curve[action]))];
        _zeros = new float[Actions];
    }

    public int Actions { get; }

    public int Outputs { get; }

    /// <summary>How much each output adds to this action's value, which is also that value's gradient.</summary>
    public ReadOnlySpan<float> Of(int action) => _byAction.AsSpan(action * Outputs, Outputs);

    public float Value(ReadOnlySpan<float> outputs, int action) => TensorPrimitives.Dot(outputs, Of(action));

    /// <summary>The action of the highest value, and that value.</summary>
    public (int Action, float Value) Best(ReadOnlySpan<float> outputs)
    {
        Span<float> values = stackalloc float[Actions];
        DenseRow.Apply(outputs, _byOutput, _zeros, values);
        var best = TensorPrimitives.Max<float>(values);
        return (values.IndexOf(best), best);
    }

    private double[] Curve(Func<int, double> valueOf) => [.. Enumerable.Range(0, Actions).Select(valueOf)];

    /// <summary>Polynomials of rising degree, orthogonal over the actions and each with a mean square of 1.</summary>
    private double[][] Polynomials(IReadOnlyList<double> positions, int terms)
    {
        List<double[]> curves = [Curve(_ => 1)];
        var middle = positions.Average();
        while (curves.Count < terms)
        {
            var next = Curve(action => (positions[action] - middle) * curves[^1][action]);
            foreach (var lower in curves)
            {
                TensorPrimitives.MultiplyAdd<double>(lower, -TensorPrimitives.Dot<double>(next, lower) / Actions, next, next);
            }

            TensorPrimitives.Multiply(next, Math.Sqrt(Actions) / TensorPrimitives.Norm<double>(next), next);
            curves.Add(next);
        }

        return [.. curves];
    }
}
