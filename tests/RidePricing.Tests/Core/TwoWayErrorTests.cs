using MathNet.Numerics.Distributions;
using RidePricing.Core.Statistics;

namespace RidePricing.Tests.Core;

public sealed class TwoWayErrorTests
{
    [Fact]
    public void The_variance_is_that_of_the_analysis_of_variance()
    {
        // The mean squares are 24 for seeds, 62 for days and 2 for the rest. The days' means have a variance of 31.
        var table = Table([[1, 4, 10], [3, 8, 16]]);
        Assert.Equal((24 + 62 - 2) / 6.0, TwoWayError.Of(table)!.Value.Variance, 1e-12);
        Assert.Equal(14 + (31 / 4.0), TwoWayError.Of(table with { TrainingDays = 4 })!.Value.Variance, 1e-12);
    }

    [Fact]
    public void Without_two_days_it_is_the_interval_over_seeds_and_one_seed_gives_none()
    {
        Assert.Equal(Estimate.Of([1, 3, 8]), Estimate.Of(Table([[1], [3], [8]])));
        Assert.False(Estimate.Of(Table([[1, 3, 8]])).HasInterval);
    }

    [Fact]
    public void A_missing_seed_and_a_day_with_a_gap_are_left_out()
    {
        var whole = TwoWayError.Of(Table([[1, 4, 10], [3, 8, 16]]));
        Assert.Equal(whole, TwoWayError.Of(Table([[1, 4, 10, double.NaN], [double.NaN, double.NaN, double.NaN, double.NaN], [3, 8, 16, 5]])));
    }

    [Fact]
    public void Pairing_takes_out_what_a_day_does_to_both_cells()
    {
        var change = Difference.Paired(Table([[10, 50, 90], [11, 52, 93]]), Table([[12, 52, 92], [13, 54, 95]]));
        Assert.Equal(new(2, 2, 2, 2) { Days = 3 }, change.Absolute);
    }

    [Theory]
    [InlineData(2, 2)]
    [InlineData(3, 3)]
    [InlineData(3, 5)]
    [InlineData(5, 5)]
    [InlineData(3, 30)]
    public void Intervals_cover_the_truth_whichever_chance_is_largest(int seeds, int days)
    {
        const int Trials = 1000;
        var random = new Random((100 * seeds) + days);
        double[] Noise(int count, double spread) => [.. Enumerable.Range(0, count).Select(_ => spread * Normal.Sample(random, 0, 1))];
        foreach (var (ofSeed, ofDay, ofEpisode) in new (double, double, double)[] { (0.2, 3, 0.5), (1, 1, 1), (3, 0.2, 0.5), (0, 0, 1) })
        {
            // The error of calibration is that of a mean over as many other days.
            double[][] Around(double truth)
            {
                var (perDay, calibration) = (Noise(days, ofDay), Noise(days, ofDay).Average());
                return [.. Noise(seeds, ofSeed)
                    .Select(own => Noise(days, ofEpisode).Zip(perDay, (episode, day) => truth + own + day + episode - calibration).ToArray())];
            }

            double level = 0, absolute = 0, relative = 0;
            for (var trial = 0; trial < Trials; trial++)
            {
                var baseline = Table(Around(1000)) with { TrainingDays = days };
                var test = Difference.OfChange(baseline, Table(Around(-400)) with { TrainingDays = days });
                level += Estimate.Of(baseline) is { Low: <= 1000, High: >= 1000 } ? 1 : 0;
                absolute += test.Absolute is { Low: <= -400, High: >= -400 } ? 1 : 0;
                relative += test.Relative is { Low: <= -0.4, High: >= -0.4 } ? 1 : 0;
            }

            TestContext.Current.TestOutputHelper?.WriteLine(
                $"{seeds} × {days}, spreads {(ofSeed, ofDay, ofEpisode)}: {level / Trials:P1}, {absolute / Trials:P1}, {relative / Trials:P1}");
            Assert.All([level, absolute, relative], covered => Assert.InRange(covered / Trials, 0.92, ofDay == 3 ? 0.98 : 1));
        }
    }

    /// <summary>A row for each seed.</summary>
    private static Sample Table(double[][] rows) => new([.. rows.Select(row => Estimate.Of(row).Mean)])
    {
        Days = [.. rows[0].Select((_, day) => Array.ConvertAll(rows, row => row[day])).Select((column, day) => new DayValues(day, column, column))],
    };
}
