using CsCheck;
using RidePricing.Core;
using RidePricing.Markets.City;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Offers;

namespace RidePricing.Tests.Markets.City;

public class PricingTests
{
    private const int GridPoints = 1500;

    private static readonly Gen<Game> Games = Gen.Select(Gen.Int, Gen.Int[1, 8], Gen.Double[0.05, 1], Gen.Double[0.1, 12]).Select((seed, count, lambda, sensitivity) =>
    {
        var random = new RandomSource(seed, "sellers");
        double[] weights = [.. Enumerable.Range(0, count).Select(_ => Math.Exp(random.Uniform(-3, 0)))];
        Seller[] sellers = [.. weights.Select(weight => new Seller(sensitivity + random.Uniform(-3, 3), sensitivity * Math.Pow(random.Uniform(0, 1.9), 2), Math.Log(weight / weights.Sum())))];
        return new Game(sellers, lambda, 0.5 * sensitivity, 3 * sensitivity);
    }).Seeded();

    [Fact]
    public void No_platform_gains_by_leaving_the_competitive_prices() => Games.Sample(
        game =>
        {
            var prices = new double[game.Sellers.Length];
            Pricing.InCompetition(game.Sellers, game.Lambda, game.Lowest, game.Highest, prices);
            Assert.All(prices.Index(), own =>
            {
                Assert.InRange(own.Item, game.Lowest, game.Highest);
                var margin = game.Margin(prices, own.Index, own.Item);
                Assert.True(game.Grid.Max(other => game.Margin(prices, own.Index, other)) <= margin + (1e-8 * Math.Abs(margin)));
            });
        },
        iter: 150, threads: 1);

    [Fact]
    public void The_independent_price_is_the_best_that_one_owner_of_equal_platforms_could_ask() => Games.Sample(
        drawn =>
        {
            var game = drawn with { Sellers = [.. drawn.Sellers.Select(seller => drawn.Sellers[0] with { LogWeight = seller.LogWeight })] };
            double Total(double price) => game.Sellers.Select((_, seller) => game.Margin([.. game.Sellers.Select(_ => price)], seller, price)).Sum();
            Assert.Equal(game.Grid.MaxBy(Total), Pricing.Alone(game.Sellers[0], game.Lowest, game.Highest), (game.Highest - game.Lowest) / GridPoints);
        },
        iter: 40, threads: 1);

    [Theory]
    [InlineData(0.6, -0.55)]
    [InlineData(0.4, -1.2)]
    [InlineData(0.8, -0.25)]
    public void At_the_usual_wait_riders_convert_and_answer_a_small_fare_change_as_stated(double conversion, double elasticity)
    {
        var riders = new RiderChoice(new() { Conversion = conversion, Elasticity = elasticity }, alwaysGoes: false);
        double Chance(double price) => riders.Choose(RiderPaying(12), [riders.Score(riders.Utility(price, 12), 0)]).Chance;
        Assert.Equal(conversion, Chance(12), 1e-12);
        Assert.Equal(elasticity, Math.Log(Chance(12.012) / Chance(11.988)) / Math.Log(12.012 / 11.988), 1e-4);
    }

    [Fact]
    public void Splitting_an_offer_among_equal_platforms_changes_neither_demand_nor_surplus() => Gen.Select(Gen.Int[2, 8], Gen.Double[0, 0.95], Gen.Double[-4, 4]).Seeded().Sample(
        (platforms, similarity, utility) =>
        {
            var riders = new RiderChoice(new() { Similarity = similarity }, alwaysGoes: false);
            var one = riders.Choose(RiderPaying(12), [riders.Score(utility, 0)]);
            var many = riders.Choose(RiderPaying(12), [.. Enumerable.Repeat(riders.Score(utility, -Math.Log(platforms)), platforms)]);
            Assert.Equal(one.Chance, many.Chance, 1e-12);
            Assert.Equal(one.Surplus, many.Surplus, 1e-9);
        },
        threads: 1);

    [Fact]
    public void Riders_pick_offers_as_often_as_the_nested_logit_says_and_lose_a_price_rise_on_each_ride()
    {
        var (riders, random) = (new RiderChoice(new(), alwaysGoes: false), new RandomSource(1, "riders"));
        double[] prices = [10, 12, 15], weights = [0.2, 0.5, 0.3];
        Choice Choose(Request request, double rise = 0) =>
            riders.Choose(request, [.. prices.Zip(weights, (price, weight) => riders.Score(riders.Utility(price + rise, 12), Math.Log(weight)))]);
        var taken = Enumerable.Range(0, 100_000).Select(_ => Choose(RiderPaying(12) with { GoDraw = (float)random.NextDouble(), PickDraw = (float)random.NextDouble() }))
            .CountBy(choice => choice.Offer).ToDictionary();
        double[] pulls = [.. prices.Zip(weights, (price, weight) => weight * Math.Exp((Math.Log(1.5) - (1.375 * (price - 12) / 12)) / 0.4))];
        var goes = 1 / (1 + Math.Pow(pulls.Sum(), -0.4));
        Assert.All(pulls.Index(), pull => Assert.Equal(goes * pull.Item / pulls.Sum(), taken[pull.Index] / 1e5, 0.005));
        Assert.Equal(goes, (Choose(RiderPaying(12), -0.001).Surplus - Choose(RiderPaying(12), 0.001).Surplus) / 0.002, 1e-6);
    }

    private static Request RiderPaying(float fare) => new(new(Clock.Opening, 0, 0, 600, 3, fare), 0, 0);

    private sealed record Game(Seller[] Sellers, double Lambda, double Lowest, double Highest)
    {
        public IEnumerable<double> Grid => Enumerable.Range(0, GridPoints + 1).Select(point => Lowest + ((Highest - Lowest) * point / GridPoints));

        /// <summary>The specification's formula, as it is written.</summary>
        public double Margin(double[] prices, int seller, double price)
        {
            double[] scores = [.. Sellers.Select((other, k) => other.LogWeight + ((other.Appeal - (k == seller ? price : prices[k])) / Lambda))];
            var top = scores.Max();
            var logSum = top + Math.Log(scores.Sum(score => Math.Exp(score - top)));
            return (price - Sellers[seller].Cost) * Math.Exp(scores[seller] - logSum) / (1 + Math.Exp(-Lambda * logSum));
        }
    }
}
