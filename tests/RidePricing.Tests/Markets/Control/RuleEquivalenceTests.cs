using RidePricing.Core.Trips;
using RidePricing.Experiments.Results;

namespace RidePricing.Tests.Markets.Control;

/// <summary>A formula that says what a built-in rule does gets that rule's numbers, to the last digit.</summary>
public class RuleEquivalenceTests
{
    private const string Root = "algorithm: formula, rules: { price: 'sqrt(3 * cost * quality)' }";
    private const string Two = "algorithm: formula, rules: { price: '2' }";
    private const string SmallSurge = "vehicles: 100, requests: 3000";

    [Theory]
    [InlineData("competition", "scheme: ips", "algorithm: nash", Root)]
    [InlineData("competition", "scheme: ips, fleets: [30, 5, 60], maxPickupSeconds: 120", "algorithm: nash", Root)]
    [InlineData("surge", SmallSurge, "algorithm: fixed, price: 5.2", "algorithm: formula, rules: { price: '5.2' }")]
    [InlineData("surge", SmallSurge, "algorithm: fixed, price: 99", "algorithm: formula, rules: { price: '99' }")]
    [InlineData(
        "subsidy", "subsidyRate: 8, dynamics: agents", "algorithm: equilibrium, plan: [{ zones: [4], first: 5, last: 9, amount: 6 }]",
        "algorithm: formula, rules: { subsidy: 'if(zone == 4 and period >= 5 and period <= 9, 6, 0)' }")]
    public void A_formula_gives_the_numbers_of_the_rule_that_it_equals(string market, string scenario, string rule, string formula) =>
        AssertSame(market, scenario, rule, formula);

    [Fact]
    public void A_formula_s_price_is_scaled_to_the_data_s_fares_like_a_fixed_one() => AssertSame(
        "surge", $"{SmallSurge}, scaleToFares: true", "algorithm: fixed, price: 5.2", "algorithm: formula, rules: { price: '5.2' }", Quick.TwoClusters());

    [Theory]
    [InlineData("algorithm: undercut, rivals: nash", $"algorithm: undercut, rivals: {{ {Root} }}")]
    [InlineData("algorithm: dqn, episodes: 5, rivals: fixed, rivalPrice: 2", $"algorithm: dqn, episodes: 5, rivals: {{ {Two} }}")]
    [InlineData("algorithm: nash, rivals: fixed, rivalPrice: 2", $"{Root}, rivals: {{ algorithm: fixed, price: 2 }}")]
    [InlineData("algorithm: fixed, price: 2, rivals: nash", $"{Two}, rivals: nash")]
    [InlineData("algorithm: fixed, price: 2, rivals: nash", $"{Two}, rivals: {{ {Root} }}")]
    [InlineData("algorithm: nash, rivals: dqn, episodes: 5", $"{Root}, rivals: {{ algorithm: dqn, episodes: 5 }}")]
    [InlineData("algorithm: nash, rivals: q-learning", $"{Root}, rivals: q-learning")]
    public void A_formula_plays_the_first_provider_the_rivals_or_both(string rule, string formula) => AssertSame("competition", "scheme: ips", rule, formula);

    [Fact]
    public void A_learning_rival_learns_while_the_policy_trains()
    {
        double RivalsUtility(int episodes) => Quick.Run(
            $"{{ market: competition, scenario: {{ scheme: ips }}, policies: [{{ algorithm: nash, rivals: {{ algorithm: ppo, episodes: {episodes} }} }}], seeds: 1 }}")[0]
            .Mean("providerUtility");
        var best = Quick.Run("{ market: competition, scenario: { scheme: ips }, policies: [nash], seeds: 1 }")[0].Mean("providerUtility");
        Assert.True(best - RivalsUtility(60) < (best - RivalsUtility(0)) / 2);
    }

    [Theory]
    [InlineData("algorithm: nash, rivals: fixed", "needs a rivalPrice")]
    [InlineData("algorithm: nash, rivals: { algorithm: fixed }, rivalPrice: 2", "the rivals are a whole policy")]
    public void A_rival_price_that_is_missing_or_would_be_ignored_is_refused(string policy, string message) =>
        Assert.Contains(message, Quick.Refusal($"{{ market: competition, policies: [{{ {policy} }}] }}"));

    private static void AssertSame(string market, string scenario, string rule, string formula, TripSet? trips = null)
    {
        var policies = $"[{{ name: Rule, {rule} }}, {{ name: Formula, {formula} }}]";
        var cells = Quick.Run($"{{ market: {market}, scenario: {{ {scenario} }}, policies: {policies}, seeds: 1, evaluationEpisodes: 3 }}", trips);
        IEnumerable<(string, double)> Numbers(CellResults cell) => cells[0].Metrics.Keys.Select(metric => (metric, cell.Mean(metric)));
        Assert.Equal(Numbers(cells[0]), Numbers(cells[1]));
    }
}
