using RidePricing.Core.Statistics;

namespace RidePricing.Tests.Core;

public sealed class DifferenceTests
{
    // The hours of sleep in Student's "The probable error of a mean". The expected values are those of R's t.test.
    private static readonly double[] FirstDrug = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0];
    private static readonly double[] SecondDrug = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];

    [Fact]
    public void The_paired_test_gives_the_known_values()
    {
        var test = Paired(FirstDrug, SecondDrug);

        Assert.Equal(0.7001142, test.Absolute.Low, 1e-6);
        Assert.Equal(2.4598858, test.Absolute.High, 1e-6);
        Assert.Equal(0.002833, test.PValue, 1e-6);
        Assert.False(test.Relative.HasInterval);
    }

    [Fact]
    public void Welchs_test_gives_the_known_values()
    {
        var test = Welch(FirstDrug, SecondDrug);

        Assert.Equal(17.776, test.Freedom, 1e-3);
        Assert.Equal(-0.2054832, test.Absolute.Low, 1e-6);
        Assert.Equal(3.3654832, test.Absolute.High, 1e-6);
        Assert.Equal(0.07939, test.PValue, 1e-5);
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(5, true)]
    [InlineData(10, true)]
    [InlineData(3, false)]
    [InlineData(5, false)]
    [InlineData(10, false)]
    public void Intervals_cover_the_truth_about_95_times_in_100(int seeds, bool isPaired)
    {
        const int Trials = 10_000;
        var random = new Random(seeds);
        double Noise() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
        double absolute = 0, relative = 0;
        for (var trial = 0; trial < Trials; trial++)
        {
            double[] demand = [.. Enumerable.Range(0, seeds).Select(_ => isPaired ? 3 * Noise() : 0)];
            double[] baseline = [.. demand.Select(shared => 100 + shared + Noise())], sample = [.. demand.Select(shared => 60 + shared + (2 * Noise()))];
            var test = isPaired ? Paired(baseline, sample) : Welch(baseline, sample);
            absolute += test.Absolute is { Low: <= -40, High: >= -40 } ? 1 : 0;
            relative += test.Relative is { Low: <= -0.4, High: >= -0.4 } ? 1 : 0;
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"{absolute / Trials:P1} of differences, {relative / Trials:P1} of percentages");
        Assert.InRange(absolute / Trials, 0.935, 0.965);
        Assert.InRange(relative / Trials, 0.935, 0.965);
    }

    [Fact]
    public void Values_that_are_not_finite_are_left_out_with_their_partners()
    {
        double[] baseline = [1, double.NaN, 3, 4], sample = [2, 9, double.PositiveInfinity, 7];

        Assert.Equal((2, 2), (Paired(baseline, sample).Absolute.Mean, Paired(baseline, sample).Absolute.Count));
        Assert.Equal(6 - (8.0 / 3), Welch(baseline, sample).Absolute.Mean, 1e-12);
        Assert.Equal(double.NaN, Paired([1], [2]).PValue);
        Assert.Equal(double.NaN, Welch([1, 2], []).Absolute.Mean);
    }

    [Fact]
    public void Samples_without_spread_differ_surely_or_not_at_all() =>
        Assert.Equal((0, 1, 0), (Paired([1, 2], [2, 3]).PValue, Paired([1, 2], [1, 2]).PValue, Welch([1, 1], [2, 2]).PValue));

    [Fact]
    public void Holm_multiplies_by_the_tests_that_are_left_and_never_steps_down() => Assert.Equal(
        [0.04, 0.09, double.NaN, 0.09, 0.025, 0.7], Holm.Adjust([0.01, 0.04, double.NaN, 0.03, 0.005, 0.7]).Select(p => Math.Round(p, 9)));

    private static Difference Paired(double[] baseline, double[] sample) => Difference.Paired(new(baseline), new(sample));

    private static Difference Welch(double[] baseline, double[] sample) => Difference.Welch(new(baseline), new(sample));
}
