using RidePricing.App.Portal.Maps;
using RidePricing.Core.Contracts;

namespace RidePricing.App.Portal.Results;

/// <summary>A map layer as a table of places by time.</summary>
/// <param name="Times">Each column's first frame.</param>
/// <param name="FramesPerColumn">How many frames a column averages.</param>
/// <param name="Rows">In the map's order if they fit on a page; otherwise the largest first, without those that are zero throughout.</param>
internal sealed record Timeline(IReadOnlyList<string> Times, int FramesPerColumn, IReadOnlyList<(string Place, float[] Values)> Rows)
{
    public const int PageSize = 12;

    private const int MostColumns = 60;

    public bool IsBlank => Rows.All(row => Size(row.Values) == 0);

    public static Timeline Of(MapFrames map, Metric layer)
    {
        var values = LayerDrawing.ShownValues(map, layer);
        var places = values.Length == 0 ? 0 : map.Places.Length;
        var framesPerColumn = Math.Max(1, (map.Frames.Count + MostColumns - 1) / MostColumns);
        int[][] columns = [.. Enumerable.Range(0, map.Frames.Count).Chunk(framesPerColumn)];
        float Mean(int[] frames, int place) => frames.Select(frame => values[(frame * places) + place]).Where(float.IsFinite).DefaultIfEmpty(float.NaN).Average();
        var rows = Enumerable.Range(0, places).Select(place =>
            (Place: map.PlaceNames.ElementAtOrDefault(place) ?? $"Place {place + 1}", Values: Array.ConvertAll(columns, frames => Mean(frames, place))));
        return new(
            [.. columns.Select(frames => map.Frames[frames[0]])],
            framesPerColumn,
            [.. places <= PageSize ? rows : rows.Where(row => Size(row.Values) > 0).OrderByDescending(row => Size(row.Values))]);
    }

    private static float Size(float[] values) => values.Where(float.IsFinite).Sum(Math.Abs);
}
