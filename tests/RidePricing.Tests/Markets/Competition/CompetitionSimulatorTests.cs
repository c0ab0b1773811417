using CsCheck;
using RidePricing.Core.Trips;
using RidePricing.Markets.Competition;

namespace RidePricing.Tests.Markets.Competition;

public sealed class CompetitionSimulatorTests
{
    private static readonly CompetitionScenario Cps = new(), Ips = new() { Scheme = PricingScheme.Ips };

    /// <summary>The expected values in this class come from a separate implementation, and are good to about 3 %.</summary>
    [Theory]
    [InlineData(false, 6.46, 2.13)]
    [InlineData(true, 1.81, 1.39)]
    public void Three_fleets_of_80_match_a_separate_implementation(bool isCompetitive, double utility, double priceAt120)
    {
        var trial = Trial.Run(PricingAlgorithm.Nash, isCompetitive ? Cps : Ips);
        AssertNear(utility, trial["providerUtility"]);
        AssertNear(priceAt120, trial.Over("price", 120, 120));
        Assert.Equal(0, trial["regret"]);
    }

    [Theory]
    [InlineData(false, 4, 1.51)]
    [InlineData(false, 2, 1.51)]
    [InlineData(true, 2, 0.85)]
    [InlineData(true, 4, 0.72)]
    public void The_price_at_request_40_matches_a_separate_implementation(bool isCompetitive, int providers, double price) =>
        AssertNear(price, Trial.Run(PricingAlgorithm.Nash, (isCompetitive ? Cps : Ips) with { Fleets = [.. Enumerable.Repeat(160 / providers, providers)] }).Over("price", 40, 40));

    [Theory]
    [InlineData("Nash", 324, 12)]
    [InlineData("Premium", 224, 43)]
    [InlineData("Undercut", 167, 44)]
    public void One_provider_among_random_rivals_matches_a_separate_implementation(string algorithm, double profit, double idleAt140)
    {
        var trial = Trial.Run(Enum.Parse<PricingAlgorithm>(algorithm), Ips with { Fleets = [75, 75, 75] }, new() { Rivals = CompetitionMarket.Named(PricingAlgorithm.Random) }, 1000);
        AssertNear(profit, trial["profit"]);
        Assert.Equal(idleAt140, trial.Over("idle0", 140, 140), 1.5);
    }

    [Theory]
    [InlineData(false, 3.7, 8.0)]
    [InlineData(true, 1.5, 5.1)]
    public void The_winners_profit_at_the_first_and_last_request_matches_a_separate_implementation(bool isCompetitive, double light, double heavy)
    {
        var trial = Trial.Run(PricingAlgorithm.Nash, (isCompetitive ? Cps : Ips) with { Fleets = [80, 80] }, episodes: 1000);

        // At one request, 100 trip lengths leave the other implementation a standard error of 5 %.
        AssertNear(light, trial.Over("transactionProfit", 1, 1), 0.15);
        AssertNear(heavy, trial.Over("transactionProfit", 150, 150), 0.15);
    }

    [Fact]
    public void Vehicles_and_money_are_accounted_for() =>
        Gen.Select(Gen.Int[1, 30].Array[1, 6], Gen.Int[1, 120], Gen.Enum<PricingScheme>(), Gen.Enum<WinnerRule>(), Gen.Double[61, 600]).Seeded().Sample(
            (fleets, requests, scheme, winner, maxPickup) =>
            {
                var scenario = new CompetitionScenario { Fleets = fleets, Requests = requests, Scheme = scheme, Winner = winner, MaxPickupSeconds = maxPickup };
                var trial = Trial.Run(PricingAlgorithm.Random, scenario, episodes: 1);
                var served = trial["serviceRate"] * requests;
                Assert.Equal(served, fleets.Index().Sum(fleet => fleet.Item - trial[$"idle{fleet.Index}"]), 1e-9);
                Assert.Equal(served == 0 ? 0 : served * trial["transactionProfit"], fleets.Index().Sum(fleet => trial[$"profit{fleet.Index}"]), 1e-9);
                Assert.Equal(trial["profit"], trial.Series("profit").Sum(), 1e-9);
                Assert.Equal(trial["profit"], trial.Series("cumulativeProfit")[^1], 1e-9);
            },
            iter: 200, threads: 1);

    [Fact]
    public void The_passenger_takes_the_cheap_offer_that_providers_utility_would_pass_over()
    {
        var settings = new FixedSettings { Price = 0.7, RivalPrice = 1.6 };
        var plenty = Ips with { Fleets = [2000, 2000] };
        Assert.Equal(0, Trial.Run(PricingAlgorithm.Fixed, plenty with { LoadSensitivity = 0 }, settings, 3)["marketShare"]);
        Assert.Equal(1, Trial.Run(PricingAlgorithm.Fixed, plenty with { Winner = WinnerRule.PassengerUtility }, settings, 3)["marketShare"]);
    }

    [Fact]
    public void Ties_favour_no_provider() =>
        Assert.Equal(0.25, Trial.Run(PricingAlgorithm.Nash, Ips with { Fleets = [2000, 2000, 2000, 2000] }, episodes: 40)["marketShare"], 0.02);

    [Fact]
    public void A_price_that_no_passenger_accepts_serves_nobody()
    {
        var trial = Trial.Run(PricingAlgorithm.Fixed, Ips with { Satisfaction = 1 }, new FixedSettings { Price = 3 }, 2);
        Assert.Equal((0, 0, double.NaN, 1), (trial["serviceRate"], trial["profit"], trial["price"], trial["regret"]));
    }

    [Fact]
    public void A_returning_vehicle_is_away_for_its_pickup_and_its_trip()
    {
        // All trips stay in one cell: 60 s to the pickup and 2.5 km at 25 km/h make 420 s, so every fifth request finds the vehicle back.
        var scenario = Ips with { Fleets = [1], Requests = 100, VehiclesReturn = true, RequestIntervalSeconds = 100 };
        Assert.Equal(0.2, Trial.Run(PricingAlgorithm.Nash, scenario, episodes: 1, trips: TwoDays(2.5f, 2.5f))["serviceRate"], 1e-12);
    }

    [Fact]
    public void Evaluation_draws_only_the_trips_held_back_for_it() =>
        Assert.Equal(7, Trial.Run(PricingAlgorithm.Fixed, Ips, new FixedSettings { Price = 1.5 }, 2, TwoDays(trainingKm: 2, evaluationKm: 7))["transactionProfit"], 1e-9);

    [Fact]
    public void A_data_set_with_nothing_to_evaluate_on_is_refused() => Assert.Single(CompetitionMarket.Definition.CheckTrips(Ips, TwoDays(2, 0)));

    private static void AssertNear(double expected, double actual, double share = 0.03) => Assert.Equal(expected, actual, expected * share);

    private static TripSet TwoDays(float trainingKm, float evaluationKm)
    {
        var place = new GeoPoint(40.75f, -73.95f);
        Trip[] trips = [new(0, place, place, 300, trainingKm, 10), new(Trip.SecondsPerDay, place, place, 300, evaluationKm, 10)];
        return new TripSet(trips, new GeoArea { South = 40.6, North = 40.9, West = -74.1, East = -73.8 });
    }
}
