namespace RidePricing.Cities.Fitting;

/// <summary>A positive value as constant + a·x + b·y, with nothing negative, fitted so that relative errors are small and outliers count little.</summary>
internal readonly record struct RobustPlane(double Constant, double PerX, double PerY)
{
    private const int Rounds = 15, Sweeps = 400, Terms = 3;

    /// <summary>The relative error beyond which a point's pull stops growing.</summary>
    private const double UsualError = 0.05;

    /// <param name="points">At least one.</param>
    /// <param name="leastConstantShare">The least that the constant may be, as a share of the median value.</param>
    public static RobustPlane Fit((double X, double Y, double Value)[] points, double leastConstantShare = 0)
    {
        var median = Sample.Median(points.Select(point => point.Value));
        var plane = new RobustPlane(median, 0, 0);
        for (var round = 0; round < Rounds; round++)
        {
            plane = plane.Refit(points, leastConstantShare * median);
        }

        return plane;
    }

    /// <summary>One round of reweighted least squares, solved a coefficient at a time so that each keeps to its bound.</summary>
    private RobustPlane Refit((double X, double Y, double Value)[] points, double leastConstant)
    {
        var (products, targets) = (new double[Terms, Terms], new double[Terms]);
        foreach (var (x, y, value) in points)
        {
            var fitted = Constant + (PerX * x) + (PerY * y);
            var size = Math.Max(fitted, value / 2);
            var weight = 1 / (size * Math.Max(UsualError * size, Math.Abs(value - fitted)));
            ReadOnlySpan<double> terms = [1, x, y];
            for (var row = 0; row < Terms; row++)
            {
                targets[row] += weight * terms[row] * value;
                for (var column = 0; column < Terms; column++)
                {
                    products[row, column] += weight * terms[row] * terms[column];
                }
            }
        }

        double[] found = [Constant, PerX, PerY], least = [leastConstant, 0, 0];
        for (var step = 0; step < Sweeps * Terms; step++)
        {
            var term = step % Terms;
            var shortfall = targets[term] - (products[term, 0] * found[0]) - (products[term, 1] * found[1]) - (products[term, 2] * found[2]);
            found[term] = products[term, term] > 0 ? Math.Max(least[term], found[term] + (shortfall / products[term, term])) : 0;
        }

        return new(found[0], found[1], found[2]);
    }
}
