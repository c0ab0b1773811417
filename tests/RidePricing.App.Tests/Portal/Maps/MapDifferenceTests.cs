using RidePricing.App.Portal.Export;
using RidePricing.App.Portal.Maps;
using RidePricing.Core.Contracts;

namespace RidePricing.App.Tests.Portal.Maps;

public sealed class MapDifferenceTests
{
    private static readonly MapFrames First = new(["a", "b"]) { Places = [new(0), new(1), new(2)], Layers = [new("wait", [1, 2, 3, 4, float.NaN, 6])] };

    [Fact]
    public void Places_are_matched_by_where_they_lie_and_a_gap_in_either_map_is_a_gap()
    {
        var second = First with { Places = [new(2), new(9), new(1)], Layers = [new("other", new float[6]), new("wait", [10, 20, 30, 40, 50, 60])] };
        var difference = MapDifference.Of(First, second)!;
        Assert.Equal([new(2), new(1)], difference.Places);
        Assert.Equal([7, 28, 34, float.NaN], Assert.Single(difference.Layers).Values);
    }

    [Fact]
    public void Maps_of_other_times_or_grids_have_no_difference() => Assert.All(
        [First with { Frames = ["a", "c"] }, First with { PlaceSize = new(2) }, First with { Places = [new(7), new(8), new(9)] }],
        other => Assert.Null(MapDifference.Of(First, other)));

    [Fact]
    public void Differences_of_one_sign_diverge_about_zero_without_their_wildest_and_blue_is_the_better_side()
    {
        float[] differences = [.. Enumerable.Range(1, 19).Select(size => (float)size), 1000, 0, float.NaN];
        var (higher, lower) = (ColourScale.OfDifferences(differences, Better.Higher), ColourScale.OfDifferences(differences, Better.Lower));
        Assert.Equal([-19, 0, 19], higher.Ticks);
        Assert.True(higher.IsCut);
        Assert.Equal("#1f5fa8", higher.Colour(higher.Shade(1000), isDark: false));
        Assert.Equal("#1f5fa8", lower.Colour(lower.Shade(-19), isDark: false));
    }

    [Fact]
    public void A_still_map_averages_each_place_over_the_times_at_which_it_has_a_value() =>
        Assert.Equal([2.5f, 2, 4.5f], StillMap.Of(First, "").Map.Layers[0].Values);
}
