using RidePricing.App.Portal.Charts;
using RidePricing.App.Portal.Results;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Answers;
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
    public void An_answer_is_paired_by_seed_and_names_choices_in_words() => Assert.Equal(
        // The differences are -4.9, -5 and -5.1: -5 ± 4.303 · 0.1 / √3, against a baseline that never varies.
        "The price is 50 % lower with competitive pricing than with independent pricing (95 % interval 48 to 52 %, 3 seeds).",
        Said(ResultsOf(Schemes, [10, 10, 10], [5.1, 5, 4.9]), Price));

    [Fact]
    public void A_difference_within_the_noise_is_not_announced() =>
        Assert.StartsWith("The price is not clearly higher or lower with", Said(ResultsOf(Schemes, [10, 20, 30], [14, 18, 31]), Price));

    [Fact]
    public void A_seed_that_one_cell_lacks_is_left_out_of_both() => Assert.Matches(
        "^Fares are 50 % lower .*one seed gives no interval", Said(ResultsOf(Schemes, [10, 1000], [5, double.NaN]), Price with { Label = "Fares" }));

    [Fact]
    public void Shares_differ_by_percentage_points() => Assert.StartsWith(
        "The price is 25 percentage points lower with premium than with nash",
        Said(ResultsOf("policies: [nash, premium]", [0.5, 0.5], [0.25, 0.25]), Price with { Unit = Metric.Share }));

    [Fact]
    public void Cells_that_faced_other_demand_are_unpaired() =>
        Assert.EndsWith("unpaired).", Said(ResultsOf("policies: [nash], sweep: { scenario.requests: [10, 20] }", [10, 20], [11, 21]), Price));

    [Fact]
    public void A_difference_that_is_clear_alone_is_not_announced_among_many()
    {
        // t = 5.196 on two degrees of freedom: p = 0.035 alone, and 0.070 as the smaller of two.
        var answer = ResultsOf("policies: [nash], sweep: { scenario.cost: [0.1, 0.2, 0.3] }", [10, 10, 10], [12, 13, 14], [9, 10, 12]).Answer;

        Assert.Equal(0.0702, answer.Statements[0].Finding!.AdjustedPValue, 1e-4);
        Assert.Matches("^The price is not clearly higher or lower with a cost of 0.2 per km than with a cost of 0.1 per km .*after correcting", answer.Statements[0].Sentence);
    }

    [Fact]
    public void An_answer_along_a_setting_keeps_the_policy_and_the_other_settings()
    {
        const string Keys = """policies: [nash, premium], sweep: { "scenario.cost, scenario.requests": [[0.1, 10], [0.2, 20]], scenario.scheme: [ips, cps] }""";
        IReadOnlyList<int?> Baselines(string path) => ResultsOf($"{Keys}, answer: {{ along: {path} }}", [1]).Experiment.Answer.Baselines;

        Assert.Equal([null, 0, null, 2, null, 4, null, 6], Baselines("scenario.scheme"));
        Assert.Equal([null, null, 0, 1, null, null, 4, 5], Baselines("scenario.cost"));
        Assert.Contains("no setting that can be swept", Assert.ThrowsAny<Exception>(() => Baselines("scenario.sceme")).Message);
    }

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

        Assert.Equal(["independent pricing", "competitive pricing"], chart.Categories);
        Assert.Equal([(0, 1), (1, 2), (0, 3), (1, 4)], chart.Traces.SelectMany(Places));
    }

    [Fact]
    public void A_rows_scale_takes_in_zero_and_every_interval()
    {
        var scale = IntervalScale.Of([new Estimate(2, 1, 3, 2), new Estimate(-1, double.NaN, double.NaN, 1), Estimate.Of([])]);

        Assert.Equal("left:0%;right:75%", scale.Span(0, -1));
        Assert.Equal("left:50%;right:0%", scale.Span(1, 3));
    }

    private static string Said(ExperimentResults results, Metric metric) =>
        Assert.Single(ResultAnswer.Of(results, metric).Statements).Sentence.Replace('\u00a0', ' ');

    private static IEnumerable<(double, double)> Places(Trace trace) => trace.Points.Select(point => (point.X, point.Y));

    /// <summary>An experiment whose cells scored these prices, seed by seed.</summary>
    private static ExperimentResults ResultsOf(string keys, params double[][] prices) => new(
        ExperimentReader.Read($"{{ market: competition, seeds: {prices[0].Length}, {keys} }}", null, MarketCatalog.BuiltIn),
        prices.SelectMany((seeds, cell) => seeds.Select((price, i) =>
            new RunOutcome(cell, i + 1, new RunResult([], [new TrialResult(new Dictionary<string, double> { ["price"] = price }, [])])))),
        null);
}
