namespace RidePricing.Cities.Routing;

/// <summary>
/// The quickest routes between all nodes under one set of edge times. Times are whole ticks, so that every way of finding a
/// route agrees exactly. Any number of threads may read it.
/// </summary>
internal sealed class RouteTable
{
    private const double UsualTickSeconds = 0.25, FinestTickSeconds = 1.0 / 64, CoarsestTickSeconds = 64;

    private readonly Hierarchy _hierarchy;
    private readonly HubLabels _labels;
    private readonly int[] _edgeTicks;

    public RouteTable(Hierarchy hierarchy, ReadOnlySpan<float> edgeSeconds)
    {
        (_hierarchy, Graph, _labels, _edgeTicks) = (hierarchy, hierarchy.Graph, new(hierarchy), new int[hierarchy.Graph.Edges.Length]);
        Reweigh(edgeSeconds);
    }

    public TravelGraph Graph { get; }

    /// <summary>A quarter of a second in a network that takes an hour or two to cross, and less or more in others.</summary>
    public double SecondsPerTick { get; private set; } = UsualTickSeconds;

    /// <summary>The nodes around each node, the nearest first.</summary>
    public Surroundings Surroundings { get; private set; } = null!;

    /// <summary>Takes other edge times into the same memory. Nobody may read meanwhile.</summary>
    public void Reweigh(ReadOnlySpan<float> edgeSeconds)
    {
        var longest = Fill(edgeSeconds);
        if (4 * longest < HubLabels.Unreachable && SecondsPerTick > FinestTickSeconds)
        {
            SecondsPerTick = Math.Max(FinestTickSeconds, SecondsPerTick / (1 << int.Log2(HubLabels.Unreachable / ((2 * longest) + 1))));
            longest = Fill(edgeSeconds);
        }

        while (longest >= HubLabels.Unreachable)
        {
            SecondsPerTick *= 2;
            longest = SecondsPerTick <= CoarsestTickSeconds
                ? Fill(edgeSeconds)
                : throw new ArgumentException("Some nodes cannot be reached from others.", nameof(edgeSeconds));
        }

        Surroundings = new(Graph, _edgeTicks);
    }

    public int Ticks(int from, int to) => from == to ? 0 : _labels.Between(_hierarchy.Departure[from], _hierarchy.Arrival[to]);

    public double Seconds(int from, int to) => SecondsPerTick * Ticks(from, to);

    public int TicksOf(int edge) => _edgeTicks[edge];

    /// <summary>The first edge of the quickest route between two different nodes, which lie so many ticks apart.</summary>
    public int FirstEdge(int from, int to, int ticks)
    {
        var edges = Graph.Leaving[from];
        foreach (var edge in edges[..^1])
        {
            var (next, left) = (Graph.Edges[edge].To, ticks - _edgeTicks[edge]);
            if (left >= 0 && (next == to || !Graph.IsStopOnly(next)) && Ticks(next, to) == left)
            {
                return edge;
            }
        }

        return edges[^1];
    }

    /// <summary>The length of the quickest route.</summary>
    public double Km(int from, int to)
    {
        var km = 0.0;
        for (var ticks = Ticks(from, to); from != to;)
        {
            km += Graph.Edges[Follow(ref from, to, ref ticks)].Km;
        }

        return km;
    }

    /// <summary>Puts the edges of the quickest route in a list, in place of what it held.</summary>
    public void Route(int from, int to, List<int> edges)
    {
        edges.Clear();
        for (var ticks = Ticks(from, to); from != to;)
        {
            edges.Add(Follow(ref from, to, ref ticks));
        }
    }

    private int Follow(ref int node, int to, ref int ticks)
    {
        var edge = FirstEdge(node, to, ticks);
        (node, ticks) = (Graph.Edges[edge].To, ticks - _edgeTicks[edge]);
        return edge;
    }

    /// <summary>Returns ticks that no route exceeds: the longest way to some one node plus the longest way from it.</summary>
    private int Fill(ReadOnlySpan<float> edgeSeconds)
    {
        for (var edge = 0; edge < _edgeTicks.Length; edge++)
        {
            _edgeTicks[edge] = (int)Math.Clamp(Math.Round(edgeSeconds[edge] / SecondsPerTick), 1, HubLabels.Unreachable);
        }

        _labels.Fill(_edgeTicks);
        var nodes = Enumerable.Range(0, Graph.NodeCount);
        var hub = nodes.FirstOrDefault(node => !Graph.IsStopOnly(node));
        return nodes.Max(node => Ticks(node, hub)) + nodes.Max(node => Ticks(hub, node));
    }
}
