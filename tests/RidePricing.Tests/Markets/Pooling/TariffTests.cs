using CsCheck;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Markets.Pooling;

namespace RidePricing.Tests.Markets.Pooling;

public class TariffTests
{
    private static readonly Episode First = Episode.Evaluation(0);

    [Fact]
    public void A_tariff_gives_the_acceptance_that_it_was_set_for_or_is_an_end_of_the_range() =>
        Gen.Select(Gen.Double[0, 20], Gen.Double[0.01, 0.99], Gen.Double[0.3, 1], Gen.Double[-3, 3]).Seeded().Sample((wait, wanted, exponent, reference) =>
        {
            var scenario = new PoolingScenario { Rider = new() { Curvature = exponent, ProbabilityWeighting = exponent, ReferencePoint = reference } };
            var rider = new Rider(scenario, new(0, default, wait, 4, 1, 0.6), targetWait: 5);
            var tariff = rider.TariffFor(wanted);

            // Bracketed, since the acceptance is infinitely steep where an outcome turns from a gain into a loss.
            Assert.InRange(rider.Reachable(wanted), rider.Acceptance(tariff + 1e-7) - 1e-8, rider.Acceptance(tariff - 1e-7) + 1e-8);
            Assert.True(rider.Reachable(wanted) == wanted || tariff is 0 or 20);
        }, iter: 1000, threads: 1);

    [Fact]
    public void Neutral_settings_give_plain_logit_and_loss_aversion_deters()
    {
        var neutral = new PoolingScenario { SpeedMph = 12, Rider = new() { Curvature = 1, LossAversion = 1, ProbabilityWeighting = 1, ReferencePoint = 0.7 } };
        var offer = new Offer(0, default, WaitMinutes: 6, RideMinutes: 4, WalkMinutes: 1, DirectMiles: 0.6);

        // The alternative costs 6.8 and takes 4 + 3 minutes; the offer costs 5.5 and takes 11.
        var logit = 1 / (1 + Math.Exp(-0.6 * (6.8 + (0.3 * 7) - 5.5 - (0.3 * 11))));
        Assert.Equal(logit, new Rider(neutral, offer, targetWait: 6).Acceptance(5.5), 1e-12);
        Assert.True(new Rider(neutral with { Rider = neutral.Rider with { LossAversion = 2, ReferencePoint = 0 } }, offer, targetWait: 6).Acceptance(5.5) < logit);
    }

    [Fact]
    public void Exact_DP_equals_the_best_of_all_policies() => Gen.Select(Gen.Int[1, 1000], Gen.Int[1, 3]).Seeded().Sample((seed, requests) =>
    {
        var scenario = new PoolingScenario { Requests = requests, InitialRequests = 2 };
        var run = new RunContext(seed);
        var least = Enumerable.Range(0, 1 << ((1 << requests) - 1)).Min(choices => Deviation(new Tabulated(scenario, run, choices)));
        Assert.Equal(least, Deviation(new LookaheadAgent(scenario, new() { Steps = requests }, run)), 1e-12);
    }, iter: 20, threads: 1);

    [Fact]
    public void A_lookahead_over_all_requests_equals_exact_DP_and_none_beats_it()
    {
        var cells = Quick.Run("{ market: pooling, policies: [exact-dp, lookahead], sweep: { policy.steps: [0, 1, 2, 4, 8] }, seeds: 8, evaluationEpisodes: 1 }")
            .Select(cell => cell.Metrics["waitDeviation"].Values).ToList();
        Assert.Equal(cells[0], cells[^1]);
        Assert.All(cells.SelectMany(cell => cell.Zip(cells[0])), pair => Assert.True(pair.First >= pair.Second - 1e-12));
        Assert.NotEqual(cells[0], cells[1]);
    }

    [Fact]
    public void Sampled_episodes_agree_with_the_exact_expectation()
    {
        using var agent = new LookaheadAgent(new(), new() { Steps = 2 }, new RunContext(3));
        var (opening, requests) = agent.Draw(First);
        var exact = new Recorder();
        agent.Play(opening, requests, First, exact);
        var paths = Enumerable.Range(0, 3000).Select(path =>
        {
            double deviation = 0, revenue = 0;
            agent.Sample(opening, requests, Episode.Evaluation(path), (decision, quote, after) =>
                (deviation, revenue) = (deviation + (after.Deviation / requests.Length), revenue + (after == decision.Accepted ? quote.Tariff : 0)));
            return (Deviation: deviation, Revenue: revenue);
        }).ToList();
        foreach (var (metric, sampled) in new[] { ("waitDeviation", Estimate.Of(paths.Select(path => path.Deviation))), ("revenue", Estimate.Of(paths.Select(path => path.Revenue))) })
        {
            Assert.Equal(sampled.Mean, exact.Metrics()[metric], 2 * (sampled.High - sampled.Mean));
        }
    }

    [Theory]
    [InlineData("online", "{ algorithm: lookahead, steps: 3 }", true)]
    [InlineData("online", "value-network", true)]
    [InlineData("online", "fixed", true)]
    [InlineData("offline", "exact-dp", false)]
    public void Changing_later_requests_changes_an_earlier_decision_only_when_the_future_is_known(string information, string policy, bool isBlind)
    {
        var cell = Quick.Read($"{{ market: pooling, scenario: {{ information: {information} }}, policies: [{policy}] }}").Cells[0];
        using var agent = (TariffAgent)cell.Algorithm.Create(cell.Scenario, cell.Settings, new RunContext(1));
        agent.Train(Episode.Training(0), new Recorder(wantsSeries: false));
        List<Quote> FirstThree(int draw, int tail)
        {
            var (opening, requests) = agent.Draw(Episode.Evaluation(draw));
            var quotes = new List<Quote>();
            agent.Sample(opening, [.. requests[..3], .. agent.Draw(Episode.Evaluation(tail)).Requests[3..]], First, (_, quote, _) => quotes.Add(quote));
            return quotes[..3];
        }

        Assert.Equal(isBlind, Enumerable.Range(0, 25).All(draw => FirstThree(draw, draw).SequenceEqual(FirstThree(draw, draw + 100))));
    }

    [Fact]
    public void By_default_accepting_everyone_stays_above_6_minutes_and_refusing_everyone_falls_below_4()
    {
        var cells = Quick.Run("{ market: pooling, policies: [accept-all, { algorithm: fixed, tariff: 20 }], seeds: 1, evaluationEpisodes: 60 }");
        var ends = cells.Select(cell => cell.Series("estimatedWait")!.Points.TakeLast(16).Average(point => point.Mean)).ToList();
        Assert.True(ends[0] > 6 && ends[1] < 4, string.Join(", ", ends));
    }

    [Fact]
    public void The_gap_of_the_expected_wait_is_that_of_its_curve_and_less_than_the_deviation_of_single_paths()
    {
        var cell = Quick.Run("{ market: pooling, policies: [exact-dp], seeds: 1, evaluationEpisodes: 1 }")[0];
        var fromFirstOffer = cell.Series("estimatedWait")!.Points.Skip(8);
        Assert.Equal(fromFirstOffer.Average(point => Math.Abs(point.Mean - 5)), cell.Mean("expectedWaitGap"), 1e-5);
        Assert.True(cell.Mean("expectedWaitGap") < cell.Mean("waitDeviation"));
    }

    [Fact]
    public void The_value_network_learns_to_beat_a_lookahead_of_one_step()
    {
        var cells = Quick.Run("{ market: pooling, scenario: { information: online }, policies: [value-network, { algorithm: lookahead, steps: 1 }], seeds: 1, evaluationEpisodes: 1500 }");
        Assert.True(cells[0].Mean("waitDeviation") < cells[1].Mean("waitDeviation"));
    }

    [Theory]
    [InlineData("requests: 15", "at most 14, not 15. Use \"lookahead\".")]
    [InlineData("information: online", "must know the future")]
    [InlineData("targetWait: [{ minute: 9, value: 4 }, { minute: 2, value: 5 }]", "rising order")]
    public void What_cannot_be_solved_is_refused(string scenario, string expected) =>
        Assert.Contains(expected, Quick.Refusal($"{{ market: pooling, scenario: {{ {scenario} }}, policies: [exact-dp] }}"));

    private static double Deviation(TariffAgent agent)
    {
        var (opening, requests) = agent.Draw(First);
        return agent.Play(opening, requests, First, new Recorder(wantsSeries: false));
    }

    /// <summary>A policy given as one bit per node of the tree, in the order in which the nodes are met.</summary>
    private sealed class Tabulated(PoolingScenario scenario, RunContext run, int choices) : TariffAgent(scenario, run)
    {
        private int _node;

        public override Quote Price(Decision decision, ReadOnlySpan<Request> future, RandomSource random) => Quote.AtBound(decision, (choices & (1 << _node++)) != 0);
    }
}
