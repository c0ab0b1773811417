using System.Globalization;
using System.Numerics;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;

namespace RidePricing.Lab.Bundles;

/// <summary>
/// Cuts maps down to the cells that many real trips stand behind. A map's own numbers cannot tell, since markets scale demand
/// and draw one trip many times, so the trips are counted here. A map's places are taken as in <see cref="GeoArea.ToKm"/>.
/// </summary>
internal sealed class PublicMaps(TripSet trips)
{
    /// <summary>A cell is thin when fewer held-out trips than this start in its place during its frame's time of day.</summary>
    public const int FewestTrips = 5;

    private static readonly string[] ClockFormats = ["HH:mm", "HH:mm:ss"];

    private readonly Dictionary<(Grid Grid, string Frames), Dictionary<Cell, int>> _counts = [];

    /// <summary>Null when nothing is left, or when the map is no grid over the time of day, so that its trips cannot be counted.</summary>
    public MapFrames? Of(MapFrames map)
    {
        if (map.Shape is not (PlaceShape.Square or PlaceShape.Hexagon) || StartsOf(map.Frames) is not { } starts)
        {
            return null;
        }

        var grid = new Grid(map.Shape, map.PlaceSize);
        var key = (grid, string.Join(' ', map.Frames));
        var counts = _counts.GetValueOrDefault(key) ?? (_counts[key] = Count(grid, starts));
        bool IsShown(int frame, int place) => counts.GetValueOrDefault(grid.CellAt(frame, map.Places[place])) >= FewestTrips;

        var frames = Enumerable.Range(0, map.Frames.Count);
        int[] kept = [.. Enumerable.Range(0, map.Places.Length).Where(place => frames.Any(frame => IsShown(frame, place)))];
        float[] Values(MapLayer layer) =>
            [.. from frame in frames from place in kept select IsShown(frame, place) ? layer.Values[(frame * map.Places.Length) + place] : float.NaN];

        // Built anew, so that whatever is not named here stays behind: routes and marks above all.
        return kept.Length == 0 ? null : new(map.Frames)
        {
            Shape = map.Shape,
            PlaceSize = map.PlaceSize,
            Places = [.. kept.Select(place => map.Places[place])],
            PlaceNames = map.PlaceNames.Count == 0 ? [] : [.. kept.Select(place => map.PlaceNames[place])],
            Layers = [.. map.Layers.Select(layer => new MapLayer(layer.Name, Values(layer)))],
            Arrows =
            [
                .. from arrow in map.Arrows
                   where IsShown(arrow.Frame, arrow.From) && IsShown(arrow.Frame, arrow.To)
                   select arrow with { From = Array.BinarySearch(kept, arrow.From), To = Array.BinarySearch(kept, arrow.To) },
            ],
        };
    }

    /// <summary>Each frame's start, in seconds after the midnight before the first; null unless they are times of day, in order.</summary>
    private static int[]? StartsOf(IReadOnlyList<string> frames)
    {
        var starts = new int[frames.Count];
        for (var frame = 0; frame < starts.Length; frame++)
        {
            if (!TimeOnly.TryParseExact(frames[frame], ClockFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time))
            {
                return null;
            }

            starts[frame] = NotBefore(starts[0], (int)time.ToTimeSpan().TotalSeconds);
            if (frame > 0 && starts[frame] <= starts[frame - 1])
            {
                return null;
            }
        }

        return starts.Length == 0 ? null : starts;
    }

    private static int NotBefore(int opening, int secondOfDay) => secondOfDay < opening ? secondOfDay + Trip.SecondsPerDay : secondOfDay;

    /// <summary>Maps show evaluation episodes, so only held-out trips count. A map does not say when its last frame ends, so none count there.</summary>
    private Dictionary<Cell, int> Count(Grid grid, int[] starts)
    {
        var counts = new Dictionary<Cell, int>();
        for (var index = 0; index < trips.Trips.Length; index++)
        {
            var trip = trips.Trips[index];
            var second = NotBefore(starts[0], trip.SecondOfDay);
            if (second < starts[^1] && trips.IsForEvaluation(index))
            {
                var found = Array.BinarySearch(starts, second);
                var cell = grid.CellAt(found < 0 ? ~found - 1 : found, trips.Area.ToKm(trip.Pickup));
                counts[cell] = counts.GetValueOrDefault(cell) + 1;
            }
        }

        return counts;
    }

    private readonly record struct Cell(int Frame, int Column, int Row);

    private readonly record struct Grid(PlaceShape Shape, Vector2 Size)
    {
        public Cell CellAt(int frame, Vector2 point) => Shape == PlaceShape.Hexagon && Hexagon.At(point, Size.X) is var hexagon
            ? new(frame, hexagon.Q, hexagon.R)
            : new(frame, (int)MathF.Floor(point.X / Size.X), (int)MathF.Floor(point.Y / Size.Y));
    }
}
