using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;

namespace RidePricing.Experiments.Comparisons;

/// <summary>A difference in the unit and to the digits in which a sentence gives it.</summary>
internal sealed class SpokenChange
{
    private readonly string _digits;
    private readonly string _currency;

    public SpokenChange(Metric metric, Difference difference)
    {
        // A percentage of a percentage misleads, and one of a baseline that may be zero means nothing.
        (var size, Unit) = metric.Unit == Metric.Share ? (difference.Absolute.Times(100), " percentage points")
            : double.IsFinite(difference.Relative.Mean) ? (difference.Relative.Times(100), "\u00a0%")
            : (difference.Absolute, metric.UnitAfterAmount);
        _currency = double.IsFinite(difference.Relative.Mean) ? "" : metric.Currency;
        (Mean, Low, High) = (size.Mean, size.Low, size.High);

        // Enough decimals that neither the size nor the interval's width rounds to nothing.
        var finest = new[] { Math.Abs(Mean) / 10, (High - Low) / 2 }.Where(step => step > 1e-5).DefaultIfEmpty(1).Min();
        _digits = "#,0." + new string('0', Math.Clamp(-(int)Math.Floor(Math.Log10(finest)), 0, 5));
    }

    public double Mean { get; }

    public double Low { get; }

    public double High { get; }

    /// <summary>With the space that goes before it.</summary>
    public string Unit { get; }

    public string Plain(double value) => CurrencySign.Put(_currency, value.ToString($"{_digits};-{_digits};0"));

    public string Signed(double value) => CurrencySign.Put(_currency, value.ToString($"+{_digits};-{_digits};0"));
}
