namespace RidePricing.App.Portal.Export;

/// <summary>An axis with round ticks, and where its values fall in the image.</summary>
internal sealed class SvgScale
{
    /// <summary>Far beyond any result, and small enough that no range overflows.</summary>
    private const double Largest = 1e300;

    private readonly double _min, _max, _step, _fromPixel, _toPixel;

    /// <param name="values">What must fit. Those that are not finite are passed over.</param>
    /// <param name="fromPixel">Where the lowest value falls.</param>
    /// <param name="toPixel">Where the highest falls.</param>
    /// <param name="endsOnTicks">Whether to widen the range to the next ticks.</param>
    public SvgScale(IEnumerable<double> values, double fromPixel, double toPixel, bool endsOnTicks = true)
    {
        (_fromPixel, _toPixel) = (fromPixel, toPixel);
        double[] finite = [.. values.Where(double.IsFinite).Select(value => Math.Clamp(value, -Largest, Largest)).DefaultIfEmpty()];
        (_min, _max) = (finite.Min(), finite.Max());
        if (_max - _min <= Math.Max(1e-12, Math.Abs(_max) * 1e-6))
        {
            var margin = Math.Abs(_max) < 1e-9 ? 1 : Math.Abs(_max) / 10;
            (_min, _max) = (_min - margin, _max + margin);
        }

        var rough = (_max - _min) / 6;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        _step = power * (rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        if (endsOnTicks)
        {
            (_min, _max) = (Math.Floor(_min / _step) * _step, Math.Ceiling(_max / _step) * _step);
        }
    }

    public IEnumerable<(double Pixel, string Text)> Ticks
    {
        get
        {
            var (first, last) = ((int)Math.Ceiling((_min / _step) - 1e-6), (int)Math.Floor((_max / _step) + 1e-6));
            var format = _step is >= 1e8 or < 1e-6 ? "0.######e0" : $"N{Math.Max(0, (int)-Math.Floor(Math.Log10(_step) + 1e-9))}";
            return Enumerable.Range(first, last - first + 1).Select(i => (Pixel(i * _step), i == 0 ? "0" : (i * _step).ToString(format)));
        }
    }

    public double Pixel(double value) => Math.Round(double.Lerp(_fromPixel, _toPixel, (Math.Clamp(value, _min, _max) - _min) / (_max - _min)), 1);
}
