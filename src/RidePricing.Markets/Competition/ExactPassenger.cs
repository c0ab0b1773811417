namespace RidePricing.Markets.Competition;

/// <summary>A passenger who answers each price with the demand that is best for them.</summary>
internal sealed class ExactPassenger(PricingGame game) : Player
{
    public override void Act(Auction auction)
    {
        foreach (ref var bid in auction.Bids)
        {
            bid.Demand = game.Demand(bid.Quality, bid.Price);
        }
    }
}
