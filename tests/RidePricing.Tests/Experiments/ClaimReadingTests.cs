using RidePricing.Core.Settings;
using RidePricing.Experiments.Claims;
using RidePricing.Experiments.Running;

namespace RidePricing.Tests.Experiments;

public class ClaimReadingTests
{
    // The airport has 2 passengers a period at each end and 50 in zone 3. The commuters' train brings 23 to zone 2 in periods 5 and 6.
    [Theory]
    [InlineData("airport", "places: [1, 3], value: 52", Verdict.Holds)]
    [InlineData("airport", "value: 54", Verdict.Holds)]
    [InlineData("airport", "places: [2], value: 54", Verdict.DoesNotHold)]
    [InlineData("airport", "places: [mall], value: 0", Verdict.Inconclusive)]
    [InlineData("commuter", "places: [2], at: 5, value: 23", Verdict.Holds)]
    [InlineData("commuter", "places: [2], at: { min: 4, max: 5 }, value: 11.5", Verdict.Holds)]
    internal void A_map_is_summed_over_its_places_and_averaged_over_its_frames(string town, string claim, Verdict expected)
    {
        var claims = $"[{{ text: a, map: passengers, tolerance: 0, {claim} }}]";
        var experiment = Quick.Read($"{{ market: subsidy, scenario: {{ town: {town} }}, policies: [stay], seeds: 2, claims: {claims} }}");
        Assert.Equal(expected, new Batch(experiment).Run(threads: 1).Claims[0].Verdict);
    }

    [Fact]
    public void The_time_of_training_is_each_seeds_own()
    {
        var cell = ToyMarket.Run("policies: [{ algorithm: counter, episodes: 2, pauseMilliseconds: 10 }]").Cells[0];
        var seconds = new Probe(MapNode.Empty, ProbeKind.Time, Probe.Training).Read(cell).PerSeed;
        Assert.Equal(cell.Trials.Count(), seconds.Count(each => each >= 0.015));
    }

    [Theory]
    [InlineData("metric: objective, places: [1]", "goes only with map")]
    [InlineData("map: passengers, places: 1", "must list the names of places")]
    [InlineData("map: objective", "does not report")]
    [InlineData("time: lunch", "does not report")]
    public void A_reading_that_cannot_be_made_is_refused(string reading, string expected) =>
        Assert.Contains(expected, Quick.Refusal($"{{ market: subsidy, policies: [stay], claims: [{{ text: a, atLeast: 0, {reading} }}] }}"));
}
