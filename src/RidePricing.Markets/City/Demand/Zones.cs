using System.Numerics;
using RidePricing.Cities.Routing;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.City.Demand;

/// <summary>The drive from the middle of a zone to that of a neighbour.</summary>
internal readonly record struct Way(int Zone, int Ms, double Km);

/// <summary>Hexagons a kilometre across, and larger ones where pickups are few. Every node lies in one zone, and every zone has pickups.</summary>
internal sealed class Zones
{
    /// <summary>The edge of the smallest hexagons.</summary>
    public static readonly double EdgeKm = 1 / Math.Sqrt(3);

    private const int Sizes = 4, LeastPickups = 20, MostZones = 400, None = -1;
    private const double OutskirtsShare = 0.2;

    private readonly int[] _zoneOf;

    /// <param name="graph">The city's network.</param>
    /// <param name="pickups">The node of each training trip's pickup.</param>
    /// <param name="speeds">The usual travel times.</param>
    public Zones(TravelGraph graph, int[] pickups, Speeds speeds)
    {
        _zoneOf = new int[graph.NodeCount];
        var areas = Divide(graph, pickups);
        SpreadToTheRest(graph);
        var byZone = pickups.ToLookup(node => _zoneOf[node]);
        Pickups = [.. areas.Select((_, zone) => byZone[zone].ToArray())];
        Middles = [.. Pickups.Select(nodes => Middle(graph, nodes))];
        var borders = graph.Edges.Select(edge => (From: _zoneOf[edge.From], To: _zoneOf[edge.To])).Where(edge => edge.From != edge.To);
        var neighbours = borders.SelectMany(edge => new[] { edge, (From: edge.To, To: edge.From) }).Distinct().ToLookup(edge => edge.From, edge => edge.To);
        Way WayBetween(int from, int to) => new(to, speeds.Ms(Middles[from], Middles[to]), speeds.Km(Middles[from], Middles[to]));
        Ways = [.. areas.Select((_, zone) => neighbours[zone].Order().Select(next => WayBetween(zone, next)).ToArray())];
        var cells = pickups.GroupBy(node => Hexagon.At(graph.Places[node], EdgeKm));
        Cells = [.. cells.Select(cell => (cell.Key, cell.CountBy(Of).MaxBy(zone => zone.Value).Key))];
        IsOutskirts = new bool[Count];
        var thinner = 0;
        var thinnestFirst = Enumerable.Range(0, Count).OrderBy(zone => Pickups[zone].Length / areas[zone]);
        foreach (var zone in thinnestFirst.TakeWhile(_ => thinner < OutskirtsShare * pickups.Length))
        {
            IsOutskirts[zone] = true;
            thinner += Pickups[zone].Length;
        }
    }

    public int Count => Pickups.Length;

    /// <summary>Per zone, the node of each of its training pickups.</summary>
    public int[][] Pickups { get; }

    /// <summary>Per zone, the node in the middle of its pickups.</summary>
    public int[] Middles { get; }

    /// <summary>Per zone, the ways to the zones that an edge joins it to.</summary>
    public Way[][] Ways { get; }

    /// <summary>The smallest hexagons that have pickups, each with the zone of most of them.</summary>
    public (Hexagon Hexagon, int Zone)[] Cells { get; }

    /// <summary>The thinnest zones, which together hold a fifth of the pickups.</summary>
    public bool[] IsOutskirts { get; }

    public int Of(int node) => _zoneOf[node];

    private static int Middle(TravelGraph graph, int[] nodes)
    {
        var mean = new Vector2(nodes.Average(node => graph.Places[node].X), nodes.Average(node => graph.Places[node].Y));
        return nodes.MinBy(node => Vector2.DistanceSquared(graph.Places[node], mean));
    }

    /// <summary>Makes a zone of each hexagon with enough pickups, and tries twice the size on the nodes that are left.</summary>
    /// <returns>Each zone's area, in units of the smallest hexagon.</returns>
    private List<double> Divide(TravelGraph graph, int[] pickups)
    {
        var (areas, enough, pickupsAt) = (new List<double>(), Math.Max(LeastPickups, pickups.Length / MostZones), new int[graph.NodeCount]);
        Array.ForEach(pickups, node => pickupsAt[node]++);
        Array.Fill(_zoneOf, None);
        for (var size = 0; size < Sizes; size++)
        {
            var edge = EdgeKm * (1 << size);
            var cells = Enumerable.Range(0, graph.NodeCount).Where(node => _zoneOf[node] == None).GroupBy(node => Hexagon.At(graph.Places[node], edge));
            foreach (var cell in cells.Where(cell => cell.Sum(node => pickupsAt[node]) >= enough).OrderBy(cell => (cell.Key.R, cell.Key.Q)).ToList())
            {
                foreach (var node in cell)
                {
                    _zoneOf[node] = areas.Count;
                }

                areas.Add(cell.Select(node => Hexagon.At(graph.Places[node], EdgeKm)).Distinct().Count());
            }
        }

        if (areas.Count == 0)
        {
            Array.Fill(_zoneOf, 0);
            areas.Add(1);
        }

        return areas;
    }

    /// <summary>Gives each node that is in no zone yet the zone that is the fewest edges away.</summary>
    private void SpreadToTheRest(TravelGraph graph)
    {
        var open = new Queue<int>(Enumerable.Range(0, graph.NodeCount).Where(node => _zoneOf[node] != None));
        while (open.TryDequeue(out var node))
        {
            foreach (var edge in graph.Leaving[node])
            {
                var next = graph.Edges[edge].To;
                if (_zoneOf[next] == None)
                {
                    _zoneOf[next] = _zoneOf[node];
                    open.Enqueue(next);
                }
            }
        }
    }
}
