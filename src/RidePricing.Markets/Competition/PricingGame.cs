namespace RidePricing.Markets.Competition;

/// <summary>The game that providers and a passenger play over one request, with its exact solution.</summary>
internal sealed class PricingGame(CompetitionScenario scenario)
{
    private const int MaxSweeps = 1000;
    private const double Tolerance = 1e-10;
    private readonly double _satisfaction = scenario.Satisfaction;
    private readonly bool _isCompetitive = scenario.Scheme == PricingScheme.Cps;
    private readonly PriceGrid _prices = scenario.Prices;

    /// <summary>The service quality q.</summary>
    public double Quality(double pickupSeconds) => Math.Log(1 + (scenario.MaxPickupSeconds / pickupSeconds));

    /// <summary>The cost c̃ that providers price against at the load θ.</summary>
    public double ScarcityCost(double load) => scenario.Cost * (1 + (scenario.LoadSensitivity * (load - 0.5)));

    /// <summary>The demand x that maximises the passenger's utility.</summary>
    public double Demand(double quality, double price) => Math.Max(0, (_satisfaction / price) - (1 / quality));

    /// <summary>The passenger's utility BU.</summary>
    public double PassengerUtility(double quality, double price, double demand) => (_satisfaction * Math.Log(1 + (demand * quality))) - (demand * price);

    /// <summary>The utility SU of a bidder that asks this price and meets this demand, while its rivals' bids weigh S.</summary>
    public double ProviderUtility(Auction auction, in Bid bid, double price, double demand, double rivalEfficiency)
    {
        var utility = demand * (price - auction.ScarcityCost) * auction.DistanceKm;
        return _isCompetitive ? utility * bid.Strength / (bid.Strength + (price * rivalEfficiency)) : utility;
    }

    /// <summary>As the other overload, against a passenger who responds exactly.</summary>
    public double ProviderUtility(Auction auction, in Bid bid, double price, double rivalEfficiency) =>
        ProviderUtility(auction, bid, price, Demand(bid.Quality, price), rivalEfficiency);

    /// <summary>The price in the allowed range that maximises a bidder's utility, while its rivals' bids weigh S.</summary>
    public double BestResponse(Auction auction, in Bid bid, double rivalEfficiency)
    {
        double cost = auction.ScarcityCost, quality = bid.Quality, strength = bid.Strength;
        if (!_isCompetitive)
        {
            return _prices.Clip(Math.Sqrt(_satisfaction * cost * quality));
        }

        // The root h = (−S + √(S² + g·b)) / g, inverted and rationalised so that nothing cancels when S dwarfs g.
        var b = (((_satisfaction + (cost / quality)) * rivalEfficiency) + (strength / quality)) / (_satisfaction * cost);
        return _prices.Clip((rivalEfficiency + Math.Sqrt((rivalEfficiency * rivalEfficiency) + (strength * b))) / b);
    }

    /// <summary>Finds the Nash equilibrium, one price per bid, by letting the bidders respond in turn until none moves.</summary>
    public void SolveEquilibrium(Auction auction, Span<double> prices)
    {
        var bids = auction.Bids;
        var total = 0.0;
        for (var i = 0; i < bids.Length; i++)
        {
            prices[i] = BestResponse(auction, bids[i], 0);
            total += bids[i].Strength / prices[i];
        }

        var isMoving = _isCompetitive;
        for (var sweep = 0; isMoving && sweep < MaxSweeps; sweep++)
        {
            isMoving = false;
            for (var i = 0; i < bids.Length; i++)
            {
                var rivals = Math.Max(0, total - (bids[i].Strength / prices[i]));
                var response = BestResponse(auction, bids[i], rivals);
                isMoving |= Math.Abs(response - prices[i]) > Tolerance * response;
                prices[i] = response;
                total = rivals + (bids[i].Strength / response);
            }
        }
    }
}
