using System.Text.Json.Nodes;
using RidePricing.Experiments.Results;

namespace RidePricing.Tests.Experiments;

public class BatchTests
{
    [Fact]
    public void A_stress_test_evaluates_the_trained_policy_without_training_again()
    {
        var results = ToyMarket.Run("policies: [{ algorithm: counter, episodes: 4 }]\nstress: { scenario.level: [10, 20] }\nseeds: 2");
        Assert.Equal(2, results.Experiment.Runs.Count);
        Assert.Equal([14, 24], results.Cells.Select(cell => cell.Metrics["score"].Estimate.Mean));
    }

    [Fact]
    public void A_diverging_run_fails_alone_and_leaves_a_null_in_the_document()
    {
        var results = ToyMarket.Run("policies: [{ algorithm: counter, noise: 1, divergingSeed: 2 }]");
        Assert.Contains("NaN", Assert.Single(results.Failures).Cause);
        var score = JsonNode.Parse(ResultsDocument.Of(results).ToJson())!["cells"]![0]!["metrics"]!["score"]!;
        Assert.Equal(("[5,null,7]", 6), (score["values"]!.ToJsonString(), (double)score["mean"]!));
    }
}
