using System.Numerics;
using System.Text;
using RidePricing.App.Portal.Charts;
using RidePricing.App.Portal.Maps;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Lab.Bundles;

namespace RidePricing.App.Portal.Export;

/// <summary>A still map's shapes as SVG paths, in whole units of a picture <see cref="Width"/> wide. Maps side by side share one.</summary>
internal sealed class SvgMap
{
    public const int Width = 1200;
    private const int LeastHeight = 700, MostHeight = 1700, Margin = 70, MostLabels = 40;

    private readonly Vector2 _centre;
    private readonly float _scale;

    /// <param name="maps">All that the picture must take in.</param>
    /// <param name="scenery">Null for a plain plane.</param>
    /// <param name="kmPerUnit">The length of the maps' unit.</param>
    public SvgMap(IReadOnlyList<MapFrames> maps, MapScenery? scenery, float kmPerUnit)
    {
        var bounds = maps.Select(map => new MapDrawing(map, null).Bounds).ToList();
        var least = bounds.Select(box => new Vector2(box[0], box[1])).Aggregate(Vector2.Min);
        var size = Vector2.Max(bounds.Select(box => new Vector2(box[2], box[3])).Aggregate(Vector2.Max) - least, new(1e-3f));
        (_centre, _scale) = (least + (size / 2), Math.Min((Width - (2 * Margin)) / size.X, (MostHeight - (2 * Margin)) / size.Y));
        Height = (int)Math.Max(LeastHeight, (size.Y * _scale) + (2 * Margin));
        Streets = scenery?.Roads is { } roads ? Trace(roads, scenery.Area) : "";
        if (maps[0].Shape != PlaceShape.Point)
        {
            var most = Width / 4 / _scale * kmPerUnit;
            var decade = Math.Pow(10, Math.Floor(Math.Log10(most)));
            var km = decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
            ScaleBar = ((int)(km / kmPerUnit * _scale), km < 1 ? $"{km * 1000:0.#} m" : $"{km:#,0} km");
        }
    }

    public int Height { get; }

    /// <summary>Empty without roads.</summary>
    public string Streets { get; }

    /// <summary>Null for a diagram, which is not to scale.</summary>
    public (int Length, string Label)? ScaleBar { get; }

    public string Shape(MapFrames map, int place)
    {
        var (centre, size) = (map.Places[place], map.PlaceSize);
        return map.Shape switch
        {
            PlaceShape.Square => Line(new Vector2[] { new(-1, -1), new(1, -1), new(1, 1), new(-1, 1) }.Select(corner => centre + (corner * size / 2))) + "z",
            PlaceShape.Hexagon => Line(Enumerable.Range(0, Hexagon.Sides).Select(corner => MathF.SinCos(corner * MathF.Tau / Hexagon.Sides))
                .Select(corner => centre + (size.X * new Vector2(corner.Sin, corner.Cos)))) + "z",
            _ => Disc(centre, Radius(map)),
        };
    }

    public string Links(MapFrames map) => string.Concat(map.Links.Select(link => Line([map.Places[link.From], map.Places[link.To]])));

    /// <summary>Each vehicle's route and marks in the middle frame, with its colour.</summary>
    public IEnumerable<(string Route, string Marks, string Colour)> Routes(MapFrames map) =>
        from mark in map.Marks
        where mark.Frame == map.Frames.Count / 2
        group mark by mark.Vehicle into vehicle
        let legs = map.Routes.Where(leg => leg.Frame == map.Frames.Count / 2 && leg.Vehicle == vehicle.Key && leg.Kind == LegKind.Drive)
        select (
            string.Concat(legs.Select(leg => Line([leg.From, leg.To]))),
            string.Concat(vehicle.Select(mark => Disc(mark.At, mark.Kind == MarkKind.Vehicle ? 20 : 9))),
            new TraceStyle((int)((uint)vehicle.Key % TraceStyle.HueCount)).Colour(isDark: false));

    /// <summary>The names of a diagram's few places, and where they go.</summary>
    public IEnumerable<(string Name, int X, int Y)> Labels(MapFrames map) => map is { Shape: PlaceShape.Point, PlaceNames.Count: <= MostLabels }
        ? map.PlaceNames.Zip(map.Places.Select(At), (name, at) => (name, at.X, at.Y + Radius(map) + 38))
        : [];

    private int Radius(MapFrames map) => (int)Math.Max(12, map.PlaceSize.X * _scale);

    private (int X, int Y) At(Vector2 place) =>
        ((int)MathF.Round((Width / 2f) + ((place.X - _centre.X) * _scale)), (int)MathF.Round((Height / 2f) - ((place.Y - _centre.Y) * _scale)));

    private string Disc(Vector2 centre, int radius) =>
        $"M{At(centre).X - radius} {At(centre).Y}a{radius} {radius} 0 1 0 {2 * radius} 0a{radius} {radius} 0 1 0 {-2 * radius} 0";

    private string Line(IEnumerable<Vector2> places)
    {
        var points = places.Select(At).ToList();
        var steps = points.Zip(points.Skip(1), (from, to) => (X: to.X - from.X, Y: to.Y - from.Y)).Where(step => step != default).ToList();
        return steps.Count == 0 ? "" : $"M{points[0].X} {points[0].Y}l{string.Join(' ', steps.Select(step => $"{step.X} {step.Y}"))}";
    }

    /// <summary>Each street that reaches into the picture, once.</summary>
    private string Trace(RoadNetwork roads, GeoArea area)
    {
        var (path, opposites) = (new StringBuilder(), StreetFormat.Opposites(roads));
        foreach (var (index, edge) in roads.Edges.Index().Where(edge => opposites[edge.Index] < edge.Index))
        {
            GeoPoint[] line = [roads.Nodes[edge.From].Place, .. roads.BendsOf(index), roads.Nodes[edge.To].Place];
            var places = Array.ConvertAll(line, area.ToKm);
            if (places.Select(At).Any(at => at.X is >= 0 and <= Width && at.Y >= 0 && at.Y <= Height))
            {
                path.Append(Line(places));
            }
        }

        return path.ToString();
    }
}
