using System.Numerics;
using RidePricing.Core;

namespace RidePricing.Cities.Routing;

/// <summary>
/// All that routing can work out before travel times are known: a customisable contraction hierarchy (Dibbelt, Strasser and
/// Wagner). Its vertices form a tree, and the quickest route between two always has its highest vertex among their common ancestors.
/// Vertices are numbered down that tree, depth first, so an ancestor has the lower number.
/// </summary>
internal sealed class Hierarchy
{
    /// <summary>One table's size at most. A grid of 100,000 nodes needs about a fifth, and real streets far less.</summary>
    private const long MaxTableBytes = 2_000_000_000;

    private readonly int[] _arcStarts, _labelStarts;

    /// <summary>Row k holds the least depth among 2^k vertices in a row.</summary>
    private readonly ushort[] _leastDepth;

    /// <exception cref="InputException">The network is too large to route on.</exception>
    public Hierarchy(TravelGraph graph)
    {
        Graph = graph;

        // A stop-only node is two vertices, one to leave from and one to arrive at, so that no route leads through it.
        int[] stopOnly = [.. Enumerable.Range(0, graph.NodeCount).Where(graph.IsStopOnly)];
        int[] arrival = [.. Enumerable.Range(0, graph.NodeCount)];
        for (var extra = 0; extra < stopOnly.Length; extra++)
        {
            arrival[stopOnly[extra]] = graph.NodeCount + extra;
        }

        Vector2[] places = [.. graph.Places, .. stopOnly.Select(node => graph.Places[node])];
        var neighbours = Undirected(places.Length, graph.Edges.Select(edge => (edge.From, arrival[edge.To])));
        var order = Dissection.Order(places, neighbours);
        var above = Contract(neighbours, order);
        var (numberOf, depths) = NumberDownTheTree(above);
        var vertexOf = new int[places.Length];
        var arcs = new int[places.Length][];
        for (var rank = 0; rank < order.Length; rank++)
        {
            vertexOf[order[rank]] = numberOf[rank];
            arcs[numberOf[rank]] = Array.ConvertAll(above[rank], higher => numberOf[higher]);
        }

        TableBytes = 2L * sizeof(ushort) * depths.Sum(depth => depth + 1L);
        if (TableBytes > MaxTableBytes)
        {
            throw new InputException(
                $"Routing on these {graph.NodeCount:N0} nodes would take {TableBytes / 1e9:0.#} GB, past the limit of {MaxTableBytes / 1e9} GB. "
                + "Cut the roads to the city.");
        }

        (Depths, Departure, Arrival) = (depths, vertexOf[..graph.NodeCount], Array.ConvertAll(arrival, vertex => vertexOf[vertex]));
        (_arcStarts, _labelStarts) = (Starts(arcs.Select(own => own.Length)), Starts(depths.Select(depth => depth + 1)));
        ArcHeads = [.. arcs.SelectMany(own => own)];
        ArcTails = [.. arcs.SelectMany((own, vertex) => Enumerable.Repeat(vertex, own.Length))];
        ArcsFromBelow = new(VertexCount, ArcHeads.Length, arc => ArcHeads[arc]);
        _leastDepth = LeastDepths(depths);
    }

    public TravelGraph Graph { get; }

    /// <summary>The memory that one <see cref="RouteTable"/> takes.</summary>
    public long TableBytes { get; }

    public int VertexCount => Depths.Length;

    /// <summary>Per node, the vertex at which its routes start.</summary>
    public int[] Departure { get; }

    /// <summary>Per node, the vertex at which routes to it end.</summary>
    public int[] Arrival { get; }

    public int[] Depths { get; }

    /// <summary>
    /// An arc is an edge or a shortcut, from a vertex (its tail) to an ancestor (its head).
    /// A vertex's arcs are in a row, the deepest head first.
    /// </summary>
    public int[] ArcHeads { get; }

    public int[] ArcTails { get; }

    public Buckets ArcsFromBelow { get; }

    public int FirstArc(int vertex) => _arcStarts[vertex];

    /// <summary>A label has an entry for each ancestor, the root first, and then one for the vertex itself.</summary>
    public int LabelStart(int vertex) => _labelStarts[vertex];

    public int ArcBetween(int one, int other) => Array.IndexOf(ArcHeads, Math.Min(one, other), FirstArc(Math.Max(one, other)));

    /// <summary>How many ancestors two different vertices share, counting either of them that is above the other.</summary>
    public int CommonAncestors(int one, int other)
    {
        var (first, end) = (Math.Min(one, other) + 1, Math.Max(one, other) + 1);
        var level = BitOperations.Log2((uint)(end - first));
        var row = level * VertexCount;
        return Math.Min(_leastDepth[row + first], _leastDepth[row + end - (1 << level)]);
    }

    private static int[][] Undirected(int vertices, IEnumerable<(int From, int To)> edges)
    {
        var ends = edges.Where(edge => edge.From != edge.To)
            .SelectMany(edge => new[] { edge, (From: edge.To, To: edge.From) })
            .ToLookup(edge => edge.From, edge => edge.To);
        return [.. Enumerable.Range(0, vertices).Select(vertex => ends[vertex].Distinct().ToArray())];
    }

    /// <summary>Per rank, the higher ranks that it touches once all lower ones are bypassed by shortcuts. The first is its parent.</summary>
    private static int[][] Contract(int[][] neighbours, int[] order)
    {
        var rankOf = new int[order.Length];
        for (var rank = 0; rank < order.Length; rank++)
        {
            rankOf[order[rank]] = rank;
        }

        var pending = Array.ConvertAll(order, vertex => neighbours[vertex].Select(other => rankOf[other]).Where(other => other > rankOf[vertex]).ToList());
        var above = new int[order.Length][];
        for (var rank = 0; rank < order.Length; rank++)
        {
            above[rank] = [.. pending[rank].Distinct().Order()];
            pending[rank] = [];
            if (above[rank] is [var parent, ..])
            {
                pending[parent].AddRange(above[rank].AsSpan(1));
            }
        }

        return above;
    }

    private static (int[] NumberOfRank, int[] Depths) NumberDownTheTree(int[][] above)
    {
        var top = above.Length;
        var children = new Buckets(top + 1, top, rank => above[rank] is [var parent, ..] ? parent : top);
        var (numberOf, depths) = (new int[top], new int[top]);
        var open = new Stack<int>(children[top].ToArray());
        for (var number = 0; open.TryPop(out var rank); number++)
        {
            numberOf[rank] = number;
            depths[number] = above[rank] is [var parent, ..] ? depths[numberOf[parent]] + 1 : 0;
            foreach (var child in children[rank])
            {
                open.Push(child);
            }
        }

        return (numberOf, depths);
    }

    private static int[] Starts(IEnumerable<int> lengths)
    {
        var total = 0;
        return [0, .. lengths.Select(length => total += length)];
    }

    private static ushort[] LeastDepths(int[] depths)
    {
        var count = depths.Length;
        var least = new ushort[count * (BitOperations.Log2((uint)count) + 1)];
        Array.ConvertAll(depths, depth => (ushort)depth).CopyTo(least, 0);
        for (int row = count, half = 1; row < least.Length; row += count, half *= 2)
        {
            var below = least.AsSpan(row - count, count);
            for (var first = 0; first + (2 * half) <= count; first++)
            {
                least[row + first] = Math.Min(below[first], below[first + half]);
            }
        }

        return least;
    }
}
