using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Roads;

/// <summary>A network as its files give it. Every format fills one, and so meets the same limits and the same cleaning.</summary>
/// <param name="source">The names of the files, for messages.</param>
internal sealed class RoadDraft(string source)
{
    public const string OpenStreetMapCredit = "© OpenStreetMap contributors";

    // Edge times are fitted by their logarithms, so none may be zero.
    private const double ShortestKm = 0.0001;
    private const double ShortestSeconds = 0.01;

    private readonly List<RoadNode> _nodes = [];
    private readonly List<RoadEdge> _edges = [];
    private readonly List<GeoPoint[]> _bends = [];
    private readonly Dictionary<RoadDrop, long> _dropped = [];
    private readonly List<string> _notes = [];

    /// <summary>The bends so far. A two-way street's count twice.</summary>
    private int _points;

    public string Source => source;

    public string Credit { get; set; } = "";

    public IReadOnlyList<RoadNode> Nodes => _nodes;

    /// <summary>Returns the node's number.</summary>
    public int AddNode(RoadNode node)
    {
        _nodes.Add(_nodes.Count < RoadLimits.Nodes ? node : throw RoadLimits.Passed(RoadLimits.Nodes, "nodes", source));
        return _nodes.Count - 1;
    }

    public void AddEdge(int from, int to, double km, double seconds, RoadClass kind, GeoPoint[] bends)
    {
        var edge = new RoadEdge(from, to, (float)Math.Max(km, ShortestKm), (float)Math.Max(seconds, ShortestSeconds), kind);
        _edges.Add(_edges.Count < RoadLimits.Edges ? edge : throw RoadLimits.Passed(RoadLimits.Edges, "edges", source));
        _bends.Add(bends);
        _points += _points <= 2 * RoadLimits.Points ? bends.Length : throw RoadLimits.Passed(RoadLimits.Points, "points", source);
    }

    public void Drop(RoadDrop reason, int count = 1) => _dropped[reason] = _dropped.GetValueOrDefault(reason) + count;

    public void Note(string sentence) => _notes.Add(sentence);

    /// <summary>Keeps the largest connected part, in the order of the files.</summary>
    public ImportedRoads Finish(string format)
    {
        var givenEdges = _edges.Count;
        var isKept = ConnectedPart.Largest(_nodes, _edges);
        if (StopApproaches.Find(_nodes, _edges, isKept) is [_, ..] approaches)
        {
            approaches.ForEach(AddAsOneEdge);
            isKept = ConnectedPart.Largest(_nodes, _edges);
        }

        var numbers = new int[_nodes.Count];
        List<RoadNode> nodes = [];
        foreach (var (number, node) in _nodes.Index().Where(node => isKept[node.Index]))
        {
            numbers[number] = nodes.Count;
            nodes.Add(node);
        }

        List<RoadEdge> edges = [];
        List<GeoPoint> bends = [];
        List<int> bendStarts = [0];
        foreach (var (number, edge) in _edges.Index().Where(edge => isKept[edge.Item.From] && isKept[edge.Item.To]))
        {
            edges.Add(edge with { From = numbers[edge.From], To = numbers[edge.To] });
            bends.AddRange(_bends[number]);
            bendStarts.Add(bends.Count);
        }

        var directions = format == "tables" ? " A row is one direction: if each stands for both, add a column \"oneway\" that says false." : "";
        if (nodes.Count < 2)
        {
            throw new InputException(
                _edges.Count == 0 ? "There are no streets that cars may use." : $"No street leads back to where it began, so no car could return.{directions}",
                source);
        }

        if (nodes.Count * 2 < _nodes.Count)
        {
            Note($"Only {nodes.Count:N0} of {_nodes.Count:N0} nodes can all be reached from one another.{directions}");
        }

        Drop(RoadDrop.DisconnectedNodes, _nodes.Count - nodes.Count);
        Drop(RoadDrop.DisconnectedEdges, _edges.Take(givenEdges).Count(edge => !isKept[edge.From] || !isKept[edge.To]));
        var network = new RoadNetwork([.. nodes], [.. edges]) { Credit = Credit, Bends = [.. bends], BendStarts = bends.Count > 0 ? [.. bendStarts] : [] };
        return new(network, Report(network, format));
    }

    private void AddAsOneEdge(int[] way)
    {
        var parts = Array.ConvertAll(way, edge => _edges[edge]);
        var line = way.SelectMany(edge => _bends[edge].Prepend(_nodes[_edges[edge].From].Place));
        AddEdge(parts[0].From, parts[^1].To, parts.Sum(part => part.Km), parts.Sum(part => part.Seconds), parts[0].Class, [.. line.Skip(1)]);
    }

    private RoadReport Report(RoadNetwork network, string format)
    {
        var links = network.Edges.Select(edge => (edge.From, edge.To)).ToHashSet();
        var latitudes = network.Nodes.Select(node => Math.Round(node.Place.Latitude, 5));
        var longitudes = network.Nodes.Select(node => Math.Round(node.Place.Longitude, 5));
        return new()
        {
            Nodes = network.Nodes.Length,
            Edges = network.Edges.Length,
            Km = network.Edges.Sum(edge => (double)edge.Km),
            OneWayShare = network.Edges.Average(edge => links.Contains((edge.To, edge.From)) ? 0 : 1.0),
            Dropped = _dropped.Where(drop => drop.Value > 0).OrderByDescending(drop => drop.Value)
                .ToDictionary(drop => Wording.Kebab(drop.Key), drop => drop.Value),
            Format = format,
            Credit = Credit,
            Area = new() { South = latitudes.Min(), North = latitudes.Max(), West = longitudes.Min(), East = longitudes.Max() },
            Notes = [.. _notes.Distinct()],
        };
    }
}
