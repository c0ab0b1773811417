using RidePricing.App.Portal.Charts;
using RidePricing.Core.Control;
using RidePricing.Core.Formulas;

namespace RidePricing.App.Portal.Algorithms;

/// <summary>A rule's control against one of its signals.</summary>
internal static class RuleCurve
{
    private const int Steps = 100;

    /// <summary>The rule as the market would apply it, and as it is written where the two differ.</summary>
    /// <param name="rule">The formula.</param>
    /// <param name="values">One for each of its names.</param>
    /// <param name="signal">The index of the one that varies.</param>
    /// <param name="span">Its first and last value.</param>
    /// <param name="range">Null while the control's limits are unknown.</param>
    public static IReadOnlyList<Trace> Traces(Formula rule, IEnumerable<double> values, int signal, (double From, double To) span, ControlRange? range)
    {
        double[] given = [.. values];
        ChartPoint[] written = [.. Enumerable.Range(0, Steps + 1).Select(step => At(double.Lerp(span.From, span.To, (double)step / Steps)))];
        var applied = range is { } limits
            ? [.. written.Select(point => point with { Y = double.IsFinite(point.Y) ? Math.Clamp(point.Y, limits.Min, limits.Max) : limits.Neutral })]
            : written;
        Trace main = new("Your rule", TraceKind.Line, new(0), applied);
        return applied.SequenceEqual(written) ? [main] : [main, new("Before clipping", TraceKind.Line, new(4, 1), written)];

        ChartPoint At(double x)
        {
            given[signal] = x;
            return new(x, rule.Evaluate(given));
        }
    }
}
