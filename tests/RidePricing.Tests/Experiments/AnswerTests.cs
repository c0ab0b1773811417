using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Markets;
using RidePricing.Markets.City;

namespace RidePricing.Tests.Experiments;

public class AnswerTests
{
    private const string Policies = """
        market: city
        scenario: { regulation: { fleetCap: 0.9 } }
        policies:
          - { name: A, algorithm: today }
          - { name: B, algorithm: today, scenario: { scheme: cps, regulation: { fee: 0.1 } } }
          - { name: C, algorithm: flat }

        """;

    [Fact]
    public void A_policys_own_scenario_changes_only_its_cells_and_only_the_settings_that_it_names()
    {
        var scenarios = Quick.Read(Policies).Cells.Select(cell => (CityScenario)cell.Scenario);
        Assert.Equal(
            [(PriceScheme.Tariff, 0, 0.9), (PriceScheme.Cps, 0.1, 0.9), (PriceScheme.Tariff, 0, 0.9)],
            scenarios.Select(scenario => (scenario.Scheme, scenario.Regulation.Fee, scenario.Regulation.FleetCap!.Value)));
    }

    [Fact]
    public void A_cell_is_set_against_the_baseline_at_its_own_point_of_the_sweep()
    {
        const string Sweep = "sweep: { scenario.fleet: [1, 0.7], policy.parameters.multiple: [1, 2] }\n";
        Assert.Equal([null, null, 0, 1, 0, 0, 1, 1], Quick.Read(Policies + Sweep).Answer.Baselines);
        var answer = Quick.Read(Policies + Sweep + "answer: { metric: fares, policy: A, against: B }").Answer;
        Assert.Equal("fares", answer.Metric.Name);
        Assert.Equal([(0, 2), (1, 3)], answer.Pairs);
        Assert.Equal([(1, 0), (2, 0)], Quick.Read("{ market: city, policies: [today], sweep: { scenario.fleet: [1, 2, 3] } }").Answer.Pairs);
    }

    [Theory]
    [InlineData("competition/quick-start", "scenario.scheme=ips")]
    [InlineData("subsidy/quick-start", "sweep.scenario.budget=")]
    [InlineData("surge/quick-start", "policies=[myopic, fixed]")]
    [InlineData("mixed-fleet/quick-start", "policies[0].name=Mine")]
    public void A_quick_start_still_takes_a_change_that_outdates_its_answer(string study, string change)
    {
        var document = Overrides.Apply(YamlText.Parse(StudyLibrary.Find(study)!.Text), change, MarketCatalog.BuiltIn);
        var experiment = ExperimentReader.Read(document, null, MarketCatalog.BuiltIn);
        Assert.Equal(experiment.Cells.Count > 1, experiment.Answer.Pairs.Count > 0);
    }

    [Theory]
    [InlineData("answer: { metric: fare_ratio }", "line 7: answer.metric is \"fare_ratio\", which is no metric of \"city\". Did you mean \"fareRatio\"?")]
    [InlineData("answer: { against: D }", "line 7: answer.against is \"D\", which is no policy")]
    [InlineData("answer: { policy: A }", "line 7: answer.policy is the baseline itself")]
    [InlineData("sweep: { scenario.scheme: [ips] }", "line 5: policies[1].scenario.scheme is varied by the sweep")]
    [InlineData("  - { algorithm: today, scenario: { fleet: -1 } }", "line 7: policies[3].scenario.fleet is -1")]
    [InlineData("  - { algorithm: today, scenario: { fleat: 1 } }", "line 7: policies[3].scenario.fleat is not a setting")]
    [InlineData("  - { algorithm: today, scenario: 3 }", "line 7: policies[3].scenario must list")]
    [InlineData("  - subsidy", "which spends a budget")]
    public void A_mistake_names_its_line_and_cause(string more, string message) => Assert.Contains(message, Quick.Refusal(Policies + more));
}
