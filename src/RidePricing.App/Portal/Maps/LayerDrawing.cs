using System.Runtime.InteropServices;
using RidePricing.App.Portal.Results;
using RidePricing.Core.Contracts;

namespace RidePricing.App.Portal.Maps;

/// <summary>One layer of one map as <c>js/maps.js</c> takes it: a 32-bit float and a shade for each frame and place, or street.</summary>
internal sealed record LayerDrawing(string Label, string Unit, byte[] Values, byte[] Shades, string[] Palette)
{
    public bool IsOnStreets { get; init; }

    /// <summary>Its values are differences.</summary>
    public bool IsSigned { get; init; }

    public static LayerDrawing Of(Metric layer, float[] values, ColourScale scale, bool isDark) =>
        new(layer.Label, layer.ShownUnit(), MemoryMarshal.AsBytes(values.AsSpan()).ToArray(), Array.ConvertAll(values, scale.Shade), scale.Palette(isDark));

    /// <summary>A layer's values in the unit that pages show; none when the map lacks it.</summary>
    public static float[] ShownValues(MapFrames map, Metric layer) => ShownValues(map.Layers, layer);

    public static float[] ShownValues(IEnumerable<MapLayer> held, Metric layer)
    {
        var values = held.FirstOrDefault(candidate => candidate.Name == layer.Name)?.Values ?? [];
        return layer.IsShare() ? Array.ConvertAll(values, share => share * 100) : values;
    }
}
