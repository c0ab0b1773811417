namespace RidePricing.Learning;

/// <summary>The mean and spread of all values so far, by Welford's method.</summary>
internal struct RunningMoments
{
    private double _count, _squares;

    public double Mean { readonly get; private set; }

    /// <summary>The standard deviation, or 1 while there is none, so that it is always safe to divide by.</summary>
    public readonly double Scale => _squares > 0 ? Math.Sqrt(_squares / _count) : 1;

    public static RunningMoments Of(IEnumerable<double> values)
    {
        var moments = default(RunningMoments);
        foreach (var value in values)
        {
            moments.Add(value);
        }

        return moments;
    }

    public void Add(double value)
    {
        var gap = value - Mean;
        Mean += gap / ++_count;
        _squares += gap * (value - Mean);
    }
}
