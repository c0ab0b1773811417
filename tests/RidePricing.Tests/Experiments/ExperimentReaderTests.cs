using RidePricing.Core;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;

namespace RidePricing.Tests.Experiments;

public class ExperimentReaderTests
{
    [Theory]
    [InlineData("policies: [plain]\nscenario:\n  levle: 2", "toy.yaml, line 4: scenario.levle is not a setting of \"toy\".")]
    [InlineData("policies: [plain]\nscenario: { levels: 2 }", "Did you mean \"level\"?")]
    [InlineData("policies: [plain]\nscenario: { size: 11 }", "line 3: scenario.size is 11, but must be a whole number from 1 to 10.")]
    [InlineData("policies: [plain]\nscenario: { size: 1.5 }", "must be a whole number")]
    [InlineData("policies: [plain]\nscenario: { level: NaN }", "must be a number")]
    [InlineData("policies: [plain]\nscenario: { band: { min: 6 } }", "scenario.band.min is 6, above max (5).")]
    [InlineData("policies: [plain]\nscenario: { band: { max: 11 } }", "scenario.band.max is 11, but must be a number from 0 to 10.")]
    [InlineData("policies: [plain]\nscenario: 3", "scenario is 3, but must be a group")]
    [InlineData("policies: [plain]\nseed: 3", "line 3: seed is not a key of an experiment. Did you mean \"seeds\"?")]
    [InlineData("policies: [plain]\nseeds: 0", "seeds is 0")]
    [InlineData("policies: [plain]\nseeds: [1, 1]", "lists a seed twice")]
    [InlineData("policies: [plain]\nversion: 2", "Upgrade RidePricing")]
    [InlineData("policies: []", "policies must be a list of 1 to 100")]
    [InlineData("policies: [plain, plain]", "policies[1].name")]
    [InlineData("policies: [{ algorithm: conter }]", "Did you mean \"counter\"?")]
    [InlineData("policies: [{ algorithm: plain, episodes: 3 }]", "policies[0].episodes is not a setting of \"plain\"")]
    [InlineData("policies: [plain]\nsweep:\n  scenario.size: [1, 99]", "line 4: sweep.scenario.size is 99")]
    [InlineData("policies: [counter]\nsweep: { policy.bonus: [1, x] }", "sweep.policy.bonus is \"x\"")]
    [InlineData("policies: [plain]\nsweep: { policy.bonus: [1] }", "names no setting that can vary here")]
    [InlineData("policies: [plain]\nsweep: { \"scenario.size, scenario.level\": [1, 2] }", "a list of 2 values")]
    [InlineData("policies: [plain]\nsweep: { scenario.size: [1, 2, 3] }\nseeds: 1000", "makes 3,000 runs (3 cells × 1,000 seeds), past the limit of 2,000")]
    [InlineData("policies: [counter]\nstress: { scenario.size: [1, 2] }", "trained for size 1, a market with size 2")]
    [InlineData("policies: [plain]\nclaims: [{ text: a, metric: scor, atLeast: 1 }]", "claims[0].metric is \"scor\"")]
    [InlineData("policies: [plain]\nclaims: [{ text: a, metric: score }]", "exactly one of")]
    [InlineData("policies: [plain]\nclaims: [{ text: a, atLeast: 1 }]", "must name a metric")]
    public void Bad_input_is_refused_with_its_place_and_cause(string yaml, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => ToyMarket.Read(yaml)).Message);

    [Fact]
    public void Cells_come_in_the_order_of_the_file_and_a_policy_setting_is_swept_only_where_it_exists() => Assert.Equal(
        ["plain, size 1, level 5", "plain, size 2, level 6", "counter, size 1, level 5, bonus 0", "counter, size 1, level 5, bonus 1", "counter, size 2, level 6, bonus 0", "counter, size 2, level 6, bonus 1"],
        ToyMarket.Read("policies: [plain, counter]\nsweep: { \"scenario.size, scenario.level\": [[1, 5], [2, 6]], policy.bonus: [0, 1] }").Cells.Select(cell => cell.Label));

    [Fact]
    public void A_stored_run_reads_back_with_every_default_spelled_out()
    {
        var experiment = ToyMarket.Read("policies: [counter]\nscenario: { band: { max: 7 } }\nstress: { scenario.level: [0.1, 3] }");
        var json = experiment.SpecOf(experiment.Runs[0], "abc").ToJson();
        Assert.Contains("\"band\":{\"min\":2,\"max\":7}", json);
        Assert.Equal(json, RunSpec.FromJson(json, ToyMarket.Catalog).ToJson());
    }

    [Theory]
    [InlineData("scenario.level=4", new double[] { 4, 7 })]
    [InlineData("policy.episodes=10", new double[] { 1, 2, 11, 12 })]
    [InlineData("policies[1].bonus=1", new double[] { 1, 2, 5, 6 })]
    [InlineData("sweep.scenario.level=[9]", new double[] { 9, 12 })]
    public void A_value_set_from_outside_wins_over_the_file(string assignment, double[] scores)
    {
        var document = Overrides.Apply(ToyMarket.Read("policies: [plain, counter]\nsweep: { scenario.level: [1, 2] }").Document, assignment, ToyMarket.Catalog);
        Assert.Equal(scores, new Batch(ExperimentReader.Read(document, null, ToyMarket.Catalog)).Run(1).Cells.Select(cell => cell.Metrics["score"].Estimate.Mean));
    }
}
