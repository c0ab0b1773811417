using System.Numerics;
using RidePricing.App.Portal.Charts;
using RidePricing.App.Portal.Results;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Markets;

namespace RidePricing.App.Tests.Portal.Results;

public sealed class SeriesColourTests
{
    // Full sight, then protanopia and deuteranopia after Machado, Oliveira and Fernandes (2009), on linear RGB.
    private static readonly Vector3[][] Sights =
    [
        [Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ],
        [new(0.152f, 1.053f, -0.205f), new(0.115f, 0.786f, 0.099f), new(-0.004f, -0.048f, 1.052f)],
        [new(0.367f, 0.861f, -0.228f), new(0.280f, 0.673f, 0.047f), new(-0.012f, 0.043f, 0.969f)],
    ];

    [Theory]
    [InlineData("policies: [nash, premium], sweep: { scenario.scheme: [ips, cps] }")]
    [InlineData("policies: [nash, premium], sweep: { scenario.cost: [0.1, 0.2, 0.3, 0.4] }")]
    [InlineData("policies: [nash], sweep: { scenario.scheme: [ips, cps], scenario.cost: [0.1, 0.2, 0.3] }")]
    public void No_two_series_share_a_colour(string keys)
    {
        var results = new ExperimentResults(ExperimentReader.Read($"{{ market: competition, {keys} }}", null, MarketCatalog.BuiltIn), [], null);

        Assert.Distinct(CellStyles.Of(results, results.Cells).Values.Select(style => style.Colour(isDark: false)));
        Assert.Distinct(Curve.Of(results.Cells, results.Market).Select(curve => curve.Style.Colour(isDark: false)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_hues_stay_apart_for_colour_blind_readers(bool isDark) => Assert.All(Sights, sight =>
    {
        Vector3[] seen = [.. Enumerable.Range(0, TraceStyle.HueCount).Select(hue => Lab(new TraceStyle(hue).Colour(isDark), sight))];
        Assert.InRange(seen.SelectMany((one, i) => seen.Take(i).Select(other => Vector3.Distance(one, other))).Min(), 20, 200);
    });

    private static Vector3 Lab(string colour, Vector3[] sight)
    {
        static float Linear(byte value) => value > 10 ? MathF.Pow(((value / 255f) + 0.055f) / 1.055f, 2.4f) : value / 255f / 12.92f;
        var given = new Vector3([.. Convert.FromHexString(colour[1..]).Select(Linear)]);
        var seen = Vector3.Clamp(new([.. sight.Select(row => Vector3.Dot(row, given))]), Vector3.Zero, Vector3.One);
        float Root(Vector3 weights) => MathF.Cbrt(Vector3.Dot(weights, seen) / Vector3.Sum(weights));
        var (x, y, z) = (Root(new(0.4124f, 0.3576f, 0.1805f)), Root(new(0.2126f, 0.7152f, 0.0722f)), Root(new(0.0193f, 0.1192f, 0.9505f)));
        return new((116 * y) - 16, 500 * (x - y), 200 * (y - z));
    }
}
