using System.Numerics;
using RidePricing.Cities.Routing;
using RidePricing.Core;

namespace RidePricing.Tests.Cities;

/// <summary>A tangle of one-way, two-way and parallel streets, with some nodes that may not be passed through.</summary>
internal sealed record RandomStreets(TravelGraph Graph, float[] Seconds)
{
    public static RandomStreets Draw(RandomSource random, int through, int stopOnly, double longestSeconds = 90)
    {
        Vector2[] places = [.. Enumerable.Range(0, through + stopOnly).Select(_ => new Vector2((float)random.Uniform(0, 3), (float)random.Uniform(0, 3)))];
        List<Link> edges = [];
        void Join(int from, int to) => edges.Add(new(from, to, Vector2.Distance(places[from], places[to])));
        for (var node = 0; node < places.Length; node++)
        {
            // A ring keeps all of it connected.
            Join(node, (node + 1) % through);
            if (node >= through)
            {
                Join(random.Next(through), node);
            }

            foreach (var near in Enumerable.Range(0, places.Length).OrderBy(other => Vector2.Distance(places[node], places[other])).Take(random.Next(5)))
            {
                Join(node, near);
            }
        }

        var graph = new TravelGraph(places, [.. edges], [.. places.Select((_, node) => node >= through)]);
        return new(graph, [.. edges.Select(_ => (float)Math.Ceiling(random.Uniform(1, longestSeconds)))]);
    }

    public RouteTable ToTable() => new(new(Graph), Seconds);

    /// <summary>Plain Dijkstra, with no heap.</summary>
    public double[] SecondsFrom(int source)
    {
        double[] seconds = [.. Graph.Places.Select((_, node) => node == source ? 0 : double.PositiveInfinity)];
        var open = Enumerable.Range(0, Graph.NodeCount).ToList();
        while (open.Count > 0)
        {
            var node = open.MinBy(candidate => seconds[candidate]);
            open.Remove(node);
            foreach (var (edge, link) in Graph.Edges.Index().Where(edge => edge.Item.From == node && (node == source || !Graph.IsStopOnly(node))))
            {
                seconds[link.To] = Math.Min(seconds[link.To], seconds[node] + Seconds[edge]);
            }
        }

        return seconds;
    }
}
