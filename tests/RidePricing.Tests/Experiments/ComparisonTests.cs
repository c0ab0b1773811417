using System.Text.Json;
using System.Web;
using RidePricing.Core;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;

namespace RidePricing.Tests.Experiments;

public sealed class ComparisonTests
{
    private const string Nash = "market: competition, policies: [{ name: Nash, algorithm: nash }]";
    private const string Schemes = $"{Nash}, seeds: 3, sweep: {{ scenario.scheme: [ips, cps] }}";

    [Fact]
    public void A_paired_finding_says_how_much_and_how_surely()
    {
        // The differences are -4.9, -5 and -5.1: -5 ± 4.303 · 0.1 / √3, against a baseline that never varies.
        var comparison = Compare("experiments=0", Prices(Schemes, [10, 10, 10], [5.1, 5, 4.9]));

        Assert.Equal("“Nash, competitive pricing” lowers the price by 50\u00a0%, 95\u00a0% interval 48 to 52, 3 seeds.", comparison.Cells[1].Finding!.Sentence);
        Assert.Equal(["scenario.scheme"], comparison.DifferingPaths);
    }

    [Fact]
    public void A_difference_that_is_clear_alone_may_not_survive_the_correction()
    {
        // t = 5.196 on two degrees of freedom: p = 0.035 alone, and 0.070 as the smaller of two.
        var results = Prices($"{Nash}, seeds: 3, sweep: {{ scenario.cost: [0.1, 0.2, 0.3] }}", [10, 10, 10], [12, 13, 14], [9, 10, 12]);
        var (alone, among) = (Compare("cells=0.0,0.1", results).Cells[1].Finding!, Compare("experiments=0", results).Cells[1].Finding!);

        Assert.Contains("raises the price by 30", alone.Sentence, StringComparison.Ordinal);
        Assert.Equal(0.0702, among.AdjustedPValue, 1e-4);
        Assert.Contains("no clear difference to the price after correcting", among.Sentence, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("seeds: 3, scenario: { cost: 0.3 }", null, null)]
    [InlineData("seeds: [3, 9, 2, 1]", null, null)]
    [InlineData("seeds: [3, 4, 5]", null, "other seeds")]
    [InlineData("seeds: 3", "abc", "other trip data")]
    [InlineData("seeds: 3, scenario: { requests: 17 }", null, "another scenario.requests")]
    [InlineData("seeds: 3, evaluationEpisodes: 3", null, "another number of evaluation episodes")]
    public void Cells_are_paired_by_seed_only_when_they_faced_the_same_demand(string keys, string? dataHash, string? reason)
    {
        var other = Quick.Read($"{{ {Nash}, {keys} }}");
        var results = new ExperimentResults(other, other.Seeds.Select(seed => Outcome(0, seed, (10 * seed) + 1)), dataHash);

        var comparison = Compare("experiments=0,1", Prices($"{Nash}, seeds: 3", [10, 20, 30]), results);

        var finding = comparison.Cells[1].Finding!;
        Assert.Equal(reason, finding.UnpairedBecause);
        Assert.Equal(reason is null, finding.Difference.Absolute is { Low: 1, High: 1 });
        Assert.Equal(reason is not null, finding.Sentence.Contains("unpaired", StringComparison.Ordinal));
        Assert.NotEqual(comparison.Cells[0].Results.Label, comparison.Cells[1].Results.Label);
    }

    [Fact]
    public void Cells_of_two_markets_are_unpaired_and_show_no_setting_that_only_one_has()
    {
        var comparison = Compare("experiments=0,1", Prices($"{Nash}, seeds: 2", [1, 2]), ToyMarket.Run("seeds: 2\npolicies: [{ algorithm: plain }]"));

        Assert.Equal(("another market", Standing.NoValues), (comparison.Cells[1].Finding!.UnpairedBecause, comparison.Cells[1].Finding!.Standing));
        Assert.Equal(["experiment.market", "policy.algorithm"], comparison.DifferingPaths);
    }

    [Fact]
    public void Seeds_are_won_in_the_metrics_good_direction_and_a_spelled_out_default_is_no_difference()
    {
        var comparison = Compare(
            "experiments=0,1", ToyMarket.Run("seeds: 4\nscenario: { level: 1 }\npolicies: [{ algorithm: counter }]"),
            ToyMarket.Run("seeds: 4\npolicies: [{ algorithm: counter, bonus: 3, noise: -1 }]"));

        Assert.Equal(2, comparison.Cells[1].Finding!.SeedsWon);
        Assert.Equal(["policy.bonus", "policy.noise"], comparison.DifferingPaths);
    }

    [Fact]
    public void Missing_and_infinite_values_pass_through_sorting_and_JSON()
    {
        var comparison = Compare("experiments=0&sort=best&baseline=0.1", Prices(
            $"{Nash}, seeds: 2, sweep: {{ scenario.cost: [0.1, 0.2, 0.3, 0.4] }}", [double.NaN, double.NaN], [1, 2], [double.PositiveInfinity, 5], [double.NegativeInfinity, double.NaN]));

        var cells = JsonSerializer.SerializeToNode(ComparisonDocument.Of(comparison), JsonSerializerOptions.Web)!["cells"]!.AsArray();

        Assert.Equal(("0.1", "0.0"), ((string?)cells[1]!["key"], (string?)cells[3]!["key"]));
        Assert.Equal("no-values", (string?)cells[3]!["finding"]!["standing"]);
        Assert.Equal("[null,5]", cells.Single(cell => (string?)cell!["key"] == "0.2")!["values"]!.ToJsonString());
        Assert.Equal(0, comparison.TestCount);
    }

    [Theory]
    [InlineData("", "Name what to compare")]
    [InlineData("experiments=7", "no experiment \"7\"")]
    [InlineData("cells=0.2", "no cell \"0.2\"")]
    [InlineData("cells=0.0&baseline=0.1", "not among the compared cells")]
    [InlineData("experiments=0&metric=prise", "Did you mean \"price\"?")]
    [InlineData("experiments=a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t,u", "at most 400 cells from 20 experiments")]
    public void A_bad_definition_is_refused_with_its_cause(string query, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Compare(query, Prices(Schemes, [1, 2, 3], [1, 2, 3]))).Message, StringComparison.Ordinal);

    [Fact]
    public void A_definition_survives_its_URL_and_forgets_a_baseline_that_is_taken_out()
    {
        const string Query = "experiments=a,b&cells=c.1&baseline=a.0&metric=x%26y&against=z&sort=best";

        Assert.Equal(Query, Read(Query).ToQuery());
        Assert.Equal("experiments=b&cells=a.1", Read("experiments=a,b&baseline=a.0").Taking("a", [1], 2).ToQuery());
        Assert.Equal("experiments=a", Read("cells=a.1").Taking("a", [0, 1], 2).ToQuery());
    }

    private static ComparisonDefinition Read(string query) => ComparisonDefinition.FromQuery(HttpUtility.ParseQueryString(query).Get);

    /// <summary>An experiment's id is its place in the list.</summary>
    private static Comparison Compare(string query, params ExperimentResults[] experiments) => Comparison.Of(Read(query), id => experiments.ElementAtOrDefault(int.Parse(id)));

    private static RunOutcome Outcome(int cell, int seed, double price) => new(cell, seed, new RunResult([], [new TrialResult(new Dictionary<string, double> { ["price"] = price }, [])]));

    private static ExperimentResults Prices(string keys, params double[][] prices) =>
        new(Quick.Read($"{{ {keys} }}"), prices.SelectMany((seeds, cell) => seeds.Select((price, i) => Outcome(cell, i + 1, price))), null);
}
