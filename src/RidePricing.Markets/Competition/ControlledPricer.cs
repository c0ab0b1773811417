using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Markets.Competition;

/// <summary>Lets a controller price for some of the providers.</summary>
/// <param name="controller">Has one unit for each seat.</param>
/// <param name="seats">Its providers.</param>
/// <param name="fleets">Those of all providers.</param>
internal sealed class ControlledPricer(Controller controller, Seats seats, Fleet[] fleets) : Player
{
    private static readonly int Signals = CompetitionControl.Problem.Signals.Count, Parts = CompetitionControl.Problem.RewardParts.Count;

    /// <summary>The quality at the very limit of the pickup time, so that a formula stays finite for a provider who cannot bid.</summary>
    private static readonly double LowestQuality = Math.Log(2);

    private readonly double[] _signals = new double[seats.Count * Signals], _prices = new double[seats.Count], _parts = new double[seats.Count * Parts];
    private bool _readsSignals, _wantsRewards;
    private int _decision;

    /// <summary>Set for a controller that no agent trains, as a rival: it learns whenever the market's other players do.</summary>
    public bool IsRival { get; init; }

    public override int TrainingEpisodes => controller.TrainingEpisodes;

    public static ControlRange[] RangesOf(CompetitionScenario scenario) => [new(scenario.Prices.Min, scenario.Prices.Max, scenario.Prices.Middle)];

    public override void Begin(Episode episode, bool isLearning)
    {
        if (IsRival)
        {
            controller.IsLearning = isLearning && episode.Index < controller.TrainingEpisodes;
        }

        controller.Begin(episode);
        (_readsSignals, _wantsRewards, _decision) = (Enumerable.Range(0, Signals).Any(controller.Reads), controller.WantsRewards, 0);
    }

    public override void Act(Auction auction)
    {
        if (_readsSignals)
        {
            Observe(auction);
        }

        controller.Act(_signals, _prices);
        foreach (ref var bid in auction.Bids)
        {
            if (seats.Contains(bid.Provider))
            {
                bid.Price = _prices[bid.Provider - seats.First];
            }
        }
    }

    public override void SeeOutcome(Auction auction)
    {
        if (!_wantsRewards)
        {
            return;
        }

        Array.Clear(_parts);
        var bids = auction.Bids;
        for (var i = 0; i < bids.Length; i++)
        {
            if (seats.Contains(bids[i].Provider))
            {
                var hasWon = i == auction.Winner;
                ReadOnlySpan<double> earned = [bids[i].Utility, bids[i].Utility / auction.DistanceKm, hasWon ? auction.Profit : 0, hasWon ? 1 : 0];
                earned.CopyTo(_parts.AsSpan((bids[i].Provider - seats.First) * Parts));
            }
        }

        controller.Reward(_decision++, _parts);
    }

    public override void End() => controller.End();

    public override void PersistPolicy(Checkpoint checkpoint, string name) => controller.PersistPolicy(checkpoint);

    public override void PersistTraining(Checkpoint checkpoint, string name) => controller.PersistTraining(checkpoint);

    protected override void Release() => controller.Dispose();

    private void Observe(Auction auction)
    {
        var bids = auction.Bids;
        for (int member = 0, next = 0; member < seats.Count; member++)
        {
            var provider = seats.First + member;
            while (next < bids.Length && bids[next].Provider < provider)
            {
                next++;
            }

            var canBid = next < bids.Length && bids[next].Provider == provider;
            var row = _signals.AsSpan(member * Signals, Signals);
            (row[0], row[1], row[2]) = (canBid ? bids[next].Quality : LowestQuality, auction.ScarcityCost, auction.Load);
            (row[3], row[4]) = ((double)fleets[provider].Idle / fleets[provider].Size, canBid ? bids[next].PriorCompetitiveness : 0);
            (row[5], row[6], row[7]) = (auction.DistanceKm, canBid ? 1 : 0, bids.Length);
        }
    }
}
