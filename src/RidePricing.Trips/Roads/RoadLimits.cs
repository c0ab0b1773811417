using RidePricing.Core;

namespace RidePricing.Trips.Roads;

/// <summary>The limits that docs/roads.md states.</summary>
internal static class RoadLimits
{
    public const int Files = 100;

    /// <summary>Of all the files of one network together.</summary>
    public const long FileBytes = 1L << 30;
    public const long UnpackedBytes = 8L << 30;

    /// <summary>Junctions and dead ends, before the parts that are cut off are dropped.</summary>
    public const int Nodes = 300_000;
    public const int Edges = 1_000_000;

    /// <summary>The points that give the streets their shape.</summary>
    public const int Points = 10_000_000;
    public const int IdLength = 100;
    public const int XmlElementBytes = 16 << 20;

    public static InputException Passed(int limit, string what, string source) =>
        new($"The network passes the limit of {limit:N0} {what}. Cut the map down to the city first.", source);
}
