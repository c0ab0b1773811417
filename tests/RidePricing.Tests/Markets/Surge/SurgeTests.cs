using CsCheck;
using MathNet.Numerics.Distributions;
using RidePricing.Core.Trips;
using RidePricing.Markets.Surge;

namespace RidePricing.Tests.Markets.Surge;

public class SurgeTests
{
    [Fact]
    public void Every_request_and_all_the_money_are_accounted_for() => Gen.Select(Gen.Int[1, 300], Gen.Int[1, 3000], Gen.Int[1, 5], Gen.Int[1, 4]).Seeded().Sample((vehicles, requests, rows, wait) =>
    {
        var cell = Quick.Run($$"""
            market: surge
            scenario: { vehicles: {{vehicles}}, requests: {{requests}}, regions: [{{rows}}, 3], maxWaitSteps: { max: {{wait}} }, window: { to: "13:40" } }
            policies: [{ algorithm: myopic, episodes: 1 }]
            seeds: 1
            evaluationEpisodes: 1
            """)[0];
        Assert.Equal(requests, cell.Mean("servedOrders") + cell.Mean("declined") + cell.Mean("expired") + cell.Mean("stillWaiting"));
        Assert.Equal(cell.Mean("fares") - cell.Mean("costs"), cell.Mean("profit"), 1e-6);
    }, iter: 30, threads: 1);

    [Theory]
    [InlineData(4, 1)]
    [InlineData(5.5, 1 - (4.0 / 9))]
    [InlineData(7, 0)]
    public void With_ample_vehicles_acceptance_matches_its_closed_form_and_every_order_is_served(double price, double acceptance)
    {
        // At 4 km, the highest fare is uniform between 18 and 27.
        var cell = Quick.Run($"{{ market: surge, scenario: {{ vehicles: 400, requests: 4000, regions: [1, 1] }}, policies: [{{ algorithm: fixed, price: {price} }}], seeds: 1 }}", FourKmTrips())[0];
        Assert.Equal(acceptance, cell.Mean("acceptanceRate"), 0.006);
        Assert.Equal(cell.Mean("acceptanceRate"), cell.Mean("serviceRate"), 1e-9);
        Assert.Equal(price * cell.Mean("acceptanceRate"), cell.Mean("priceTimesAcceptance"), 1e-9);
        Assert.Equal(4 * price * cell.Mean("servedOrders"), cell.Mean("fares"), 1e-6);
    }

    [Fact]
    public void The_rules_find_the_prices_that_the_closed_form_gives()
    {
        // G(p) = (27 − 4p) / 9 from 4.5 up, so both p · G(p) and (p − 1.55) · G(p) peak there; with a cost of 4 the second peaks at 5.375.
        var cells = Quick.Run("{ market: surge, scenario: { vehicles: 600, requests: 6000, regions: [1, 1], vehicleCosts: [4] }, policies: [greedy, myopic], seeds: 1, evaluationEpisodes: 1 }", FourKmTrips());
        Assert.Equal(4.5, cells[0].Mean("meanPrice"), 0.25);
        Assert.Equal(5.375, cells[1].Mean("meanPrice"), 0.25);
    }

    [Fact]
    public void Scaling_to_the_fares_puts_the_middle_price_at_the_mean_fare_and_changes_no_answer()
    {
        var cells = Quick.Run("{ market: surge, scenario: { requests: 2000 }, policies: [{ algorithm: fixed, price: 5.5 }], sweep: { scenario.scaleToFares: [false, true] }, seeds: 1 }", FourKmTrips());
        Assert.Equal(11.0 / 4, cells[1].Mean("meanPrice"), 1e-9);
        Assert.Equal(cells[0].Mean("servedOrders"), cells[1].Mean("servedOrders"));
        Assert.Equal(cells[0].Mean("profit") / 2, cells[1].Mean("profit"), 1e-6);
    }

    [Theory]
    [InlineData(3, 10, 0.4, 1e-9)]
    [InlineData(40, 100, 0.999, 1e-9)]
    [InlineData(12, 8, 0.5, 1e-9)]
    [InlineData(150, 300, 0.5, 0.01)]
    public void Expected_matches_equal_the_binomial_sum(int vehicles, int requests, double acceptance, double tolerance) => Assert.Equal(
        Enumerable.Range(0, requests + 1).Sum(orders => Math.Min(vehicles, orders) * Binomial.PMF(acceptance, requests, orders)),
        DemandCurve.ExpectedMatches(vehicles, requests, acceptance), tolerance);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void MRDP_learns_to_beat_the_best_fixed_price_when_vehicles_are_short(bool twinCritics)
    {
        var cells = Quick.Run($"{{ market: surge, scenario: {{ vehicles: 600 }}, policies: [{{ algorithm: ddpg, episodes: 15, twinCritics: {twinCritics} }}, fixed], seeds: 1, evaluationEpisodes: 3 }}");
        Assert.True(cells[0].Mean("profit") > 1.08 * cells[1].Mean("profit"));
        Assert.True(cells[0].Mean("priceWhenShort") > cells[0].Mean("priceWhenAmple"));
    }

    [Fact]
    public void A_window_without_trips_is_refused() =>
        Assert.Contains("scenario.window", Quick.Refusal("{ market: surge, scenario: { window: { from: '02:00', to: '03:00' } }, policies: [fixed] }", FourKmTrips()));

    internal static TripSet FourKmTrips() => new(
        Enumerable.Range(0, 480).Select(index => new Trip((uint)((13 * 3600) + (30 * index)), new(40.5f, -74.5f), new(40.5f, -74.5f), 600, 4, 11)).ToArray(),
        new GeoArea { South = 40, North = 41, West = -75, East = -74 });
}
