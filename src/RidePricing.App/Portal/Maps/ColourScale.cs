using RidePricing.Core.Contracts;

namespace RidePricing.App.Portal.Maps;

/// <summary>Turns values into colours: sequential, or diverging about zero when the values have both signs.</summary>
/// <param name="Least">The value at the start of the scale.</param>
/// <param name="Most">The value at its end.</param>
/// <param name="Knee">For a logarithmic scale, the size below which it turns linear, so that zero has a place on it; otherwise 0.</param>
internal sealed record ColourScale(double Least, double Most, double Knee = 0)
{
    /// <summary>The shade of a missing value. The others run from 0 to one less.</summary>
    public const byte Gap = byte.MaxValue;

    private const double MostDecades = 4;

    /// <summary>The share of differences that a scale of them spans, so that a few wild ones in thin places do not wash out the rest.</summary>
    private const double SpannedShare = 0.95;

    // A value this small beside the largest is rounding error, and no reason to diverge.
    private const double RoundingShare = 1e-6;

    // Lightness changes steadily along each ramp, so it reads without colour vision. Small values fade into the background.
    private static readonly int[] LightRamp = [0xf3f6e4, 0xbfe3b8, 0x62c0bf, 0x2b8cbe, 0x25509e];
    private static readonly int[] DarkRamp = [0x232c40, 0x2c5580, 0x238a8d, 0x5cbf6a, 0xe3dc4a];
    private static readonly int[] LightDiverging = [0xb3500a, 0xf0a860, 0xf1f1ef, 0x7db4d8, 0x1f5fa8];
    private static readonly int[] DarkDiverging = [0xffb061, 0xa5622b, 0x2a303a, 0x33709f, 0x8ccbff];

    public bool IsDiverging => Least < 0 && Most > 0;

    /// <summary>Some values lie beyond the ends.</summary>
    public bool IsCut { get; init; }

    /// <summary>A diverging scale has its blue end at the start.</summary>
    public bool IsReversed { get; init; }

    /// <summary>A sequential scale skips its faintest colours, in which a thin line would vanish.</summary>
    public bool IsForLines { get; init; }

    /// <summary>The values at the start, middle and end, or the only value.</summary>
    public IReadOnlyList<double> Ticks => Least == Most ? [Least] : [Least, Unbend((Bend(Least) + Bend(Most)) / 2), Most];

    /// <summary>One scale for all the values, such as every frame of two maps.</summary>
    public static ColourScale Of(IEnumerable<float[]> layers, bool isLogarithmic = false)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity, smallest = double.PositiveInfinity;
        foreach (var value in layers.SelectMany(values => values).Where(float.IsFinite))
        {
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
            smallest = value == 0 ? smallest : Math.Min(smallest, Math.Abs(value));
        }

        if (double.IsInfinity(smallest))
        {
            return new(0, 0);
        }

        var largest = Math.Max(-least, most);
        least = least < 0 && -least < largest * RoundingShare ? 0 : least;
        most = most > 0 && most < largest * RoundingShare ? 0 : most;
        var knee = isLogarithmic ? Math.Max(smallest, largest / Math.Pow(10, MostDecades)) : 0;
        return least < 0 && most > 0 ? new(-largest, largest, knee) : new(least, most, knee);
    }

    /// <summary>Diverging even when all have one sign. Blue is the better side, or else the positive one.</summary>
    public static ColourScale OfDifferences(float[] differences, Better better)
    {
        var sizes = differences.Where(value => float.IsFinite(value) && value != 0).Select(Math.Abs).Order().ToList();
        var end = sizes.Count == 0 ? 1 : sizes[(int)Math.Ceiling(SpannedShare * sizes.Count) - 1];
        return new(-end, end) { IsCut = sizes.Count > 0 && sizes[^1] > end, IsReversed = better == Better.Lower };
    }

    public byte Shade(float value) =>
        !float.IsFinite(value) ? Gap
        : Least == Most ? (byte)(Most == 0 ? 0 : Gap / 2)
        : (byte)Math.Round((Gap - 1) * Math.Clamp((Bend(value) - Bend(Least)) / (Bend(Most) - Bend(Least)), 0, 1));

    /// <summary>The colour of a shade, as <c>#rrggbb</c>.</summary>
    public string Colour(int shade, bool isDark)
    {
        var ramp = IsDiverging ? (isDark ? DarkDiverging : LightDiverging) : (isDark ? DarkRamp : LightRamp);
        var along = double.Lerp(IsForLines && !IsDiverging ? 1 : 0, ramp.Length - 1, (double)(IsReversed ? Gap - 1 - shade : shade) / (Gap - 1));
        var stop = Math.Min((int)along, ramp.Length - 2);
        int Channel(int shift) => (int)Math.Round(double.Lerp((ramp[stop] >> shift) & 0xff, (ramp[stop + 1] >> shift) & 0xff, along - stop));
        return $"#{Channel(16):x2}{Channel(8):x2}{Channel(0):x2}";
    }

    public string[] Palette(bool isDark) => [.. Enumerable.Range(0, Gap).Select(shade => Colour(shade, isDark))];

    /// <summary>The stops of a gradient over the <see cref="Ticks"/>.</summary>
    public string[] LegendColours(bool isDark) =>
        [.. Enumerable.Range(0, LightRamp.Length).Select(stop => Colour(Least == Most ? Shade((float)Most) : stop * (Gap - 1) / (LightRamp.Length - 1), isDark))];

    private double Bend(double value) => Knee == 0 ? value : Math.Sign(value) * Math.Log(1 + (Math.Abs(value) / Knee));

    private double Unbend(double bent) => Knee == 0 ? bent : Math.Sign(bent) * Knee * (Math.Exp(Math.Abs(bent)) - 1);
}
