using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Competition;

/// <summary>The state (ϖ, q, θ) in which a provider chooses its price.</summary>
internal readonly record struct PricingState(double Competitiveness, double Quality, int LoadLevel)
{
    public static PricingState Of(Auction auction, in Bid bid) => new(bid.PriorCompetitiveness, bid.Quality, auction.LoadLevel);
}

/// <summary>What the improved learners share: ε-greedy choice among the prices, and turning one bid and the next into a transition.</summary>
internal abstract class LearningPricer(CompetitionScenario scenario, LearnerSettings settings, Seats seats, RunContext run) : Player
{
    private readonly double[] _prices = scenario.Prices.Values();
    private readonly int[] _actions = new int[seats.Count];

    /// <summary>Each provider's last bid, which waits for the state of its next.</summary>
    private readonly Step?[] _waiting = new Step?[seats.Count];
    private double _exploration;
    private int _requestsLeft;

    public override int TrainingEpisodes => settings.Episodes;

    /// <summary>The share of training that is done.</summary>
    protected double Progress { get; private set; }

    protected bool IsPretraining => Progress < settings.Pretraining;

    protected RandomSource Random { get; private set; } = null!;

    public override void Begin(Episode episode, bool isLearning)
    {
        Random = run.Random($"policy {seats.First}", episode);
        Progress = Math.Min(1, (double)episode.Index / settings.Episodes);
        _exploration = isLearning ? settings.ExplorationAt(Progress) : 0;
        _requestsLeft = scenario.Requests;
    }

    public override void Act(Auction auction)
    {
        foreach (ref var bid in auction.Bids)
        {
            if (seats.Contains(bid.Provider))
            {
                var member = bid.Provider - seats.First;
                _actions[member] = Random.NextDouble() < _exploration ? Random.Next(_prices.Length) : BestAction(member, PricingState.Of(auction, bid));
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
                var priceChange = 1.0;
                if (_waiting[member] is { } last)
                {
                    Remember(member, last.State, last.Action, last.Reward, settings.HoldOwnPrice ? Undo(last.PriceChange, state) : state);
                    priceChange = bid.Price / _prices[last.Action];
                }

                _waiting[member] = new Step(state, _actions[member], settings.RewardPerKm ? bid.Utility / auction.DistanceKm : bid.Utility, priceChange);
            }
        }

        if (--_requestsLeft == 0)
        {
            // Time is not in the state, so the end of an episode is a cut and no terminal: the last state stands in for the next.
            for (var member = 0; member < _waiting.Length; member++)
            {
                if (_waiting[member] is { } last)
                {
                    Remember(member, last.State, last.Action, last.Reward, last.State);
                }
            }

            Array.Clear(_waiting);
        }
    }

    /// <summary>Utility is close to a low polynomial on this scale.</summary>
    protected static double[] LogPrices(CompetitionScenario scenario) => [.. scenario.Prices.Values().Select(price => Math.Log(price))];

    protected abstract int BestAction(int member, PricingState state);

    protected abstract void Remember(int member, PricingState state, int action, double reward, PricingState next);

    /// <summary>
    /// The state as it would be had the provider not changed its price by this factor. A provider's own price moves its next ϖ
    /// and nothing that ϖ stands for, so a learner that saw this would set prices to flatter its own state.
    /// </summary>
    private static PricingState Undo(double priceChange, PricingState state)
    {
        var own = state.Competitiveness * priceChange;
        return state with { Competitiveness = own / (own + 1 - state.Competitiveness) };
    }

    private readonly record struct Step(PricingState State, int Action, double Reward, double PriceChange);
}
