using RidePricing.Core.Trips;

namespace RidePricing.App.Portal.Maps;

/// <summary>
/// A road network as <c>js/map-streets.js</c> takes it: whole numbers of seven bits to a byte, most of them small differences.
/// After the version and the counts come the nodes, and then each edge's ends, kind and bends.
/// </summary>
internal static class StreetFormat
{
    public const int Version = 1;

    /// <summary>A step is about a metre.</summary>
    private const double StepsPerDegree = 1e5;

    /// <summary>Added to an edge's class. The second marks the later direction of a two-way street, which a plain map need not draw.</summary>
    private const int TwoWay = 8, Return = 16;

    /// <summary>Browsers keep it for good, so the version is part of it.</summary>
    public static string AddressOf(string hash) => $"/api/streets/{Uri.EscapeDataString(hash)}?format={Version}";

    public static byte[] Write(RoadNetwork roads)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void WriteSigned(int value) => writer.Write7BitEncodedInt((value << 1) ^ (value >> 31));
        GeoPoint WriteStep(GeoPoint from, GeoPoint to)
        {
            WriteSigned(Steps(to.Latitude) - Steps(from.Latitude));
            WriteSigned(Steps(to.Longitude) - Steps(from.Longitude));
            return to;
        }

        Array.ForEach([Version, roads.Nodes.Length, roads.Edges.Length, roads.Bends.Length], writer.Write7BitEncodedInt);
        _ = roads.Nodes.Select(node => node.Place).Aggregate(default(GeoPoint), WriteStep);
        var (opposites, from) = (Opposites(roads), 0);
        foreach (var (index, edge) in roads.Edges.Index())
        {
            WriteSigned(edge.From - from);
            WriteSigned(edge.To - (from = edge.From));
            writer.Write((byte)((int)edge.Class + (opposites[index] < 0 ? 0 : opposites[index] < index ? TwoWay + Return : TwoWay)));
            writer.Write7BitEncodedInt(roads.BendsOf(index).Length);
            var last = roads.Nodes[edge.From].Place;
            foreach (var bend in roads.BendsOf(index))
            {
                last = WriteStep(last, bend);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>Per edge, the same street's other direction, or -1.</summary>
    public static int[] Opposites(RoadNetwork roads)
    {
        var (opposites, unpaired) = (new int[roads.Edges.Length], new Dictionary<(int From, int To, int Bends), int>());
        foreach (var (index, edge) in roads.Edges.Index())
        {
            var bends = roads.BendsOf(index);
            var key = (edge.To, edge.From, bends.Length);
            if (unpaired.TryGetValue(key, out var other) && (bends.IsEmpty || bends[0] == roads.BendsOf(other)[^1]))
            {
                unpaired.Remove(key);
                (opposites[index], opposites[other]) = (other, index);
            }
            else
            {
                (opposites[index], unpaired[(edge.From, edge.To, bends.Length)]) = (-1, index);
            }
        }

        return opposites;
    }

    private static int Steps(float degrees) => (int)Math.Round(degrees * StepsPerDegree);
}
