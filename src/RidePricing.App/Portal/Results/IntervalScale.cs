using RidePricing.Core.Statistics;

namespace RidePricing.App.Portal.Results;

/// <summary>One scale for a row of estimates. It always takes in zero, so that the lengths of bars can be compared.</summary>
internal readonly record struct IntervalScale(double Least, double Most)
{
    public static IntervalScale Of(IEnumerable<Estimate> estimates)
    {
        double[] values = [0, .. estimates.SelectMany(estimate => new[] { estimate.Mean, estimate.Low, estimate.High }).Where(double.IsFinite)];
        return new(values.Min(), values.Max());
    }

    /// <summary>The CSS that lays an element over the stretch between two values.</summary>
    public string Span(double from, double to) => $"left:{Percent(Math.Min(from, to)):0.##}%;right:{100 - Percent(Math.Max(from, to)):0.##}%";

    private double Percent(double value) => Most > Least ? 100 * (value - Least) / (Most - Least) : 0;
}
