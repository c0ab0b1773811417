namespace RidePricing.Cities.Fitting;

/// <summary>Limited-memory BFGS (Nocedal) with a backtracking line search.</summary>
internal static class Minimiser
{
    private const int Memory = 6, MostHalvings = 20;
    private const double EnoughDescent = 1e-4;

    /// <summary>Moves a point downhill, in place.</summary>
    /// <param name="loss">Gives the loss at its first argument, and writes the gradient into its second.</param>
    /// <param name="point">Where to begin.</param>
    /// <param name="curvature">About the Hessian's diagonal, which puts all coordinates on one scale.</param>
    /// <param name="steps">The most to take.</param>
    /// <param name="cancellation">Checked at each step.</param>
    public static void Descend(Func<double[], double[], double> loss, double[] point, double[] curvature, int steps, CancellationToken cancellation)
    {
        double[] gradient = new double[point.Length], direction = new double[point.Length];
        List<Step> history = [];
        var (value, next) = (loss(point, gradient), new Step(point.Length));
        for (var taken = 0; taken < steps; taken++)
        {
            cancellation.ThrowIfCancellationRequested();
            Aim(direction, gradient, curvature, history);
            var (slope, lowered) = (Dot(direction, gradient), double.NaN);
            for (var halvings = 0; !(lowered < value + Math.ScaleB(EnoughDescent * slope, 1 - halvings)); halvings++)
            {
                if (halvings == MostHalvings)
                {
                    return;
                }

                point.CopyTo(next.Move, 0);
                Add(next.Move, Math.ScaleB(1, -halvings), direction);
                lowered = loss(next.Move, next.Turn);
            }

            value = lowered;
            Advance(point, next.Move);
            Advance(gradient, next.Turn);
            next.Product = Dot(next.Move, next.Turn);

            // A robust loss is not convex, and a step across a hump says nothing about the valley.
            if (next.Product > 0)
            {
                history.Add(next);
                next = history.Count > Memory ? history[0] : new(point.Length);
                history.Remove(next);
            }
        }
    }

    /// <summary>The two-loop recursion.</summary>
    private static void Aim(double[] direction, double[] gradient, double[] curvature, List<Step> history)
    {
        Array.Clear(direction);
        Add(direction, -1, gradient);
        var shares = new double[history.Count];
        for (var age = history.Count - 1; age >= 0; age--)
        {
            shares[age] = Dot(history[age].Move, direction) / history[age].Product;
            Add(direction, -shares[age], history[age].Turn);
        }

        var spread = 0.0;
        for (var index = 0; history.Count > 0 && index < direction.Length; index++)
        {
            spread += history[^1].Turn[index] * history[^1].Turn[index] / curvature[index];
        }

        var scale = history.Count > 0 ? history[^1].Product / spread : 0.1;
        for (var index = 0; index < direction.Length; index++)
        {
            direction[index] *= scale / curvature[index];
        }

        for (var age = 0; age < history.Count; age++)
        {
            Add(direction, shares[age] - (Dot(history[age].Turn, direction) / history[age].Product), history[age].Move);
        }
    }

    /// <summary>Takes the new values, and leaves the change in their place.</summary>
    private static void Advance(double[] values, double[] next)
    {
        for (var index = 0; index < values.Length; index++)
        {
            (values[index], next[index]) = (next[index], next[index] - values[index]);
        }
    }

    private static void Add(double[] sum, double times, double[] other)
    {
        for (var index = 0; index < sum.Length; index++)
        {
            sum[index] += times * other[index];
        }
    }

    /// <summary>Summed in order, so that the width of a processor's vectors cannot change a result.</summary>
    private static double Dot(double[] one, double[] other)
    {
        var sum = 0.0;
        for (var index = 0; index < one.Length; index++)
        {
            sum += one[index] * other[index];
        }

        return sum;
    }

    /// <summary>How the point moved, how the gradient turned, and the product of the two.</summary>
    private sealed class Step(int size)
    {
        public double[] Move { get; } = new double[size];

        public double[] Turn { get; } = new double[size];

        public double Product { get; set; }
    }
}
