using System.Runtime.InteropServices;

namespace RidePricing.Core.Contracts;

/// <summary>A quantity over time. A gap is NaN.</summary>
internal sealed record Series(string Name, double[] X, double[] Y);

/// <summary>Where the points of a series lie: point i at <paramref name="FirstX"/> + i · <paramref name="StepX"/>.</summary>
internal readonly record struct SeriesPoints(int Count, double FirstX = 1, double StepX = 1);

/// <summary>Collects what episodes report and averages it. An undefined value (NaN) is left out of its mean.</summary>
internal sealed class Recorder(bool wantsSeries = true)
{
    private readonly Dictionary<string, Mean> _metrics = [];
    private readonly Dictionary<string, SeriesRecorder> _series = [];
    private readonly List<RunWarning> _warnings = [];
    private readonly OrderedDictionary<HeldOutDay, Recorder> _days = [];
    private Recorder? _day;

    /// <summary>False in training, where series would be thrown away.</summary>
    public bool WantsSeries { get; } = wantsSeries;

    /// <summary>True until an evaluation episode has left its map: one episode's map stands for the run.</summary>
    public bool WantsMap => WantsSeries && Map is null;

    public MapFrames? Map { get; set; }

    /// <summary>The values that training gave the policy's parameters.</summary>
    public IReadOnlyList<FittedValue> Fitted { get; set; } = [];

    /// <summary>What the evaluation rests on; null until a market says.</summary>
    public IReadOnlyList<BasisItem>? Basis { get; set; }

    public IReadOnlyList<RunWarning> Warnings => _warnings;

    /// <summary>Raises a <see cref="RunWarning"/>, in training or in evaluation. A repeat is dropped.</summary>
    public void Warn(string code, string text)
    {
        if (!_warnings.Contains(new(code, text)))
        {
            _warnings.Add(new(code, text));
        }
    }

    /// <summary>When given, a market that can do so adds each counted ride.</summary>
    public List<RideRow>? Rides { get; init; }

    /// <summary>Keeps the metrics that follow for this day as well, so that intervals can cover the variation between days.</summary>
    public void BeginDay(HeldOutDay day)
    {
        _days.TryAdd(day, new(wantsSeries: false));
        _day = _days[day];
    }

    /// <summary>Records one episode's value of a metric.</summary>
    public void Add(string metric, double value)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(_metrics, metric, out _).Add(value, 1);
        _day?.Add(metric, value);
    }

    /// <summary>Records one episode's values of several metrics.</summary>
    public void Add(params ReadOnlySpan<(Metric Metric, double Value)> totals)
    {
        foreach (var (metric, value) in totals)
        {
            Add(metric.Name, value);
        }
    }

    /// <summary>Adds a value to a point of a series, if series are wanted.</summary>
    public void Plot(Metric series, SeriesPoints points, int index, double value, double weight = 1)
    {
        if (WantsSeries)
        {
            Series(series.Name, points).Add(index, value, weight);
        }
    }

    /// <summary>The series of this name, for a loop that should not look it up at every point.</summary>
    public SeriesRecorder Series(string name, SeriesPoints points) => CollectionsMarshal.GetValueRefOrAddDefault(_series, name, out _) ??= new SeriesRecorder(points);

    public IReadOnlyDictionary<string, double> Metrics() => _metrics.ToDictionary(metric => metric.Key, metric => metric.Value.Value);

    public IReadOnlyList<DayResult> Days() => [.. _days.Select(day => new DayResult(day.Key, day.Value.Metrics()))];

    public IReadOnlyList<Series> AllSeries() => [.. _series.Select(series => series.Value.Finish(series.Key))];
}

/// <summary>Averages each point of one series over the episodes.</summary>
internal sealed class SeriesRecorder(SeriesPoints points)
{
    private readonly Mean[] _points = new Mean[points.Count];

    /// <summary>Adds a value to a point. Weights make the point a pooled ratio rather than a mean of ratios.</summary>
    public void Add(int index, double value, double weight = 1) => _points[index].Add(value, weight);

    public Series Finish(string name) =>
        new(name, [.. Enumerable.Range(0, _points.Length).Select(i => points.FirstX + (i * points.StepX))], [.. _points.Select(point => point.Value)]);
}

/// <summary>A running weighted mean; NaN while it is empty.</summary>
internal struct Mean
{
    private double _sum, _weight;

    public readonly double Value => _sum / _weight;

    public void Add(double value, double weight = 1)
    {
        if (!double.IsNaN(value))
        {
            _sum += value * weight;
            _weight += weight;
        }
    }
}
