using RidePricing.Core;
using RidePricing.Core.Statistics;

namespace RidePricing.Tests.Core;

public class EstimateTests
{
    [Fact]
    public void The_interval_matches_the_t_table()
    {
        // The variance is 2.5, and t(0.975, 4) is 2.776445.
        var estimate = Estimate.Of([1, 2, 3, 4, 5]);
        Assert.Equal(3 - (2.776445 * Math.Sqrt(0.5)), estimate.Low, 5);
        Assert.Equal(3 + (2.776445 * Math.Sqrt(0.5)), estimate.High, 5);
    }

    [Fact]
    public void One_value_gives_no_interval_and_missing_values_are_left_out()
    {
        var estimate = Estimate.Of([double.NaN, 7]);
        Assert.Equal((7, 1, false), (estimate.Mean, estimate.Count, estimate.HasInterval));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(10)]
    public void About_95_of_100_intervals_cover_the_true_mean(int seeds)
    {
        var random = new RandomSource(seeds, "coverage");
        var covered = Enumerable.Range(0, 10_000).Select(_ => Estimate.Of(Enumerable.Range(0, seeds).Select(_ => 4 + (2 * random.Normal()))))
            .Count(estimate => estimate.Low <= 4 && estimate.High >= 4);
        Assert.InRange(covered, 9400, 9600);
    }
}
