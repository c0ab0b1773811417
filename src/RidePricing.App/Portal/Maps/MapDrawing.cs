using System.Numerics;
using System.Runtime.InteropServices;
using RidePricing.Core.Contracts;

namespace RidePricing.App.Portal.Maps;

/// <summary>
/// A map as <c>js/maps.js</c> takes it. Long lists travel as rows of 32-bit floats, in order of frame.
/// Every frame is sent at once, so that the time slider never waits for the server.
/// </summary>
internal sealed class MapDrawing(MapFrames map, MapOutline? outline)
{
    public IReadOnlyList<string> Frames => map.Frames;

    public string Shape => map.Shape.ToString();

    public float[] PlaceSize => [map.PlaceSize.X, map.PlaceSize.Y];

    public IReadOnlyList<string> Names => map.PlaceNames;

    /// <summary>West, south, east and north of all that any frame shows.</summary>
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
                .. outline is null ? Array.Empty<Vector2>() : [outline.SouthWest, outline.NorthEast],
            ];
            var (least, most) = corners.Length == 0 ? (Vector2.Zero, Vector2.One) : (corners.Aggregate(Vector2.Min), corners.Aggregate(Vector2.Max));
            return [least.X, least.Y, most.X, most.Y];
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

    /// <summary>The arrows that lead somewhere.</summary>
    public static IEnumerable<MapArrow> Moves(MapFrames map) => map.Arrows.Where(arrow => arrow.From != arrow.To && arrow.Vehicles > 0);

    private static byte[] Pack<T>(IEnumerable<T> items, Func<T, float[]> row) => MemoryMarshal.AsBytes(items.SelectMany(row).ToArray().AsSpan()).ToArray();
}
