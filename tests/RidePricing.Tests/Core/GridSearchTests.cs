using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Search;

namespace RidePricing.Tests.Core;

public class GridSearchTests
{
    [Theory]
    [InlineData(Better.Higher, 2.3, 2, 2.3)]
    [InlineData(Better.Lower, 2.7, 3, 2.7)]
    [InlineData(Better.Higher, 9, 5, 5)]
    [InlineData(Better.Lower, -1, 0, 0)]
    public void The_turn_of_a_parabola_is_found_between_the_points_and_never_beyond_them(Better better, double turn, int best, double smoothBest)
    {
        var (search, sign) = (new GridSearch(6, better), better == Better.Higher ? -1 : 1);

        // The slopes of the two episodes cancel only in their sum.
        search.Score(point => (sign * Math.Pow(point - turn, 2)) + (10 * point));
        search.Score(point => -10 * point);
        Assert.Equal(best, search.Best);
        Assert.Equal(smoothBest, search.SmoothBest, 1e-9);
    }
}
