namespace RidePricing.Core.Statistics;

/// <summary>An estimate to the digits that its interval supports: two of the margin, and no more than four of the mean's own.</summary>
internal readonly struct EstimateText(Estimate estimate)
{
    private const double Smallest = 1e-4, Largest = 1e12;

    public string Mean => Of(estimate.Mean);

    public string Low => Of(estimate.Low);

    public string High => Of(estimate.High);

    private double Margin => (estimate.High - estimate.Low) / 2;

    public override string ToString() => estimate.HasInterval && Margin > 0 ? $"{Mean} ± {Of(Margin)}" : Mean;

    private static int Magnitude(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    private string Of(double value)
    {
        if (Margin is not (> Smallest and < Largest) || Math.Abs(estimate.Mean) >= Largest)
        {
            return Wording.Number(value);
        }

        // The margin keeps one digit even where the mean has had its four.
        var ofMean = 3 - Magnitude(Math.Max(Math.Abs(estimate.Mean), Margin));
        var decimals = Math.Clamp(ofMean, -Magnitude(Margin), 1 - Magnitude(Margin));
        var step = Math.Pow(10, -decimals);
        var rounded = Math.Round(value / step, MidpointRounding.AwayFromZero) * step;
        return (rounded == 0 ? 0 : rounded).ToString($"N{Math.Max(0, decimals)}");
    }
}
