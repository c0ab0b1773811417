using RidePricing.Core.Statistics;

namespace RidePricing.App.Portal.Results;

/// <summary>One scale for a row of estimates. <see cref="Of"/> takes in zero, so that the lengths of bars can be compared.</summary>
internal readonly record struct IntervalScale(double Least, double Most)
{
    public static IntervalScale Of(IEnumerable<Estimate> estimates)
    {
        double[] values = [0, .. estimates.SelectMany(estimate => new[] { estimate.Mean, estimate.Low, estimate.High }).Where(double.IsFinite)];
        return new(values.Min(), values.Max());
    }

    /// <summary>For points, which need no zero.</summary>
    public static IntervalScale Around(IEnumerable<double> values) => values.Where(double.IsFinite).ToList() is { Count: > 0 } finite ? new(finite.Min(), finite.Max()) : default;

    /// <summary>The CSS that puts an element at a value.</summary>
    public string At(double value) => $"left:{Percent(value):0.##}%";

    /// <summary>The CSS that lays an element over the stretch between two values.</summary>
    public string Span(double from, double to) => $"left:{Percent(Math.Min(from, to)):0.##}%;right:{100 - Percent(Math.Max(from, to)):0.##}%";

    public double Percent(double value) => Most > Least ? 100 * (value - Least) / (Most - Least) : 0;
}
