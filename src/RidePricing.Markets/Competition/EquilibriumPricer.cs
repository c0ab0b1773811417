using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Competition;

/// <summary>Asks the equilibrium price times a factor, drawn uniformly from a range that may be a single value.</summary>
internal sealed class EquilibriumPricer(CompetitionScenario scenario, Seats seats, RunContext run, double lowFactor, double highFactor) : Player
{
    public const double Premium = 1.1;
    public const double Undercut = 0.9;

    private readonly PricingGame _game = new(scenario);
    private readonly double[] _equilibrium = new double[scenario.Fleets.Count];
    private RandomSource _random = null!;

    public override void Begin(Episode episode, bool isLearning) => _random = run.Random($"policy {seats.First}", episode);

    public override void Act(Auction auction)
    {
        _game.SolveEquilibrium(auction, _equilibrium);
        var bids = auction.Bids;
        for (var i = 0; i < bids.Length; i++)
        {
            if (seats.Contains(bids[i].Provider))
            {
                bids[i].Price = scenario.Prices.Clip(_equilibrium[i] * _random.Uniform(lowFactor, highFactor));
            }
        }
    }
}
