using System.Numerics;
using System.Runtime.InteropServices;
using RidePricing.App.Access;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;

namespace RidePricing.App.Portal.Maps;

/// <summary>
/// A map as <c>js/maps.js</c> takes it. Long lists travel as rows of 32-bit floats, in order of frame.
/// Every frame is sent at once, so that the time slider never waits for the server.
/// </summary>
internal sealed class MapDrawing(MapFrames map, MapOutline? outline)
{
    /// <summary>The share that the opening view may leave out on each side, and the room that it adds there, in place sizes.</summary>
    private const float StrayShare = 0.06f, FocusRoom = 4;

    internal MapFrames Source => map;

    internal string? FocusLayer { get; init; }

    internal MapGround Ground { get; init; } = MapGround.Plane;

    internal TileSource? TileSource { get; init; }

    internal IReadOnlyList<VehicleTrack> Vehicles { get; init; } = [];

    internal IReadOnlyList<MapPin> Labels { get; init; } = [];

    /// <summary>The latitude and longitude of the map's (0, 0).</summary>
    public double[] Origin =>
        [Ground.Area.South + (Ground.OriginKm.Y / GeoPoint.KmPerDegree), Ground.Area.West + (Ground.OriginKm.X / KmPerDegreeEast)];

    public double[] DegreesPerUnit => [Ground.KmPerUnit / GeoPoint.KmPerDegree, Ground.KmPerUnit / KmPerDegreeEast];

    /// <summary>Points on a plain plane are a diagram.</summary>
    public bool HasScale => Ground.Area != MapGround.Plane.Area || map.Shape != PlaceShape.Point;

    public string? Streets => Ground.Roads is { } roads ? StreetFormat.AddressOf(roads.Hash) : null;

    public string? Tiles => Ground.IsReal ? TileSource?.Template : null;

    public IEnumerable<object> Pins => Labels.Select(pin => new { pin.Label, At = new[] { pin.At.X, pin.At.Y } });

    public IEnumerable<object> Tracks => Vehicles.Select(track => new
    {
        track.Vehicle,
        Points = Pack(track.Points, point => [point.Seconds, point.At.X, point.At.Y, (int)point.Task]),
    });

    public int SecondsPerFrame { get; } = MapTracks.SecondsPerFrame;

    public IReadOnlyList<string> Frames => map.Frames;

    public string Shape => map.Shape.ToString();

    public float[] PlaceSize => [map.PlaceSize.X, map.PlaceSize.Y];

    public IReadOnlyList<string> Names => map.PlaceNames;

    /// <summary>West, south, east and north of all that any frame shows, or of the ground when that is nothing.</summary>
    public float[] Bounds
    {
        get
        {
            var reach = map.Shape switch
            {
                PlaceShape.Square => map.PlaceSize / 2,
                PlaceShape.Hexagon => new Vector2(MathF.Sqrt(3) / 2, 1) * map.PlaceSize.X,
                _ => new Vector2(map.PlaceSize.X),
            };
            Vector2[] corners =
            [
                .. map.Places.SelectMany(place => new[] { place - reach, place + reach }),
                .. map.Routes.SelectMany(leg => new[] { leg.From, leg.To }),
                .. map.Marks.Select(mark => mark.At),
                .. Vehicles.SelectMany(track => track.Points).Select(point => point.At),
                .. outline is null ? Array.Empty<Vector2>() : [outline.SouthWest, outline.NorthEast],
            ];
            corners = corners.Length > 0 ? corners : [Vector2.Zero, Ground.Area == MapGround.Plane.Area ? Vector2.One : Ground.Area.SizeKm];
            corners = [.. corners, .. Labels.Select(pin => pin.At)];
            var (least, most) = (corners.Aggregate(Vector2.Min), corners.Aggregate(Vector2.Max));
            return [least.X, least.Y, most.X, most.Y];
        }
    }

    /// <summary>As <see cref="Bounds"/>, for the view that the map opens on: without the few vehicles or the little demand far out.</summary>
    public float[]? Focus
    {
        get
        {
            var weights = map.Layers.FirstOrDefault(layer => layer.Name == FocusLayer)?.Values ?? [];
            var points = weights.Select((weight, index) => (At: map.Places[index % map.Places.Length], Weight: (double)weight))
                .Concat(Vehicles.SelectMany(track => track.Points).Select(point => (point.At, Weight: 1.0))).Where(point => point.Weight > 0).ToList();
            var (strays, room) = (StrayShare * points.Sum(point => point.Weight), FocusRoom * map.PlaceSize.X);
            float Edge(int axis, int sign)
            {
                var passed = 0.0;
                return points.OrderByDescending(point => sign * point.At[axis]).First(point => (passed += point.Weight) >= strays).At[axis] + (sign * room);
            }

            return points.Count == 0 ? null : [Edge(0, -1), Edge(1, -1), Edge(0, 1), Edge(1, 1)];
        }
    }

    public float[]? Outline => outline is null ? null : [outline.SouthWest.X, outline.SouthWest.Y, outline.NorthEast.X, outline.NorthEast.Y];

    public byte[] Places => Pack(map.Places, place => [place.X, place.Y]);

    public byte[] Links => Pack(map.Links, link => [link.From, link.To]);

    public byte[] Arrows => Pack(Moves(map).OrderBy(arrow => arrow.Frame), arrow => [arrow.Frame, arrow.From, arrow.To, arrow.Vehicles]);

    public byte[] Routes => Pack(map.Routes.OrderBy(leg => leg.Frame), leg => [leg.Frame, leg.Vehicle, leg.From.X, leg.From.Y, leg.To.X, leg.To.Y, (int)leg.Kind]);

    /// <summary>Vehicles come after their stops, to be drawn on top.</summary>
    public byte[] Marks => Pack(
        map.Marks.OrderBy(mark => (mark.Frame, mark.Kind == MarkKind.Vehicle)), mark => [mark.Frame, mark.Vehicle, mark.At.X, mark.At.Y, (int)mark.Kind]);

    private double KmPerDegreeEast => Ground.Area.SizeKm.X / (Ground.Area.East - Ground.Area.West);

    /// <summary>The arrows that lead somewhere.</summary>
    public static IEnumerable<MapArrow> Moves(MapFrames map) => map.Arrows.Where(arrow => arrow.From != arrow.To && arrow.Vehicles > 0);

    private static byte[] Pack<T>(IEnumerable<T> items, Func<T, float[]> row) => MemoryMarshal.AsBytes(items.SelectMany(row).ToArray().AsSpan()).ToArray();
}
