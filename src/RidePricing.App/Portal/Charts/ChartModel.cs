namespace RidePricing.App.Portal.Charts;

/// <summary>What a chart shows, in terms that belong to no market and no drawing library.</summary>
/// <param name="Title">The chart's heading.</param>
/// <param name="XTitle">The horizontal axis, with its unit.</param>
/// <param name="YTitle">The vertical axis, with its unit.</param>
/// <param name="Traces">What is drawn.</param>
public sealed record ChartModel(string Title, string XTitle, string YTitle, IReadOnlyList<Trace> Traces)
{
    /// <summary>A line under the heading that says what the quantity means.</summary>
    public string? Caption { get; init; }

    /// <summary>The names of the groups in a bar chart. Point i of each trace belongs to group i.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];

    /// <summary>Whether the bars of a group stand on each other, as parts of a whole. They then have no whiskers.</summary>
    public bool IsStacked { get; init; }

    public bool HasBars => Traces.Any(trace => trace.Kind == TraceKind.Bars);

    public bool IsEmpty => !Traces.Any(trace => trace.Points.Any(point => point.IsDefined));
}

/// <summary>How a trace is drawn. The intervals of a line and of banded points make a band; those of the others make whiskers.</summary>
public enum TraceKind
{
    Line,
    Points,
    JoinedPoints,
    Bars,
    BandedPoints,
}

/// <summary>One named run of values.</summary>
public sealed record Trace(string Label, TraceKind Kind, TraceStyle Style, IReadOnlyList<ChartPoint> Points);

/// <summary>A value with its interval. A value that is not finite is a gap, and such bounds mean no interval.</summary>
public readonly record struct ChartPoint(double X, double Y, double Low = double.NaN, double High = double.NaN)
{
    /// <summary>The start of the interval of X, where that too is measured.</summary>
    public double? XLow { get; init; }

    public double? XHigh { get; init; }

    /// <summary>What the point stands for, where its X does not say.</summary>
    public string? Name { get; init; }

    public bool IsDefined => double.IsFinite(X) && double.IsFinite(Y);

    public bool HasInterval => IsDefined && double.IsFinite(Low) && double.IsFinite(High);
}
