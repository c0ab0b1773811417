using System.Numerics;
using RidePricing.Cities.Routing;

namespace RidePricing.Cities.Network;

/// <summary>Straight two-way links, added to streets that already hang together.</summary>
/// <param name="places">Those of the streets' nodes, and then the others.</param>
/// <param name="streetNodes">How many belong to the streets.</param>
internal sealed class Links(Vector2[] places, int streetNodes)
{
    private readonly HashSet<(int, int)> _joined = [];

    /// <summary>Following these from any node leads to the lowest node of its island.</summary>
    private readonly int[] _lower = [.. Enumerable.Range(0, places.Length).Select(node => node < streetNodes ? 0 : node)];

    public Vector2[] Places => places;

    public List<Link> Edges { get; } = [];

    public void Join(int one, int other)
    {
        if (_joined.Add((Math.Min(one, other), Math.Max(one, other))))
        {
            var km = Vector2.Distance(places[one], places[other]);
            Edges.AddRange(new Link(one, other, km), new Link(other, one, km));
            var (first, second) = (IslandOf(one), IslandOf(other));
            _lower[Math.Max(first, second)] = Math.Min(first, second);
        }
    }

    /// <summary>Links every island to the largest, where the two are nearest.</summary>
    /// <param name="junctions">The street nodes that routes may pass through.</param>
    public void JoinIslands(int[] junctions)
    {
        var nodes = junctions.Concat(Enumerable.Range(streetNodes, places.Length - streetNodes));
        var islands = nodes.GroupBy(IslandOf).OrderByDescending(island => island.Count()).ToList();
        var mainland = new NearestPlace(places, islands[0]);
        foreach (var island in islands.Skip(1))
        {
            var shore = island.MinBy(node => mainland.To(places[node]).Km);
            Join(shore, mainland.To(places[shore]).Node);
        }
    }

    private int IslandOf(int node)
    {
        while (_lower[node] != node)
        {
            _lower[node] = _lower[_lower[node]];
            node = _lower[node];
        }

        return node;
    }
}
