using System.Runtime.InteropServices;

namespace RidePricing.Core.Contracts;

/// <summary>A quantity over time. A gap is NaN.</summary>
public sealed record Series(string Name, double[] X, double[] Y);

/// <summary>Collects what episodes report and averages it. An undefined value (NaN) is left out of its mean.</summary>
public sealed class Recorder(bool wantsSeries = true)
{
    private readonly Dictionary<string, Mean> _metrics = [];
    private readonly Dictionary<string, SeriesRecorder> _series = [];

    /// <summary>False in training, where series would be thrown away.</summary>
    public bool WantsSeries { get; } = wantsSeries;

    /// <summary>True until an evaluation episode has left its map: one episode's map stands for the run.</summary>
    public bool WantsMap => WantsSeries && Map is null;

    public MapFrames? Map { get; set; }

    /// <summary>Records one episode's value of a metric.</summary>
    public void Add(string metric, double value) => CollectionsMarshal.GetValueRefOrAddDefault(_metrics, metric, out _).Add(value, 1);

    /// <summary>The series of this name, whose point i lies at <paramref name="firstX"/> + i · <paramref name="stepX"/>.</summary>
    public SeriesRecorder Series(string name, int length, double firstX = 1, double stepX = 1) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_series, name, out _) ??= new SeriesRecorder(length, firstX, stepX);

    public IReadOnlyDictionary<string, double> Metrics() => _metrics.ToDictionary(metric => metric.Key, metric => metric.Value.Value);

    public IReadOnlyList<Series> AllSeries() => [.. _series.Select(series => series.Value.Finish(series.Key))];
}

/// <summary>Averages each point of one series over the episodes.</summary>
public sealed class SeriesRecorder(int length, double firstX, double stepX)
{
    private readonly Mean[] _points = new Mean[length];

    /// <summary>Adds a value to a point. Weights make the point a pooled ratio rather than a mean of ratios.</summary>
    public void Add(int index, double value, double weight = 1) => _points[index].Add(value, weight);

    internal Series Finish(string name) =>
        new(name, [.. Enumerable.Range(0, _points.Length).Select(i => firstX + (i * stepX))], [.. _points.Select(point => point.Value)]);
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
