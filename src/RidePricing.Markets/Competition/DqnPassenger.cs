using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning;

namespace RidePricing.Markets.Competition;

/// <summary>
/// The improved learning passenger: it sees (q, p, θ), picks a demand from a grid and is rewarded with BU. A passenger rides once,
/// so nothing is discounted; its other settings are MADQN's defaults.
/// </summary>
internal sealed class DqnPassenger : Player
{
    private const int StateSize = 3;
    private const int DemandLevels = 31;
    private static readonly DqnSettings Settings = new() { Discount = 0 };

    private readonly PricingGame _game;
    private readonly RunContext _run;
    private readonly DqnLearner _learner;
    private readonly int _episodes;
    private readonly double[] _demands;
    private readonly int[] _actions;
    private RandomSource _random = null!;
    private double _middlePrice, _exploration, _learningRate;

    public DqnPassenger(CompetitionScenario scenario, int episodes, RunContext run)
    {
        (_game, _run, _episodes) = (new PricingGame(scenario), run, episodes);
        _middlePrice = Math.Sqrt(scenario.Prices.Min * scenario.Prices.Max);
        _actions = new int[scenario.Fleets.Count];

        // No demand above α / p pays. Even steps in ln(1 + x) keep the grid fine where demand is low.
        var top = Math.Log(1 + (scenario.Satisfaction / scenario.Prices.Min));
        double[] positions = [.. Enumerable.Range(0, DemandLevels).Select(level => top * level / (DemandLevels - 1))];
        _demands = [.. positions.Select(position => Math.Exp(position) - 1)];
        var basis = new ActionBasis(Settings.Head, positions, Settings.SmoothTerms);
        _learner = new DqnLearner(1, StateSize, basis, Settings.ToOptions(), run.Random("passenger weights"), run.Device, startAlike: false);
    }

    public override int TrainingEpisodes => _episodes;

    public override void Begin(Episode episode, bool isLearning)
    {
        var progress = Math.Min(1, (double)episode.Index / _episodes);
        _random = _run.Random("passenger", episode);
        (_exploration, _learningRate) = (isLearning ? Settings.ExplorationAt(progress) : 0, Settings.LearningRateAt(progress));
    }

    public override void Act(Auction auction)
    {
        Span<float> state = stackalloc float[StateSize];
        var bids = auction.Bids;
        for (var i = 0; i < bids.Length; i++)
        {
            // It only weighs a random demand, and answers with its best. Answers that ignored the price would teach providers to ask the most.
            var best = _learner.BestAction(0, Encode(auction, bids[i], state));
            _actions[i] = _random.NextDouble() < _exploration ? _random.Next(DemandLevels) : best;
            bids[i].Demand = _demands[best];
        }
    }

    public override void Learn(Auction auction)
    {
        Span<float> state = stackalloc float[StateSize];
        var bids = auction.Bids;
        for (var i = 0; i < bids.Length; i++)
        {
            var utility = _game.PassengerUtility(bids[i].Quality, bids[i].Price, _demands[_actions[i]]);
            _learner.Remember(0, Encode(auction, bids[i], state), _actions[i], utility, state);
        }

        _learner.UpdateInTurn(Settings.UpdateEvery, _random, _learningRate);
    }

    public override void PersistPolicy(Checkpoint checkpoint, string name)
    {
        _learner.PersistPolicy(checkpoint, name);
        checkpoint.Sync($"{name}.demands", _demands.AsSpan());
        checkpoint.Sync($"{name}.middlePrice", ref _middlePrice);
    }

    public override void PersistTraining(Checkpoint checkpoint, string name) => _learner.PersistTraining(checkpoint, name);

    protected override void Release() => _learner.Dispose();

    private Span<float> Encode(Auction auction, in Bid bid, Span<float> input)
    {
        (input[0], input[1], input[2]) = ((float)(2 * (bid.Quality - 2)), (float)(2 * Math.Log(bid.Price / _middlePrice)), auction.LoadLevel - 1);
        return input;
    }
}
