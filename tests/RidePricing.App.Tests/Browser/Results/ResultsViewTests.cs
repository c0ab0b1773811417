using RidePricing.App.Portal.Charts;
using RidePricing.App.Portal.Results;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Markets;

namespace RidePricing.App.Tests.Browser.Results;

public sealed class ResultsViewTests
{
    private const string Schemes = "policies: [{ algorithm: nash }], sweep: { scenario.scheme: [ips, cps] }";

    private static readonly Metric Price = new("price", "Price", "per km", "");

    [Fact]
    public void A_contrast_is_paired_by_seed()
    {
        // The seeds lie far apart, but the differences are -4.9, -5 and -5.1: -5 ± 4.303 · 0.1 / √3.
        var contrast = Assert.Single(Contrast.Of(ResultsOf(Schemes, [10, 20, 30], [5.1, 15, 24.9]), Price));

        Assert.Equal("Price is 25\u00a0% lower with scheme cps than with scheme ips", contrast.Headline);
        Assert.Equal("15.00 against 20.00 per km. Difference -5.248 to -4.752 (95 % interval, 3 paired seeds).", contrast.Evidence);
    }

    [Fact]
    public void A_difference_within_the_noise_is_not_announced() => Assert.Equal(
        "Price does not clearly differ between scheme cps and scheme ips",
        Contrast.Of(ResultsOf(Schemes, [10, 20, 30], [14, 18, 31]), Price).Single().Headline);

    [Fact]
    public void A_seed_that_one_cell_lacks_is_left_out_of_both() => Assert.StartsWith(
        "5.000 against 10.00 per km. One seed gives no interval",
        Contrast.Of(ResultsOf(Schemes, [10, 1000], [5, double.NaN]), Price).Single().Evidence);

    [Fact]
    public void Shares_differ_by_percentage_points() => Assert.Equal(
        "Price is 25 percentage points higher with nash than with premium",
        Contrast.Of(ResultsOf("policies: [{ algorithm: nash }, { algorithm: premium }]", [0.5, 0.5], [0.25, 0.25]), Price with { Unit = Metric.Share }).Single().Headline);

    [Fact]
    public void Settings_that_move_together_make_one_line_and_a_policy_without_the_setting_a_level()
    {
        var linked = ResultCharts.Overview(
            ResultsOf("""policies: [{ algorithm: nash }], sweep: { "scenario.requests, scenario.cost": [[30, 0.1], [10, 0.2], [20, 0.3]] }""", [3], [1], [2]), Price);
        var mixed = ResultCharts.Overview(
            ResultsOf("policies: [{ algorithm: fixed, price: 1 }, { algorithm: nash }], sweep: { policy.price: [1, 2, 3] }", [4], [5], [6], [9]), Price);

        Assert.Equal([(10, 1), (20, 2), (30, 3)], Places(Assert.Single(linked.Traces)));
        Assert.Equal("Price (per km)", mixed.XTitle);
        Assert.Equal([(1, 4), (2, 5), (3, 6)], Places(mixed.Traces[0]));
        Assert.Equal([(1, 9), (3, 9)], Places(mixed.Traces[1]));
    }

    [Fact]
    public void Bars_are_grouped_by_setting_with_one_trace_for_each_policy()
    {
        var chart = ResultCharts.Overview(
            ResultsOf("policies: [{ algorithm: nash }, { algorithm: premium }], sweep: { scenario.scheme: [ips, cps] }", [1], [2], [3], [4]), Price);

        Assert.Equal(["scheme ips", "scheme cps"], chart.Categories);
        Assert.Equal([(0, 1), (1, 2), (0, 3), (1, 4)], chart.Traces.SelectMany(Places));
    }

    [Fact]
    public void A_rows_scale_takes_in_zero_and_every_interval()
    {
        var scale = IntervalScale.Of([new Estimate(2, 1, 3, 2), new Estimate(-1, double.NaN, double.NaN, 1), Estimate.Of([])]);

        Assert.Equal("left:0%;right:75%", scale.Span(0, -1));
        Assert.Equal("left:50%;right:0%", scale.Span(1, 3));
    }

    private static IEnumerable<(double, double)> Places(Trace trace) => trace.Points.Select(point => (point.X, point.Y));

    /// <summary>An experiment whose cells scored these prices, seed by seed.</summary>
    private static ExperimentResults ResultsOf(string keys, params double[][] prices) => new(
        ExperimentReader.Read($"{{ market: competition, seeds: {prices[0].Length}, {keys} }}", null, MarketCatalog.BuiltIn),
        prices.SelectMany((seeds, cell) => seeds.Select((price, i) =>
            new RunOutcome(cell, i + 1, new RunResult([], [new TrialResult(new Dictionary<string, double> { ["price"] = price }, [])])))),
        null);
}
