using CsCheck;
using RidePricing.App.Portal.Charts;

namespace RidePricing.App.Tests.Browser.Charts;

public sealed class ChartTests
{
    private static readonly Gen<double> ValueOrGap = Gen.Frequency((20, Gen.Double[-1000, 1000]), (1, Gen.Const(double.NaN)));

    [Fact]
    public void Thinning_keeps_the_ends_the_extremes_and_the_order_within_its_limit() =>
        Gen.Select(ValueOrGap.Array[1, 2000], Gen.Int[5, 300]).Seeded().Sample(
            (values, most) =>
            {
                ChartPoint[] points = [.. values.Select((value, i) => new ChartPoint(i, value))];

                var thinned = Thinning.Thin(points, most);

                Assert.InRange(thinned.Count, 1, most);
                Assert.Equal((points[0], points[^1]), (thinned[0], thinned[^1]));
                Assert.Equal(thinned.Select(point => point.X).Distinct().Order(), thinned.Select(point => point.X));
                Assert.Equal(Extremes(points), Extremes(thinned));
                Assert.Equal(points.All(point => point.IsDefined), thinned.All(point => point.IsDefined));
            },
            threads: 1);

    [Fact]
    public void Thinning_keeps_every_spike_of_a_long_line()
    {
        ChartPoint[] points = [.. Enumerable.Range(0, 100_000).Select(i => new ChartPoint(i, i % 9973 == 500 ? 50 : Math.Sin(i)))];

        Assert.Equal(points.Where(point => point.Y == 50), Thinning.Thin(points, 300).Where(point => point.Y == 50));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Eight_policies_with_twelve_variants_each_all_look_different(bool isDark)
    {
        var looks = Enumerable.Range(0, 96).Select(i => new TraceStyle(i / 12, i % 12)).Select(style => (style.Colour(isDark), string.Join(' ', style.Dash)));

        Assert.Equal(96, looks.Distinct().Count());
    }

    [Fact]
    public void A_description_skips_gaps_and_says_when_a_line_has_no_values()
    {
        var chart = new ChartModel("Price", "Episode", "Price (per km)",
        [
            new Trace("A", TraceKind.Line, default, [new(1, double.NaN), new(2, 1.5), new(3, 2), new(4, double.PositiveInfinity)]),
            new Trace("B", TraceKind.Line, default, [new(1, double.NaN)]),
        ]);

        Assert.Equal("Price (per km) by Episode. A: from 1.500 at 2 to 2.000 at 3. B: no values.", ChartDescription.Of(chart));
    }

    private static (double?, double?) Extremes(IEnumerable<ChartPoint> points)
    {
        var values = points.Where(point => point.IsDefined).Select(point => (double?)point.Y).ToList();
        return (values.Min(), values.Max());
    }
}
