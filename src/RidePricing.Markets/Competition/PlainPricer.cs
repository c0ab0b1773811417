using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Competition;

/// <summary>What the published learners share: ε-greedy prices, the state (ϖ, q, θ) as it comes, and the reward SU as printed (equation 26).</summary>
internal abstract class PlainPricer(CompetitionScenario scenario, LearnerSettings settings, Seats seats, RunContext run) : Player
{
    private readonly double[] _prices = scenario.Prices.Values();
    private readonly int[] _actions = new int[seats.Count];

    /// <summary>Each provider's last bid, which waits for the state of its next. An episode's last bid has none, and is dropped.</summary>
    private readonly (PricingState State, int Action, double Reward)?[] _waiting = new (PricingState, int, double)?[seats.Count];
    private bool _explores;
    private long _requestsSeen;

    public override int TrainingEpisodes => settings.Episodes;

    protected RandomSource Random { get; private set; } = null!;

    public override void Begin(Episode episode, bool isLearning)
    {
        Random = run.Random($"policy {seats.First}", episode);
        (_explores, _requestsSeen) = (isLearning, (long)episode.Index * scenario.Requests);
        Array.Clear(_waiting);
    }

    public override void Act(Auction auction)
    {
        var exploration = _explores ? settings.ExplorationAfter(_requestsSeen++) : 0;
        foreach (ref var bid in auction.Bids)
        {
            if (seats.Contains(bid.Provider))
            {
                var member = bid.Provider - seats.First;
                _actions[member] = Random.NextDouble() < exploration ? Random.Next(_prices.Length) : BestAction(member, PricingState.Of(auction, bid));
                bid.Price = _prices[_actions[member]];
            }
        }
    }

    public override void Learn(Auction auction)
    {
        foreach (ref readonly var bid in auction.Bids)
        {
            if (seats.Contains(bid.Provider))
            {
                var (member, state) = (bid.Provider - seats.First, PricingState.Of(auction, bid));
                if (_waiting[member] is { } last)
                {
                    Remember(member, last.State, last.Action, last.Reward, state);
                }

                _waiting[member] = (state, _actions[member], bid.Utility);
            }
        }
    }

    protected abstract int BestAction(int member, PricingState state);

    protected abstract void Remember(int member, PricingState state, int action, double reward, PricingState next);
}
