using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Roads;

/// <summary>A stored road network, in the envelope of <see cref="SealedFormat"/>.</summary>
internal static class RoadFile
{
    private static readonly SealedFormat Format = new("RPRD", "road network", 1);

    /// <summary>The file appears whole or not at all.</summary>
    public static void Write(string path, RoadNetwork roads)
    {
        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            using (var file = new FileStream(partial, FileMode.CreateNew, FileAccess.Write))
            {
                file.Write(ToBytes(roads));
                file.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <exception cref="InputException">The file is damaged, or from a later release.</exception>
    public static RoadNetwork Read(string path) => FromBytes(File.ReadAllBytes(path));

    public static byte[] ToBytes(RoadNetwork roads) => Format.Write(writer =>
    {
        writer.WriteArray<RoadNode>(roads.Nodes);
        writer.WriteArray<RoadEdge>(roads.Edges);
        writer.WriteArray<GeoPoint>(roads.Bends);
        writer.WriteArray<int>(roads.BendStarts);
        writer.Write(roads.Credit);
    });

    /// <exception cref="InputException">The bytes are damaged, or from a later release.</exception>
    public static RoadNetwork FromBytes(byte[] bytes)
    {
        var roads = Format.Read(bytes, reader => new RoadNetwork(reader.ReadArray<RoadNode>(), reader.ReadArray<RoadEdge>())
        {
            Bends = reader.ReadArray<GeoPoint>(),
            BendStarts = reader.ReadArray<int>(),
            Credit = reader.ReadString(),
        });
        return IsSound(roads) ? roads : throw Format.Damaged();
    }

    /// <summary>A bundle can come from anyone, and its seal shows only that it arrived whole.</summary>
    private static bool IsSound(RoadNetwork roads)
    {
        var (nodes, edges, starts) = (roads.Nodes, roads.Edges, roads.BendStarts);
        return nodes.Length is > 0 and <= RoadLimits.Nodes
            && edges.Length <= RoadLimits.Edges
            && nodes.Select(node => node.Place).Concat(roads.Bends).All(place => Math.Abs(place.Latitude) <= 90 && Math.Abs(place.Longitude) <= 180)
            && edges.All(edge => (uint)edge.From < nodes.Length && (uint)edge.To < nodes.Length && Enum.IsDefined(edge.Class))
            && edges.All(edge => edge is { Km: >= 0 and < float.PositiveInfinity, Seconds: >= 0 and < float.PositiveInfinity })
            && (starts.Length == 0 || (starts.Length == edges.Length + 1 && starts[0] == 0 && starts[^1] == roads.Bends.Length))
            && starts.Zip(starts.Skip(1)).All(pair => pair.First <= pair.Second);
    }
}
