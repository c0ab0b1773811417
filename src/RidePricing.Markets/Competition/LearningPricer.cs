using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Competition;

/// <summary>The state (ϖ, q, θ) in which a provider chooses its price.</summary>
internal readonly record struct PricingState(double Competitiveness, double Quality, int LoadLevel);

/// <summary>What the learners share: ε-greedy choice among the prices, and turning one bid and the next into a transition.</summary>
internal abstract class LearningPricer(CompetitionScenario scenario, LearnerSettings settings, Seats seats, RunContext run) : Player
{
    private readonly double[] _prices = scenario.Prices.Values();
    private readonly int[] _actions = new int[seats.Count];

    /// <summary>Each provider's last bid, which waits for the state of its next.</summary>
    private readonly (PricingState State, int Action, double Reward)?[] _waiting = new (PricingState, int, double)?[seats.Count];
    private double _exploration;
    private int _requestsLeft;

    public override bool Learns => true;

    /// <summary>The share of training that is done.</summary>
    protected double Progress { get; private set; }

    protected bool IsPretraining => Progress < settings.Pretraining;

    protected RandomSource Random { get; private set; } = null!;

    public override void Begin(Episode episode)
    {
        Random = run.Random($"policy {seats.First}", episode);
        Progress = Math.Min(1, (double)episode.Index / settings.Episodes);
        _exploration = episode.IsTraining ? settings.ExplorationAt(Progress) : 0;
        _requestsLeft = scenario.Requests;
    }

    public override void Act(Auction auction)
    {
        foreach (ref var bid in auction.Bids)
        {
            if (seats.Contains(bid.Provider))
            {
                var member = bid.Provider - seats.First;
                _actions[member] = Random.NextDouble() < _exploration ? Random.Next(_prices.Length) : BestAction(member, StateOf(auction, bid));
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
                var (member, state) = (bid.Provider - seats.First, StateOf(auction, bid));
                Complete(member, state);
                _waiting[member] = (state, _actions[member], settings.RewardPerKm ? bid.Utility / auction.DistanceKm : bid.Utility);
            }
        }

        if (--_requestsLeft == 0)
        {
            // Time is not in the state, so the end of an episode is a cut and no terminal: the last state stands in for the next.
            for (var member = 0; member < _waiting.Length; member++)
            {
                Complete(member, null);
            }
        }
    }

    /// <summary>Utility is close to a low polynomial on this scale.</summary>
    protected static double[] LogPrices(CompetitionScenario scenario) => [.. scenario.Prices.Values().Select(price => Math.Log(price))];

    protected abstract int BestAction(int member, PricingState state);

    protected abstract void Remember(int member, PricingState state, int action, double reward, PricingState next);

    private static PricingState StateOf(Auction auction, in Bid bid) => new(bid.PriorCompetitiveness, bid.Quality, auction.LoadLevel);

    private void Complete(int member, PricingState? next)
    {
        if (_waiting[member] is var (state, action, reward))
        {
            Remember(member, state, action, reward, next ?? state);
            _waiting[member] = null;
        }
    }
}
