using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Claims;

internal enum ProbeKind
{
    Metric,
    Series,
    Curve,
    Map,
    Time,
}

/// <summary>Which cells a claim speaks of, and which number it reads from each.</summary>
internal sealed record Probe(MapNode Where, ProbeKind Kind = ProbeKind.Metric, string? Name = null, NumberRange? At = null)
{
    /// <summary>The one time that a claim can read.</summary>
    public const string Training = "training";

    /// <summary>The names of the places over which a map is summed; null for all.</summary>
    public IReadOnlyList<string>? Places { get; init; }

    /// <summary>A bound counts only where it is named.</summary>
    public List<CellResults> Select(IEnumerable<CellResults> cells) =>
        [.. cells.Where(cell => (!cell.IsBound || Where["policy"] is not null) && Where.Entries.All(wanted => Matches(cell, wanted)))];

    /// <summary>One value per seed. A series is averaged over the stretch <see cref="At"/>.</summary>
    public Sample Read(CellResults cell) => Kind switch
    {
        ProbeKind.Series => new([.. cell.SeriesPerSeed(Name!).Select(MeanOverStretch)]),
        ProbeKind.Curve => new([.. cell.CurvePerSeed(Name!).Zip(cell.Trials, (curve, finished) => finished is null ? double.NaN : MeanOverStretch(curve))]),
        ProbeKind.Map => new([.. cell.Trials.Select(trial => MeanOverStretch(SumOverPlaces(trial?.Map)))]),
        ProbeKind.Time => new([.. cell.TrainSecondsPerSeed]),
        _ => cell.SampleOf(Name!),
    };

    /// <summary>A layer of the map as a series over its frames, which count from 1. Null when the map lacks the layer or a place.</summary>
    private Series? SumOverPlaces(MapFrames? map)
    {
        if (map?.Layers.FirstOrDefault(layer => layer.Name == Name) is not { } wanted || Places?.Except(map.PlaceNames).Any() == true)
        {
            return null;
        }

        int[] places = [.. Enumerable.Range(0, map.Places.Length).Where(place => Places?.Contains(map.PlaceNames[place]) ?? true)];
        var frames = Enumerable.Range(0, map.Frames.Count);
        double Sum(int frame) => places.Select(place => (double)wanted.Values[(frame * map.Places.Length) + place]).Where(double.IsFinite).Sum();
        return new(wanted.Name, [.. frames.Select(frame => frame + 1.0)], [.. frames.Select(Sum)]);
    }

    private double MeanOverStretch(Series? series) =>
        series is null ? double.NaN : Estimate.Of(series.Y.Where((_, i) => At is null || (series.X[i] >= At.Min && series.X[i] <= At.Max))).Mean;

    private static bool Matches(CellResults cell, MapEntry wanted) => wanted.Key == "policy"
        ? cell.Policy == (wanted.Value as ScalarNode)?.Text
        : string.Equals((new MapNode(cell.Varied)[wanted.Key] ?? cell.Resolved(wanted.Key))?.Display(), wanted.Value.Display(), StringComparison.OrdinalIgnoreCase);
}
