using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace RidePricing.Core.Trips;

/// <summary>What kind of road an edge is, from the fastest to the slowest. Stored networks hold these numbers.</summary>
internal enum RoadClass : byte
{
    Unknown,

    /// <summary>With its ramps. Nobody boards here.</summary>
    Motorway,
    Trunk,
    Primary,
    Secondary,
    Tertiary,
    Local,
}

/// <summary>A junction or a dead end. Stored networks hold this exact layout, so a change needs a new format version.</summary>
/// <param name="Place">Where it is.</param>
/// <param name="IsStopOnly">Routes may start or end here, but not pass through.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct RoadNode(GeoPoint Place, bool IsStopOnly = false);

/// <summary>One direction of a street between two nodes. Stored networks hold this exact layout.</summary>
/// <param name="From">The node that it leaves.</param>
/// <param name="To">The node that it reaches.</param>
/// <param name="Km">Its length.</param>
/// <param name="Seconds">The file's own travel time, or else the time at the speed limit or the usual speed of its class.</param>
/// <param name="Class">Its kind.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct RoadEdge(int From, int To, float Km, float Seconds, RoadClass Class = RoadClass.Unknown);

/// <summary>The drivable streets of a road file, in which every node can be reached from every other.</summary>
internal sealed class RoadNetwork
{
    public RoadNetwork(RoadNode[] nodes, RoadEdge[] edges)
    {
        (Nodes, Edges) = (nodes, edges);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(BitConverter.GetBytes(nodes.Length));
        hash.AppendData(MemoryMarshal.AsBytes(nodes.AsSpan()));
        hash.AppendData(MemoryMarshal.AsBytes(edges.AsSpan()));
        Hash = Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public RoadNode[] Nodes { get; }

    public RoadEdge[] Edges { get; }

    /// <summary>The SHA-256 of the nodes and edges, which is all that a result can depend on.</summary>
    public string Hash { get; }

    /// <summary>Whom a map of these streets must credit; empty when the file does not say.</summary>
    public string Credit { get; init; } = "";

    /// <summary>The points between the ends of curved edges, for drawing.</summary>
    public GeoPoint[] Bends { get; init; } = [];

    /// <summary>Where each edge's bends begin, and where the last one's end. Empty when all edges are straight.</summary>
    public int[] BendStarts { get; init; } = [];

    public ReadOnlySpan<GeoPoint> BendsOf(int edge) => BendStarts.Length == 0 ? [] : Bends.AsSpan(BendStarts[edge]..BendStarts[edge + 1]);
}
