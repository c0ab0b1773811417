using System.Runtime.InteropServices;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Roads.Osm;

/// <summary>Turns OpenStreetMap's ways into edges. A point becomes a node where streets meet or end, and a bend anywhere else.</summary>
internal sealed class OsmStreets(RoadDraft draft)
{
    private readonly List<Street> _streets = [];
    private readonly HashSet<long> _streetIds = [];
    private readonly Dictionary<long, Point> _points = [];
    private int _pointUses;
    private int _junctions;

    public static void Read(IReadOnlyList<OsmFile> files, RoadDraft draft, RoadProgress progress)
    {
        var map = new OsmStreets(draft);
        draft.Credit = RoadDraft.OpenStreetMapCredit;
        foreach (var file in files)
        {
            progress.Begin($"Reading the streets of {file.Source.Name}");
            if (ReadFaults.Guard(file.Source.Name, () => map.AddStreets(file)) == 0)
            {
                throw new InputException("There are no streets in this map. It may be cut short, or filtered to other features.", file.Source.Name);
            }
        }

        foreach (var file in files)
        {
            progress.Begin($"Reading the points of {file.Source.Name}");
            ReadFaults.Guard(file.Source.Name, () => map.AddPlaces(file));
        }

        if (map._points.Count > 0 && !map._points.Values.Any(point => point.IsPlaced))
        {
            throw new InputException("The map has streets but none of their nodes. Export the ways together with their nodes.", draft.Source);
        }

        map._streets.ForEach(map.AddEdges);
    }

    /// <summary>Returns the number of highways, for cars or not.</summary>
    private int AddStreets(OsmFile file)
    {
        var count = 0;
        foreach (var way in file.Highways())
        {
            count++;
            var highway = way.Tags["highway"];
            var flow = StreetTags.FlowOf(Tag(way, "oneway")) ?? StreetTags.ImpliedFlow(highway, Tag(way, "junction"));
            var kind = StreetTags.ClassOf(highway);
            RoadDrop? reason = kind is null || Tag(way, "area") == "yes" || way.Nodes.Count < 2 ? RoadDrop.NotForCars
                : StreetTags.IsClosed(Tag(way, StreetTags.AccessKeys)) ? RoadDrop.NoAccess
                : flow == Flow.Reversible ? RoadDrop.Reversible
                : !_streetIds.Add(way.Id) ? RoadDrop.Duplicate
                : null;
            if (reason is { } drop)
            {
                draft.Drop(drop);
                continue;
            }

            long[] points = [.. way.Nodes.Where((point, i) => i == 0 || point != way.Nodes[i - 1])];
            CountUses(points);
            _streets.Add(new(points, kind!.Value, flow, Kmh("maxspeed:forward"), Kmh("maxspeed:backward")));

            double Kmh(string key) => StreetTags.LimitKmh(Tag(way, key, "maxspeed")) ?? StreetTags.UsualKmh(highway);
        }

        return count;
    }

    /// <summary>Junctions are counted as the ways arrive, so that a map of a whole country is refused early.</summary>
    private void CountUses(long[] points)
    {
        for (var i = 0; i < points.Length; i++)
        {
            ref var point = ref CollectionsMarshal.GetValueRefOrAddDefault(_points, points[i], out var isShared);
            if (!point.IsJunction && (isShared || i == 0 || i == points.Length - 1))
            {
                point.IsJunction = true;
                _junctions++;
            }
        }

        _pointUses += points.Length;
        if (_junctions > RoadLimits.Nodes || _streets.Count == RoadLimits.Edges || _pointUses > RoadLimits.Points)
        {
            throw _junctions > RoadLimits.Nodes ? RoadLimits.Passed(RoadLimits.Nodes, "nodes", draft.Source)
                : _pointUses > RoadLimits.Points ? RoadLimits.Passed(RoadLimits.Points, "points", draft.Source)
                : RoadLimits.Passed(RoadLimits.Edges, "edges", draft.Source);
        }
    }

    /// <summary>Returns the number of the streets' points that the file places.</summary>
    private int AddPlaces(OsmFile file)
    {
        var count = 0;
        foreach (var node in file.Nodes())
        {
            if (_points.TryGetValue(node.Id, out var point))
            {
                count++;
                var place = CoordinateSystem.Degrees.ToPoint(node.Longitude, node.Latitude)
                    ?? throw new InputException($"Node {node.Id} lies at no place on earth. The file is damaged.", file.Source.Name);
                _points[node.Id] = point with { Place = place, IsPlaced = true };
            }
        }

        return count;
    }

    /// <summary>An extract may lack the points beyond its border. Each stretch that it does place is kept.</summary>
    private void AddEdges(Street street)
    {
        var points = Array.ConvertAll(street.Points, id => _points[id]);
        draft.Drop(RoadDrop.MissingNodes, Array.TrueForAll(points, point => point.IsPlaced) ? 0 : 1);
        for (int from = 0, to = 1; to < points.Length; to++)
        {
            if (!points[from].IsPlaced || !points[to].IsPlaced)
            {
                from = to;
            }
            else if (points[to].IsJunction || !points[to + 1].IsPlaced)
            {
                AddStretch(street, from, to);
                from = to;
            }
        }
    }

    private void AddStretch(Street street, int from, int to)
    {
        if (street.Points[from] == street.Points[to] && to - from > 1)
        {
            // A street that comes back to its start needs a second node, or nobody could be driven along it.
            AddStretch(street, from, (from + to) / 2);
            AddStretch(street, (from + to) / 2, to);
            return;
        }

        var line = Array.ConvertAll(street.Points[from..(to + 1)], id => _points[id].Place);
        var km = line.Zip(line.Skip(1), (point, next) => point.DistanceKm(next)).Sum();
        var (first, last) = (NodeAt(street.Points[from]), NodeAt(street.Points[to]));
        if (street.Flow != Flow.Backward)
        {
            draft.AddEdge(first, last, km, km / street.ForwardKmh * 3600, street.Class, line[1..^1]);
        }

        if (street.Flow != Flow.Forward)
        {
            Array.Reverse(line);
            draft.AddEdge(last, first, km, km / street.BackwardKmh * 3600, street.Class, line[1..^1]);
        }
    }

    private int NodeAt(long id)
    {
        ref var point = ref CollectionsMarshal.GetValueRefOrNullRef(_points, id);
        return point.Node ??= draft.AddNode(new(point.Place));
    }

    /// <summary>The value of the first of the keys that the way has.</summary>
    private static string Tag(OsmWay way, params ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (way.Tags.TryGetValue(key, out var value))
            {
                return value;
            }
        }

        return "";
    }

    private sealed record Street(long[] Points, RoadClass Class, Flow Flow, double ForwardKmh, double BackwardKmh);

    private record struct Point(GeoPoint Place, int? Node, bool IsPlaced, bool IsJunction);
}
