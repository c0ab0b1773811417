using RidePricing.App.Portal.Results;
using RidePricing.Core.Contracts;

namespace RidePricing.App.Portal.Maps;

/// <summary>One map less another, place by place and frame by frame.</summary>
internal static class MapDifference
{
    /// <summary>What stands over the colour scale of a layer's difference.</summary>
    public static string DifferenceTitle(this Metric layer) =>
        $"Difference{(layer.Unit.Length > 0 ? $" ({layer.DifferenceUnit()})" : "")}{(layer.Better == Better.Neither ? "" : "; blue is better")}";

    public static string DifferenceUnit(this Metric layer) => layer.IsShare() ? "points" : layer.ShownUnit();

    /// <summary>Null unless both have the same times and grid, and share a place and a layer. A gap in either is a gap.</summary>
    public static MapFrames? Of(MapFrames first, MapFrames second)
    {
        if (first.Shape != second.Shape || first.PlaceSize != second.PlaceSize || !first.Frames.SequenceEqual(second.Frames))
        {
            return null;
        }

        var shared = second.Places.Index().Join(
            first.Places.Index().DistinctBy(place => place.Item), place => place.Item, place => place.Item,
            (own, other) => (Second: own.Index, First: other.Index)).ToList();
        float[] Values(MapLayer own, MapLayer other) =>
        [
            .. from frame in Enumerable.Range(0, first.Frames.Count)
               from place in shared
               select own.Values[(frame * second.Places.Length) + place.Second] - other.Values[(frame * first.Places.Length) + place.First],
        ];
        MapLayer[] layers = [.. second.Layers.Join(first.Layers, own => own.Name, other => other.Name, (own, other) => new MapLayer(own.Name, Values(own, other)))];
        return shared.Count == 0 || layers.Length == 0 ? null : new(first.Frames)
        {
            Shape = first.Shape,
            PlaceSize = first.PlaceSize,
            Places = [.. shared.Select(place => second.Places[place.Second])],
            PlaceNames = second.PlaceNames.Count == 0 ? [] : [.. shared.Select(place => second.PlaceNames[place.Second])],
            Links = shared.Count == second.Places.Length ? second.Links : [],
            Layers = layers,
        };
    }
}
