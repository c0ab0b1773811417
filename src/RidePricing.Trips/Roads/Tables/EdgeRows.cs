using System.Globalization;
using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Roads.Tables;

/// <summary>Reads tables of edges. All rows are gathered first: their units, and whether a street's way back is listed, show only then.</summary>
internal sealed class EdgeRows(Dictionary<string, int> numbers, CoordinateSystem system, RoadDraft draft)
{
    private const double LongestKm = 1000;
    private const double LongestSeconds = Trip.SecondsPerDay;

    /// <summary>A line whose ends lie farther than this from its nodes is in other coordinates.</summary>
    private const double LooseEndKm = 0.2;

    private readonly List<Edge> _edges = [];
    private readonly HashSet<(int From, int To)> _listed = [];
    private int _points;

    public void Read(RoadTable table, RoadProgress progress)
    {
        var columns = table.Columns;
        List<Edge> rows = [];
        table.ReadRows(progress, row =>
        {
            if (ReadRow(row, columns) is { } edge)
            {
                rows.Add(_edges.Count + rows.Count < RoadLimits.Edges ? edge : throw RoadLimits.Passed(RoadLimits.Edges, "edges", draft.Source));
            }
        });

        var units = EdgeUnits.Of(columns, rows.Select(edge => edge.Length / edge.DrawnKm), draft);
        NoteGaps(columns.Length, rows.Count(edge => double.IsNaN(edge.Length)), "The length was taken from the coordinates");
        NoteGaps(columns.Time, rows.Count(edge => double.IsNaN(edge.Time)), "The time was taken from the length and speed");
        var earlier = _edges.Select(edge => (edge.From, edge.To, edge.Length)).ToHashSet();
        foreach (var edge in rows)
        {
            var km = double.IsNaN(edge.Length) ? edge.DrawnKm : edge.Length * units.Km;
            var kmh = edge.Speed > 0 ? edge.Speed * units.Kmh : edge.LimitKmh;
            var seconds = double.IsNaN(edge.Time) ? km / kmh * 3600 : edge.Time * units.Seconds;
            if (!(km <= LongestKm && seconds <= LongestSeconds))
            {
                var fault = $"The edge is {Wording.Number(km)} km long and takes {Wording.Number(seconds)} s, which no street does.";
                throw new InputException([new Problem("", fault, edge.Line)], table.Table.Name);
            }

            if (earlier.Contains((edge.From, edge.To, km)))
            {
                draft.Drop(RoadDrop.Duplicate);
            }
            else
            {
                _edges.Add(edge with { Length = km, Time = seconds });
            }
        }
    }

    /// <summary>OSMnx lists both directions of a two-way street and others list one, so the way back is added only where it is missing.</summary>
    public void AddToDraft()
    {
        foreach (var edge in _edges)
        {
            draft.AddEdge(edge.From, edge.To, edge.Length, edge.Time, edge.Class, edge.Bends);
            if (edge.IsTwoWay && !_listed.Contains((edge.To, edge.From)))
            {
                draft.AddEdge(edge.To, edge.From, edge.Length, edge.Time, edge.Class, [.. edge.Bends.Reverse()]);
            }
        }
    }

    private void NoteGaps(int column, int count, string remedy)
    {
        if (column >= 0 && count > 0)
        {
            draft.Note($"{remedy} for {Wording.Count(count, "row")} without one.");
        }
    }

    /// <summary>Null for an edge that cars do not use.</summary>
    private Edge? ReadRow(RoadRow row, RoadColumns columns)
    {
        var (from, to) = (Node(row, columns.From), Node(row, columns.To));

        // An edge that OSMnx joined from several ways takes the class of the slowest.
        var highways = row.Tags(columns.Highway);
        var highway = highways.MinBy(StreetTags.UsualKmh)!;
        var flow = FlowOf(row, columns, highway);
        var access = columns.Access.Select(row.Tags).FirstOrDefault(values => values[0].Length > 0) ?? [];
        RoadDrop? reason = highways.Any(StreetTags.IsPath) || !AllowsCars(row.Text(columns.Uses)) ? RoadDrop.NotForCars
            : access.Any(StreetTags.IsClosed) ? RoadDrop.NoAccess
            : flow == Flow.Reversible ? RoadDrop.Reversible
            : null;
        (from, to) = flow == Flow.Backward ? (to, from) : (from, to);
        _listed.Add((from, to));
        if (reason is { } drop)
        {
            draft.Drop(drop);
            return null;
        }

        var (start, end) = (draft.Nodes[from].Place, draft.Nodes[to].Place);
        var bends = Bends(row.Text(columns.Geometry), start, end);
        GeoPoint[] line = [start, .. bends, end];
        var limit = StreetTags.LimitKmh(row.Text(columns.Limit), EdgeUnits.KmhOf(columns.NameOf(columns.Limit)) ?? 1);
        var speed = row.Text(columns.Speed).EndsWith('h') ? StreetTags.LimitKmh(row.Text(columns.Speed)) : null;
        return new(row.Line, from, to, flow == Flow.Both, StreetTags.ClassOf(highway) ?? RoadClass.Unknown, bends)
        {
            DrawnKm = line.Zip(line.Skip(1), (point, next) => point.DistanceKm(next)).Sum(),
            Length = Amount(row, columns.Length),
            Time = Amount(row, columns.Time),
            Speed = speed is null ? Amount(row, columns.Speed) : double.NaN,
            LimitKmh = speed ?? limit ?? StreetTags.UsualKmh(highway),
        };
    }

    private int Node(RoadRow row, int column) => row.Id(column) is var id && numbers.TryGetValue(id, out var node)
        ? node
        : throw row.Refusal($"The edge names node {Wording.Quote(id)}, which is not among the nodes. They may be cut short, or of another network.");

    private static Flow FlowOf(RoadRow row, RoadColumns columns, string highway)
    {
        var directed = row.Flag(columns.Directed);
        var oneway = row.Tag(columns.OneWay);
        return directed == true ? Flow.Forward
            : oneway.Length > 0 ? StreetTags.FlowOf(oneway == "-1.0" ? "-1" : oneway) ?? (row.Flag(columns.OneWay) == true ? Flow.Forward : Flow.Both)
            : columns.OneWay >= 0 ? StreetTags.ImpliedFlow(highway, row.Tag(columns.Junction))
            : directed == false ? Flow.Both
            : Flow.Forward;
    }

    /// <summary>GMNS lists who may use a link.</summary>
    private static bool AllowsCars(string uses) => uses.Length == 0 || uses.ToLowerInvariant().Split([',', ';', ' ']).Any(use =>
        use is "all" or "auto" or "car" or "drive" or "sov" or "taxi");

    private static double Amount(RoadRow row, int column) => row.Number(column) is not < 0 and var amount ? amount : throw row.Wrong(column, "0 or more");

    /// <summary>The inner points of a WKT line, in the edge's direction. They serve drawing, so a line that does not fit is left out.</summary>
    private GeoPoint[] Bends(string geometry, GeoPoint start, GeoPoint end)
    {
        var parts = geometry.Split(['(', ')'], StringSplitOptions.RemoveEmptyEntries);
        var points = parts is [_, var list] ? Array.ConvertAll(list.Split(','), Point) : [];
        if (points is not [{ } first, _, .., { } last] || points.Contains(null))
        {
            return [];
        }

        _points += _points <= RoadLimits.Points ? points.Length : throw RoadLimits.Passed(RoadLimits.Points, "points", draft.Source);
        var (along, against) = (first.DistanceKm(start) + last.DistanceKm(end), first.DistanceKm(end) + last.DistanceKm(start));
        var inner = points[1..^1].Select(point => point!.Value);
        return Math.Min(along, against) > LooseEndKm ? [] : [.. along <= against ? inner : inner.Reverse()];
    }

    private GeoPoint? Point(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var east, var north, ..]
        && double.TryParse(east, CultureInfo.InvariantCulture, out var x)
        && double.TryParse(north, CultureInfo.InvariantCulture, out var y)
            ? system.ToPoint(x, y)
            : null;

    /// <summary>Length, time and speed are NaN where the row has none, and in the table's units until it has been read.</summary>
    private readonly record struct Edge(int Line, int From, int To, bool IsTwoWay, RoadClass Class, GeoPoint[] Bends)
    {
        public double DrawnKm { get; init; }

        public double Length { get; init; }

        public double Time { get; init; }

        public double Speed { get; init; }

        public double LimitKmh { get; init; }
    }
}
