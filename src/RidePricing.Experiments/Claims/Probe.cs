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
}

/// <summary>Which cells a claim speaks of, and which number it reads from each.</summary>
internal sealed record Probe(MapNode Where, ProbeKind Kind = ProbeKind.Metric, string? Name = null, NumberRange? At = null)
{
    public List<CellResults> Select(IEnumerable<CellResults> cells) => [.. cells.Where(cell => Where.Entries.All(wanted => Matches(cell, wanted)))];

    /// <summary>One value per seed. A series is averaged over the stretch <see cref="At"/>.</summary>
    public Sample Read(CellResults cell) => Kind switch
    {
        ProbeKind.Series => new([.. cell.SeriesPerSeed(Name!).Select(MeanOverStretch)]),
        ProbeKind.Curve => new([.. cell.CurvePerSeed(Name!).Zip(cell.Trials, (curve, finished) => finished is null ? double.NaN : MeanOverStretch(curve))]),
        _ => cell.SampleOf(Name!),
    };

    private double MeanOverStretch(Series? series) =>
        series is null ? double.NaN : Estimate.Of(series.Y.Where((_, i) => At is null || (series.X[i] >= At.Min && series.X[i] <= At.Max))).Mean;

    private static bool Matches(CellResults cell, MapEntry wanted) => wanted.Key == "policy"
        ? cell.Policy == (wanted.Value as ScalarNode)?.Text
        : string.Equals((new MapNode(cell.Varied)[wanted.Key] ?? cell.Resolved(wanted.Key))?.Display(), wanted.Value.Display(), StringComparison.OrdinalIgnoreCase);
}
