using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning.Published;

namespace RidePricing.Markets.Competition;

/// <summary>The learning passenger as published: a plain deep Q-network over (q, p, θ), rewarded with BU (equation 27), with the settings of Table II.</summary>
internal sealed class PlainDqnPassenger(CompetitionScenario scenario, int episodes, RunContext run) : Player
{
    private const int StateSize = 3;

    /// <summary>A random demand ignores the price. At the providers' floor of exploration, their best price would be the highest.</summary>
    private static readonly DqnSettings Settings = new() { FinalExploration = 0.01 };

    /// <summary>The paper gives the passenger the providers' actions, 0.6 to 3.0. Demand is no sum of money, so other prices leave these alone.</summary>
    private static readonly double[] Demands = new PriceGrid().Values();

    private readonly PricingGame _game = new(scenario);
    private readonly Madqn _learner = new(1, StateSize, Demands.Length, Settings.ToPublishedOptions(), run.Random("passenger weights"), run.Device);
    private readonly int[] _actions = new int[scenario.Fleets.Count];

    /// <summary>The answer to each provider's last offer. That provider's next offer is its next state.</summary>
    private readonly (float[] State, int Action, double Reward)?[] _waiting = new (float[], int, double)?[scenario.Fleets.Count];
    private RandomSource _random = null!;
    private bool _explores;
    private long _requestsSeen;

    public override int TrainingEpisodes => episodes;

    public override void Begin(Episode episode, bool isLearning)
    {
        _random = run.Random("passenger", episode);
        (_explores, _requestsSeen) = (isLearning, (long)episode.Index * scenario.Requests);
        Array.Clear(_waiting);
    }

    public override void Act(Auction auction)
    {
        var exploration = _explores ? Settings.ExplorationAfter(_requestsSeen++) : 0;
        foreach (ref var bid in auction.Bids)
        {
            _actions[bid.Provider] = _random.NextDouble() < exploration ? _random.Next(Demands.Length) : _learner.BestAction(0, StateOf(auction, bid));
            bid.Demand = Demands[_actions[bid.Provider]];
        }
    }

    public override void Learn(Auction auction)
    {
        foreach (ref readonly var bid in auction.Bids)
        {
            var state = StateOf(auction, bid);
            if (_waiting[bid.Provider] is { } last)
            {
                _learner.Remember(0, last.State, last.Action, last.Reward, state);
            }

            _waiting[bid.Provider] = (state, _actions[bid.Provider], _game.PassengerUtility(bid.Quality, bid.Price, bid.Demand));
        }

        _learner.Step(_random);
    }

    public override void PersistPolicy(Checkpoint checkpoint, string name) => _learner.PersistPolicy(checkpoint, name);

    public override void PersistTraining(Checkpoint checkpoint, string name) => _learner.PersistTraining(checkpoint, name);

    protected override void Release() => _learner.Dispose();

    private static float[] StateOf(Auction auction, in Bid bid) => [(float)bid.Quality, (float)bid.Price, (float)auction.Load];
}
