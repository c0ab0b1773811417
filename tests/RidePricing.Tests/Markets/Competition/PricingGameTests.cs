using CsCheck;
using RidePricing.Markets.Competition;

namespace RidePricing.Tests.Markets.Competition;

public sealed class PricingGameTests
{
    [Theory]
    [InlineData(false, new[] { 2.178952, 1.785129, 1.474874 }, new[] { 5.831416, 4.767018, 3.663129 })]
    [InlineData(true, new[] { 1.587863, 1.281978, 1.132780 }, new[] { 3.125296, 1.284414, 0.419738 })]
    public void The_equilibrium_matches_values_worked_out_separately(bool isCompetitive, double[] prices, double[] utilities)
    {
        var game = new PricingGame(new() { Scheme = isCompetitive ? PricingScheme.Cps : PricingScheme.Ips });
        var auction = Solve(game, 0.66, [(60, 0.9), (150, 0.5), (300, 0.25)]);
        for (var i = 0; i < prices.Length; i++)
        {
            var bid = auction.Bids[i];
            Assert.Equal(prices[i], bid.Price, 1e-6);
            Assert.Equal(utilities[i], game.ProviderUtility(auction, bid, bid.Price, auction.TotalEfficiency() - bid.CostEfficiency), 1e-6);
        }
    }

    [Fact]
    public void No_provider_gains_by_leaving_the_equilibrium() =>
        Gen.Select(Gen.Enum<PricingScheme>(), Gen.Double[0.3, 20], Gen.Double[0.05, 4], Gen.Select(Gen.Double[60, 400], Gen.Double[0.001, 1]).Array[1, 16]).Seeded().Sample(
            (scheme, satisfaction, cost, bidders) =>
            {
                var scenario = new CompetitionScenario { Scheme = scheme, Satisfaction = satisfaction, Prices = new() { Step = 0.01 } };
                var auction = Solve(new PricingGame(scenario), cost, bidders);
                foreach (var bid in auction.Bids)
                {
                    // The model's equations, written out again so as not to trust the code under test.
                    double Utility(double price)
                    {
                        var share = bid.Strength / price / ((bid.Strength / price) + auction.TotalEfficiency() - bid.CostEfficiency);
                        return (scheme == PricingScheme.Cps ? share : 1) * Math.Max(0, (satisfaction / price) - (1 / bid.Quality)) * (price - cost);
                    }

                    Assert.InRange(bid.Price, 0.6, 3);
                    Assert.True(scenario.Prices.Values().Max(Utility) <= Utility(bid.Price) + 1e-9);
                }
            },
            iter: 500, threads: 1);

    [Fact]
    public void No_demand_serves_the_passenger_better_than_the_best_response() =>
        Gen.Select(Gen.Double[0.1, 3], Gen.Double[0.1, 10], Gen.Double[0, 30]).Seeded().Sample(
            (quality, price, other) =>
            {
                var game = new PricingGame(new());
                return game.PassengerUtility(quality, price, other) <= game.PassengerUtility(quality, price, game.Demand(quality, price)) + 1e-12;
            },
            iter: 1000, threads: 1);

    [Fact]
    public void The_nearest_vehicle_is_the_one_that_a_full_search_finds() =>
        Gen.Select(Gen.Int[0, 99].List[1, 30], Gen.Int[0, 99]).Seeded().Sample(
            (cells, origin) =>
            {
                int Distance(int cell) => Math.Abs((cell / 10) - (origin / 10)) + Math.Abs((cell % 10) - (origin % 10));
                var (fleet, idle) = (new Fleet(cells.Count), cells.ToList());
                idle.ForEach(fleet.Park);
                while (idle.Count > 0)
                {
                    var (cell, distance) = fleet.Nearest(origin);
                    Assert.Equal((idle.Min(Distance), distance), (distance, Distance(cell)));
                    Assert.True(idle.Remove(cell));
                    fleet.Dispatch(cell);
                }

                Assert.True(fleet.Nearest(origin).Distance > Fleet.MaxDistance);
            },
            iter: 300, threads: 1);

    private static Auction Solve(PricingGame game, double scarcityCost, (double PickupSeconds, double IdleShare)[] bidders)
    {
        var (auction, prices) = (new Auction(bidders.Length), new double[bidders.Length]);
        auction.Open(0, scarcityCost, 4);
        foreach (var (provider, bidder) in bidders.Index())
        {
            auction.Enter(provider, game.Quality(bidder.PickupSeconds), Math.Log(1 + bidder.IdleShare));
        }

        game.SolveEquilibrium(auction, prices);
        for (var i = 0; i < prices.Length; i++)
        {
            auction.Bids[i].Price = prices[i];
        }

        return auction;
    }
}
