using static RidePricing.Experiments.Comparisons.ComparisonDocument;

namespace RidePricing.Experiments.Results;

/// <summary>A <see cref="WhoGains"/> in the results document. Cells are named by their place in it, from 0.</summary>
internal sealed record GainsEntry(int Cell, int Baseline, IReadOnlyList<GainsEntry.PlaceEntry> Places)
{
    /// <summary>Null for a market that does not split its welfare.</summary>
    public static IReadOnlyList<GainsEntry>? Of(ExperimentResults results)
    {
        var places = results.Cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        return results.Market.Splits.Count == 0 ? null
            : [.. results.Gains.Select(gains => new GainsEntry(places[gains.Cell], places[gains.Baseline], [.. gains.Places.Select(Entry)]))];
    }

    private static PlaceEntry Entry(PlaceGains gains) =>
        new(gains.Place, Entry(gains.Riders), Entry(gains.Drivers), Entry(gains.Platforms), Entry(gains.Public), Entry(gains.Total));

    private static SideEntry Entry(Gain gain) => new(Interval.Of(gain.Money), Interval.Of(gain.OfFares));

    internal sealed record PlaceEntry(string Place, SideEntry Riders, SideEntry Drivers, SideEntry Platforms, SideEntry Public, SideEntry Total);

    internal sealed record SideEntry(Interval Money, Interval ShareOfFares);
}
