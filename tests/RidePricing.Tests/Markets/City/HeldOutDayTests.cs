using System.Text.Json.Nodes;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Markets.City.Demand;

namespace RidePricing.Tests.Markets.City;

public sealed class HeldOutDayTests
{
    private static readonly Lazy<ExperimentResults> Dearer = new(() => new Batch(Quick.Read($$"""
        market: city
        scenario: { {{CityFixtures.Evening}} }
        policies: [today, { name: Dearer, algorithm: formula, rules: { price: 1.2 } }]
        seeds: 5
        evaluationEpisodes: 7
        claims:
          - { text: Fewer rides, metric: served, where: { policy: Dearer }, relativeTo: { policy: today }, atMost: -0.01 }
        """)).Run(threads: 2));

    [Fact]
    public void Every_run_plays_the_same_days_with_equal_weight()
    {
        var trials = Dearer.Value.Cells.SelectMany(cell => cell.Trials).Select(trial => trial!).ToList();
        Assert.Equal(5, trials[0].Days.DistinctBy(result => result.Day.Day).Count());
        Assert.All(trials, trial =>
        {
            Assert.Equal(trials[0].Days.Select(result => result.Day), trial.Days.Select(result => result.Day));
            Assert.Equal(trial.Metrics["served"], trial.Days.Average(result => result.Metrics["served"]), 1e-9);
        });
    }

    [Fact]
    public void A_replay_lists_the_rides_that_were_counted_on_the_first_day()
    {
        var experiment = Quick.Read($"market: city\nscenario: {{ {CityFixtures.Evening} }}\npolicies: [today]\nseeds: 1\nevaluationEpisodes: 1\n");
        var (spec, results) = (experiment.SpecOf(experiment.Runs[0], null), new Batch(experiment).Run(threads: 1));
        Assert.Equal(results.Cells[0].Trials.Single()!.Days[0].Metrics["served"], RideReplay.Of(spec, 0, null, null).Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(31)]
    [InlineData(210)]
    public void Of_many_days_thirty_are_taken_from_end_to_end(int count)
    {
        var chosen = HeldOutDays.Choose(count);
        Assert.Equal(Math.Min(count, 30), chosen.Distinct().Count());
        Assert.All(chosen.Index(), day => Assert.InRange(day.Item, day.Index * count / chosen.Length, ((day.Index + 1) * count / chosen.Length) - 1));
        Assert.True(chosen.DistinctBy(day => day % 7).Count() >= Math.Min(count, 5));
    }

    [Fact]
    public void The_days_are_stored_in_format_3()
    {
        var trial = Dearer.Value.Cells[1].Trials.First()!;
        var bytes = new RunResult([], [trial with { Days = [] }, trial]).ToBytes();
        var read = RunResult.FromBytes(bytes).Trials;

        Assert.Equal((3, 0), (bytes[4], read[0].Days.Count));
        Assert.Equal(trial.Days.Select(result => result.Day), read[1].Days.Select(result => result.Day));
        Assert.Equal(trial.Days.SelectMany(result => result.Metrics), read[1].Days.SelectMany(result => result.Metrics));
    }

    [Fact]
    public void The_document_says_what_the_intervals_cover()
    {
        var intervals = JsonNode.Parse(ResultsDocument.Of(Dearer.Value).ToJson())!["intervals"]!;
        Assert.Equal(["seeds", "days", "calibration"], intervals["covers"]!.AsArray().Select(source => (string)source!));
        Assert.Equal((5, 5), ((int)intervals["heldOutDays"]!, (int)intervals["trainingDays"]!));
    }

    [Fact]
    public void The_sides_gains_add_up_to_the_change_in_welfare()
    {
        var (today, dearer) = (Dearer.Value.Cells[0], Dearer.Value.Cells[1]);
        var entry = Assert.Single(JsonNode.Parse(ResultsDocument.Of(Dearer.Value).ToJson())!["gains"]!.AsArray())!;
        Assert.Equal((1, 0), ((int)entry["cell"]!, (int)entry["baseline"]!));
        foreach (var (place, welfare) in entry["places"]!.AsArray().Zip(["welfare", "outskirtsWelfare"]))
        {
            double Read(string side, string unit = "money", string part = "mean") => (double)place![side]![unit]![part]!;
            var change = dearer.Mean(welfare) - today.Mean(welfare);
            Assert.Equal(change, Read("total"), 1e-6);
            Assert.Equal(change, Read("riders") + Read("drivers") + Read("platforms") + Read("public"), 1e-6);
            Assert.Equal(change / today.Mean("fares"), Read("total", "shareOfFares"), 1e-9);
            Assert.True(Read("riders", part: "high") < 0 && Read("platforms", part: "low") > 0);
        }
    }

    [Fact]
    public void A_claim_takes_the_same_percentage_as_Compare()
    {
        var comparison = Comparison.Of(new() { Experiments = ["one"], Metric = "served" }, _ => Dearer.Value);
        var (relative, claim) = (comparison.Cells[1].Finding!.Difference.Relative, Dearer.Value.Claims[0]);
        Assert.Equal((5, $"{relative.Times(100)} %", "holds"), (relative.Days, claim.Measured, claim.VerdictText));
    }

    [Fact]
    public void Compare_gives_the_same_interval_as_who_gains()
    {
        var comparison = Comparison.Of(new() { Experiments = ["one"], Metric = "welfare" }, _ => Dearer.Value);
        var (finding, gain) = (comparison.Cells[1].Finding!, Dearer.Value.Gains[0].Places[0].Total.Money);
        var overSeeds = Estimate.Of(Dearer.Value.Cells[1].SampleOf("welfare").Minus(Dearer.Value.Cells[0].SampleOf("welfare")).PerSeed);

        Assert.Equal(gain, finding.Difference.Absolute);
        Assert.NotEqual(overSeeds.Low, gain.Low, 1e-6);
        Assert.EndsWith("5 seeds on 5 days.", finding.Sentence);
    }
}
