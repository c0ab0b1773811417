namespace RidePricing.App.Portal.Charts;

/// <summary>Tells traces apart: by hue, and the variants of one policy by dash and shade too.</summary>
public readonly record struct TraceStyle(int Hue, int Variant = 0)
{
    internal const int HueCount = 8;

    private const int GreyHue = 4;

    // After Okabe and Ito, moved until every pair stays apart for red- and green-blind readers, on each background.
    private static readonly int[] LightHues = [0x0072b2, 0xd55e00, 0x009e73, 0x994477, 0x443333, 0x774400, 0x4444bb, 0x5599bb];
    private static readonly int[] DarkHues = [0x56b4e9, 0xf08a3c, 0x2fc79b, 0xbb6699, 0xbbccdd, 0xeedd33, 0x7777dd, 0x5566ff];
    private static readonly int[][] Dashes = [[], [7, 4], [2, 3], [10, 3, 2, 3]];
    private static readonly double[] ShadeShares = [0, 0.3, 0.55];

    /// <summary>Lengths of stroke and gap in pixels; empty for a solid line.</summary>
    internal int[] Dash => Dashes[Pattern % Dashes.Length];

    // Hues past the palette's end come round again with another pattern.
    private int Pattern => Variant + (Hue / LightHues.Length);

    /// <summary>For metrics that share a chart. They start from the grey in the palette's second half, so as not to pass for policies.</summary>
    internal static TraceStyle OfPart(int part) => new(((part + GreyHue) % LightHues.Length) + (part / LightHues.Length * LightHues.Length));

    /// <summary>A style for every colour that a trace can have.</summary>
    internal static IEnumerable<TraceStyle> Palette =>
        from hue in Enumerable.Range(0, HueCount)
        from shade in Enumerable.Range(0, ShadeShares.Length)
        select new TraceStyle(hue, shade * Dashes.Length);

    /// <summary>The colour as <c>#rrggbb</c>. Once the dashes run out, it moves towards the colour of text.</summary>
    internal string Colour(bool isDark)
    {
        var hue = (isDark ? DarkHues : LightHues)[Hue % LightHues.Length];
        var share = ShadeShares[Pattern / Dashes.Length % ShadeShares.Length];
        int Channel(int shift) => (int)double.Lerp((hue >> shift) & 0xff, isDark ? 0xff : 0, share);
        return $"#{Channel(16):x2}{Channel(8):x2}{Channel(0):x2}";
    }
}
