using RidePricing.Experiments.Claims;

namespace RidePricing.Tests.Experiments;

public class ClaimTests
{
    // At level 10 over seeds 1 to 3, "base" scores 10, 10, 10; "better" 12, 12, 12; and "noisy" 9, 11, 13, which is 11 ± 4.97.
    private const string Design = """
        policies:
          - { name: base, algorithm: plain }
          - { name: better, algorithm: counter, episodes: 2 }
          - { name: noisy, algorithm: counter, episodes: 0, bonus: -3, noise: 2 }
        sweep: { scenario.level: [10, 20, 40] }
        """;

    [Theory]
    [InlineData("metric: score, where: { policy: noisy, scenario.level: 10 }, value: 11, tolerance: 5", Verdict.Holds)]
    [InlineData("metric: score, where: { policy: noisy, scenario.level: 10 }, value: 11, tolerance: 4.9", Verdict.Inconclusive)]
    [InlineData("metric: score, where: { policy: noisy, scenario.level: 10 }, atLeast: 16", Verdict.DoesNotHold)]
    [InlineData("metric: score, where: { policy: base }, atMost: 30", Verdict.DoesNotHold)]
    [InlineData("metric: score, where: { policy: better, scenario.level: 10 }, relativeTo: { policy: base }, value: 0.2, tolerance: 0.001", Verdict.Holds)]
    [InlineData("metric: score, descending: [{ policy: better }, { policy: base }]", Verdict.Holds)]
    [InlineData("metric: score, descending: [{ policy: base }, { policy: better }]", Verdict.DoesNotHold)]
    [InlineData("metric: score, descending: [{ policy: noisy }, { policy: base }]", Verdict.Inconclusive)]
    [InlineData("metric: score, where: { policy: noisy }, descending: [{ scenario.level: 20 }, { scenario.level: 10 }]", Verdict.Holds)]
    [InlineData("metric: score, rises: scenario.level", Verdict.Holds)]
    [InlineData("metric: score, falls: scenario.level", Verdict.DoesNotHold)]
    [InlineData("series: ramp, at: { min: 2, max: 4 }, where: { scenario.level: 10, scenario.size: 1 }, value: 30, tolerance: 0", Verdict.Holds)]
    [InlineData("series: ramp, descending: [{ at: 5 }, { at: 1 }]", Verdict.Holds)]
    [InlineData("curve: score, at: 2, where: { policy: better }, value: 2, tolerance: 0", Verdict.Holds)]
    [InlineData("metric: score, where: { policy: absent }, atLeast: 0", Verdict.Inconclusive)]
    internal void The_verdict_follows_from_the_runs(string claim, Verdict expected) =>
        Assert.Equal(expected, ToyMarket.Run($"{Design}\nclaims: [{{ text: a, {claim} }}]").Claims[0].Verdict);

    [Fact]
    public void One_seed_decides_nothing() =>
        Assert.Equal(Verdict.Inconclusive, ToyMarket.Run($"{Design}\nseeds: 1\nclaims: [{{ text: a, metric: score, atLeast: 0 }}]").Claims[0].Verdict);

    [Fact]
    public void A_trend_that_clearly_turns_back_does_not_hold() => Assert.Equal(
        Verdict.DoesNotHold,
        ToyMarket.Run("policies: [plain]\nsweep: { scenario.level: [1, 9, 8] }\nclaims: [{ text: a, metric: score, rises: scenario.level }]").Claims[0].Verdict);
}
