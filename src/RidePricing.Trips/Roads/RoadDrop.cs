using RidePricing.Core;

namespace RidePricing.Trips.Roads;

/// <summary>Why a part of a road file is not in the network. Reports hold these names.</summary>
internal enum RoadDrop
{
    NotForCars,
    NoAccess,
    Reversible,
    MissingNodes,
    Duplicate,
    DisconnectedNodes,
    DisconnectedEdges,
}

internal static class RoadDrops
{
    /// <summary>Words that follow the count of a reason in a report.</summary>
    public static string Explain(string reason) => Enum.GetValues<RoadDrop>().Cast<RoadDrop?>().FirstOrDefault(drop => Wording.Kebab(drop!) == reason) switch
    {
        RoadDrop.NotForCars => "paths, tracks, service roads and other ways that are no streets for cars",
        RoadDrop.NoAccess => "streets that are private or closed to cars",
        RoadDrop.Reversible => "streets whose direction changes during the day",
        RoadDrop.MissingNodes => "streets that run off the map; what lies on it is kept",
        RoadDrop.Duplicate => "streets that an earlier file gave too",
        RoadDrop.DisconnectedNodes => "nodes that a car cannot both reach and leave",
        RoadDrop.DisconnectedEdges => "edges at those nodes",
        _ => reason,
    };
}
