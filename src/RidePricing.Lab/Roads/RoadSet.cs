using RidePricing.Lab.DataSets;
using RidePricing.Trips.Roads;

namespace RidePricing.Lab.Roads;

/// <summary>A road network, or the import that is to make one, at one moment. Its import never waits for an answer.</summary>
internal sealed record RoadSet(string Id, string Name, DataSetState State, DateTime CreatedUtc, IReadOnlyList<string> Files, string? Crs)
    : ImportStatus(Id, Name, State, CreatedUtc)
{
    public string? Hash { get; init; }

    public string Credit { get; init; } = "";

    public RoadReport? Report { get; init; }
}
