namespace RidePricing.App.Portal.Charts;

/// <summary>Tells traces apart: a hue for each policy, and a dash and shade for each of its variants.</summary>
public readonly record struct TraceStyle(int Hue, int Variant = 0)
{
    internal const int HueCount = 8;

    private const int GreyHue = 4;

    // Okabe and Ito's palette for colour-blind readers, adjusted for contrast on each background. Look-alikes come last.
    private static readonly int[] LightHues = [0x0072b2, 0xd55e00, 0x009e73, 0xb85c93, 0x4a5260, 0xb98400, 0x6f4bb8, 0x3d9fd6];
    private static readonly int[] DarkHues = [0x56b4e9, 0xf08a3c, 0x2fc79b, 0xdd8fba, 0xc3cad6, 0xf0e442, 0xb494f0, 0x8290ff];
    private static readonly int[][] Dashes = [[], [7, 4], [2, 3], [10, 3, 2, 3]];
    private static readonly double[] ShadeShares = [0, 0.3, 0.55];

    /// <summary>Lengths of stroke and gap in pixels; empty for a solid line.</summary>
    internal int[] Dash => Dashes[Pattern % Dashes.Length];

    // Hues past the palette's end come round again with another pattern.
    private int Pattern => Variant + (Hue / LightHues.Length);

    /// <summary>For metrics that share a chart. They start from the grey in the palette's second half, so as not to pass for policies.</summary>
    internal static TraceStyle OfPart(int part) => new(((part + GreyHue) % LightHues.Length) + (part / LightHues.Length * LightHues.Length));

    /// <summary>The colour as <c>#rrggbb</c>. Once the dashes run out, it moves towards the colour of text.</summary>
    internal string Colour(bool isDark)
    {
        var hue = (isDark ? DarkHues : LightHues)[Hue % LightHues.Length];
        var share = ShadeShares[Pattern / Dashes.Length % ShadeShares.Length];
        int Channel(int shift) => (int)double.Lerp((hue >> shift) & 0xff, isDark ? 0xff : 0, share);
        return $"#{Channel(16):x2}{Channel(8):x2}{Channel(0):x2}";
    }
}
