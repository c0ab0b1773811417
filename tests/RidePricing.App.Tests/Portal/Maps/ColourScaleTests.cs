using CsCheck;
using RidePricing.App.Portal.Maps;

namespace RidePricing.App.Tests.Portal.Maps;

public sealed class ColourScaleTests
{
    [Fact]
    public void Both_signs_in_any_map_put_zero_in_the_middle()
    {
        var scale = ColourScale.Of([[1, 8], [-2, float.NaN]]);

        Assert.Equal([-8, 0, 8], scale.Ticks);
        Assert.Equal([0, 127, 254, ColourScale.Gap], new[] { -8, 0, 8, float.NaN }.Select(value => (int)scale.Shade(value)));
    }

    [Fact]
    public void Rounding_error_below_zero_does_not_make_a_scale_diverge() => Assert.Equal([0, 4, 8], ColourScale.Of([[-1e-9f, 8]]).Ticks);

    [Fact]
    public void A_logarithmic_scale_has_a_place_for_zero()
    {
        var scale = ColourScale.Of([[0, 1, 9, 99]], isLogarithmic: true);

        Assert.Equal((0, 127, 254), (scale.Shade(0), scale.Shade(9), scale.Shade(99)));
        Assert.Equal(9, scale.Ticks[1], 1e-9);
    }

    [Fact]
    public void Larger_values_never_get_a_smaller_shade() => Gen.Select(Gen.Float[-1000, 1000].Array[1, 50], Gen.Bool).Seeded().Sample(
        (values, isLogarithmic) =>
        {
            var shades = values.Order().Select(ColourScale.Of([values], isLogarithmic).Shade).ToList();

            Assert.Equal(shades.Order(), shades);
            Assert.DoesNotContain(ColourScale.Gap, shades);
        },
        threads: 1);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Lightness_alone_orders_a_sequential_scale(bool isDark)
    {
        var lightness = new ColourScale(0, 1).Palette(isDark).Where((_, shade) => shade % 8 == 0)
            .Select(colour => Convert.FromHexString(colour[1..])).Select(rgb => (0.21 * rgb[0]) + (0.72 * rgb[1]) + (0.07 * rgb[2])).ToList();

        Assert.Equal(isDark ? lightness.Order() : lightness.OrderDescending(), lightness);
    }
}
