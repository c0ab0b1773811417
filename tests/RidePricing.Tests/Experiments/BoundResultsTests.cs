using RidePricing.Core;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;

namespace RidePricing.Tests.Experiments;

/// <summary>On given numbers: the bound is 200 and 400 on the two seeds, and a policy earns a share of that which its cell's place sets.</summary>
public class BoundResultsTests
{
    private const string Share = "shareOfBound";

    [Fact]
    public void Each_policy_is_a_share_of_the_bound_of_its_own_scenario_and_seed()
    {
        var experiment = Quick.Read("{ market: surge, policies: [sde, bound], sweep: { scenario.vehicles: [10, 20] }, seeds: 2 }");
        double[][] profits = [[10, 30], [40, 40], [20, 40], [50, 0]];
        var results = new ExperimentResults(experiment, experiment.Runs.Select(run => Outcome(run, profits[run.CellIndex][run.Seed - 1])), null);
        Assert.Equal([0.5, 0.75], results.Cells[0].Metrics[Share].Values);
        Assert.Equal([0.8, double.NaN], results.Cells[1].Metrics[Share].Values);
        Assert.DoesNotContain(Share, results.Cells[2].Metrics.Keys);
        Assert.Equal([false, false, true, true], ResultsDocument.Of(results).Cells.Select(cell => cell.IsBound));
    }

    [Fact]
    public void The_answer_compares_the_policies_alone_and_ends_in_the_highest_share()
    {
        var statements = Results("policies: [bound, sde, greedy]").Answer.Statements;
        Assert.Equal([(2, 1), (2, null)], statements.Select(statement => (statement.Cell, statement.Baseline)));
        Assert.Equal("Profit with greedy is 70\u00a0% of the upper bound, the highest share here", statements[1].Headline.Replace(".00", "", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("policies: [bound]", "Profit is at most 300")]
    [InlineData("policies: [bound, sde]", "Profit is 180")]
    [InlineData("policies: [bound, sde], stress: { scenario.vehicles: [10, 20] }", "Profit is the same with 20 vehicles")]
    public void A_bound_is_no_second_policy_to_compare_with(string keys, string opening) =>
        Assert.Contains(opening[1..], Results(keys).Answer.Statements[0].Headline);

    [Fact]
    public void A_claim_reads_the_bound_only_by_name()
    {
        var claims = Results("""
            policies: [bound, sde],
            claims: [{ text: a, metric: profit, atMost: 5000 }, { text: b, metric: profit, where: { policy: bound }, atMost: 5000 }]
            """).Claims;
        Assert.Equal(["180", "300"], claims.Select(claim => claim.Measured[..3]));
        Assert.DoesNotContain(';', claims[0].Measured);
    }

    [Fact]
    public void The_bound_cannot_be_the_baseline()
    {
        Assert.Contains("no policy", Quick.Refusal("{ market: surge, policies: [sde, bound], answer: { against: bound } }"));
        var results = Results("policies: [bound, sde]");
        var refusal = Assert.Throws<InputException>(() => Comparison.Of(new() { Experiments = ["a"], Baseline = "a.0" }, _ => results));
        Assert.Contains("is an upper bound", refusal.Message);
    }

    [Fact]
    public void A_comparison_neither_tests_nor_ranks_the_bound()
    {
        var results = Results("policies: [bound, sde, greedy]");
        var comparison = Comparison.Of(new() { Experiments = ["a"], IsRanked = true }, _ => results);
        Assert.Equal(["greedy", "sde", "bound"], comparison.Cells.Select(cell => cell.Results.Policy));
        Assert.Equal(("sde", 1, null), (comparison.Baseline.Results.Policy, comparison.TestCount, comparison.Cells[2].Finding));
        Assert.Equal(0.7, Comparison.Of(new() { Cells = ["a.2"] }, _ => results).Cells[0].Results.Mean(Share), 1e-12);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(", scenario: { vehicles: 10 }", false)]
    [InlineData(", evaluationEpisodes: 3", false)]
    public void Another_experiments_bound_counts_if_it_met_the_same_episodes(string keys, bool counts)
    {
        var comparison = Comparison.Of(new() { Experiments = ["a", "b"] }, id => Results(id == "a" ? "policies: [sde]" : $"policies: [bound]{keys}"));
        Assert.Equal(counts ? [0.5, 0.5] : null, comparison.Cells[0].Results.Metrics.GetValueOrDefault(Share)?.Values);
    }

    private static ExperimentResults Results(string keys)
    {
        var experiment = Quick.Read($"{{ market: surge, seeds: 2, {keys} }}");
        return new(experiment, experiment.Runs.Select(run => Outcome(run, run.Seed * (run.Cell.IsBound ? 200 : 100 + (20 * run.CellIndex)))), null);
    }

    private static RunOutcome Outcome(RidePricing.Experiments.PlannedRun run, double profit) => new(
        run.CellIndex, run.Seed, new([], [.. run.Cell.Trials.Select(_ => new TrialResult(new Dictionary<string, double> { ["profit"] = profit }, []))]));
}
