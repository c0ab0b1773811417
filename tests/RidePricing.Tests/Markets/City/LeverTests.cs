using CsCheck;
using RidePricing.Cities;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Trips;
using RidePricing.Markets.City;
using RidePricing.Markets.City.Books;
using RidePricing.Markets.City.Control;
using RidePricing.Markets.City.Demand;
using static RidePricing.Tests.Markets.City.CityFixtures;

namespace RidePricing.Tests.Markets.City;

public class LeverTests
{
    private static readonly CityScenario Usual = Scenario(Evening);

    private static readonly Gen<(CityScenario Scenario, int Seed)> Mixes = Gen.Int.Select(seed =>
    {
        var random = new RandomSource(seed, "levers");
        double? Maybe(double low, double high) => random.Next(2) == 0 ? null : random.Uniform(low, high);
        var area = GeneratedTown.Trips.Area;
        var scenario = Usual with
        {
            Fleet = random.Uniform(0.4, 1.5),
            Platforms = [.. Enumerable.Range(0, 1 + random.Next(4)).Select(_ => random.Uniform(1, 3))],
            Scheme = (PriceScheme)random.Next(3),
            Dispatch = (DispatchRule)random.Next(2),
            Seats = 1 + random.Next(4),
            AutonomousShare = Maybe(0, 1) ?? 0,
            RobotaxiCost = Maybe(0, 1) ?? 0,
            SubsidyScheme = (SubsidyScheme)random.Next(5),
            Budget = Maybe(0, 0.05),
            Regulation = new()
            {
                Fee = Maybe(0, 0.3) ?? 0,
                Area = random.Next(2) == 0 ? null : area with { East = (area.West + area.East) / 2 },
                FleetCap = Maybe(0.5, 1.2),
                MinimumPay = Maybe(0.8, 1.5),
            },
        };
        return (scenario, seed);
    }).Seeded();

    [Fact]
    public void Any_mix_of_levers_keeps_the_books_the_budget_the_seats_and_the_rules() => Mixes.Sample(
        (scenario, seed) =>
        {
            var arena = new CityArena(scenario, new(seed));
            var controller = new Wild(new(CityControl.Problem, arena.Units, arena.Ranges, new(seed)));
            var simulator = arena.Open(Episode.Evaluation(0), controller).Single();
            simulator.Books.Rides = [];
            var (books, recorder) = (simulator.Play(default), new Recorder());
            CityMetrics.Report(books, arena.Today, recorder);
            var (of, rides) = (recorder.Metrics(), books.Rides!.Where(ride => ride.Order.Request.IsCounted).ToList());
            var rounding = 1e-9 * of["fares"];

            Assert.Equal(rides.Sum(ride => ride.Order.Price + ride.Order.Fee), of["fares"], rounding);
            Assert.Equal(of["fares"], of["driverPay"] + of["platformProfit"] + of["robotaxiCosts"] + of["fees"], rounding);
            var earned = rides.Where(ride => !simulator.Fleet[ride.Vehicle].IsRobotaxi).Sum(ride => ride.Order.Price * (1 - ride.Order.Commission));
            Assert.Equal(earned + of["subsidies"] + of["topUps"], of["driverPay"], rounding);
            Assert.Equal(controller.Profit, of["platformProfit"], rounding);
            Assert.Equal(of["riderSurplus"] + of["driverSurplus"] + of["platformProfit"] + of["fees"], of["welfare"], rounding);

            var day = arena.Today.City.Evaluation.Single(day => day.Rides == books.ObservedRides);
            Assert.InRange(of["subsidies"], 0, (scenario.Budget * day.Fares ?? double.MaxValue) + rounding);
            Assert.All(books.Rides!.GroupBy(ride => ride.Vehicle), own => Assert.All(own, ride =>
                Assert.InRange(own.Count(other => other.PickupMs <= ride.PickupMs && ride.PickupMs < other.DropoffMs), 0, ride.Order.IsPooled ? scenario.Seats : 1)));
            Assert.All(rides, ride => Assert.Equal(ride.Order.Platform, simulator.Fleet[ride.Vehicle].Platform));
            Assert.All(
                books.Accounts.Where(account => account.DriverHours > 0),
                account => Assert.True(account.NetPay / account.DriverHours >= (scenario.Regulation.MinimumPay * arena.Today.HourlyPay ?? double.MinValue) - 1e-9));
        },
        iter: 60, threads: 1);

    [Fact]
    public void Multiplying_all_fares_changes_no_ratio() => Mixes.Sample(
        (scenario, seed) =>
        {
            var (plain, dear) = (Settled(scenario, seed, GeneratedTown.Trips), Settled(scenario, seed, DearTown.Value));
            Assert.All(plain, metric =>
            {
                var factor = CityMetrics.All.Single(declared => declared.Name == metric.Key).Unit == Metric.Money ? 1024 : 1;
                Assert.Equal(metric.Value, dear[metric.Key] / factor, 1e-6 * Math.Abs(metric.Value));
            });
        },
        iter: 2, threads: 1);

    [Fact]
    public void A_thousand_times_the_fares_changes_no_ratio_beyond_rounding()
    {
        // Unlike a power of two, this factor rounds the fares, which may tip a choice and then the rest of the episode.
        var scenario = Usual with { Platforms = [1, 1, 1], Scheme = PriceScheme.Cps };
        var (plain, dear) = (Settled(scenario, 1, GeneratedTown.Trips), Settled(scenario, 1, WithFaresTimes(1000)));
        Assert.Equal(plain["fareRatio"], dear["fareRatio"], 0.02);
        Assert.Equal(1000, dear["driverPayPerHour"] / plain["driverPayPerHour"], 30.0);
    }

    [Fact]
    public void Neutral_controls_give_exactly_today()
    {
        const string Neutral = "{ algorithm: formula, rules: { price: 1 + 0 * idle, subsidy: 0, commission: usualCommission, attraction: 0, poolDiscount: 0.25 } }";
        const string Mix = $"{Evening}, platforms: [2, 1], seats: 2, autonomousShare: 0.2, budget: 0.05";
        Assert.Equal(Run(Mix), Run(Mix, policy: Neutral));
    }

    [Fact]
    public void Splitting_the_platform_raises_no_demand()
    {
        var (one, three) = (Run(Evening, episodes: 5), Run($"{Evening}, platforms: [1, 1, 1]", episodes: 5));
        Assert.InRange(three["served"] / one["served"], 0.8, 1);
        Assert.Equal(1 / 3.0, three["marketShare"], 0.03);
    }

    [Fact]
    public void With_a_fleet_so_large_that_waits_stay_put_a_fare_change_shows_the_stated_elasticity()
    {
        const string Ample = $"{Evening}, demandScale: 20, riders: {{ waitValue: 0 }}, vehicles: 40000";
        double Rides(double price) => Run(Ample, policy: $"{{ algorithm: formula, rules: {{ price: {price} }} }}", episodes: 2)["served"];
        Assert.Equal(-0.55, Math.Log(Rides(1.05) / Rides(0.95)) / Math.Log(1.05 / 0.95), 0.04);
    }

    [Theory]
    [InlineData("surge")]
    [InlineData("uniform")]
    [InlineData("distance")]
    [InlineData("origin-destination")]
    [InlineData("performance")]
    public void The_ready_subsidy_spends_almost_all_of_its_budget(string scheme)
    {
        var subsidised = Run($"window: {{ from: '16:00', to: '19:00' }}, fleet: 0.8, budget: 0.03, subsidyScheme: {scheme}", policy: "subsidy", episodes: 5);
        Assert.InRange(subsidised["budgetUsed"], 0.95, 1);
    }

    [Fact]
    public void A_cap_holds_the_fleet_a_fee_is_paid_only_in_its_area_and_a_higher_commission_costs_drivers()
    {
        var today = Run(Evening, episodes: 5);
        Assert.Equal(0.8, Run($"{Evening}, regulation: {{ fleetCap: 0.8 }}", episodes: 5)["drivers"] / today["drivers"], 0.015);
        Assert.InRange(Run(Evening, policy: "{ algorithm: formula, rules: { commission: 0.4 } }", episodes: 5)["drivers"] / today["drivers"], 0.85, 0.95);
        var area = GeneratedTown.Trips.Area with { North = GeneratedTown.Trips.Area.South + 0.03 };
        var books = Open(Usual with { Regulation = new() { Fee = 0.2, Area = area } }).Play(default);
        bool Touches(Journey trip) => area.Contains(books.City.Model.PlaceOf(trip.From)) || area.Contains(books.City.Model.PlaceOf(trip.To));
        Assert.Equal([(false, 0), (true, 0.2 * books.City.MeanFare)], books.Rides!.Select(ride => (Touches(ride.Order.Request.Trip), ride.Order.Fee)).Distinct().Order());
    }

    [Fact]
    public void A_policy_plays_the_first_platform_against_its_rivals()
    {
        var dearer = Run($"{Evening}, platforms: [1, 1]", policy: "{ algorithm: formula, rules: { price: 1.3 }, rivals: today }", episodes: 3);
        Assert.InRange(dearer["marketShare"], 0.2, 0.42);
        Assert.InRange(dearer["fareRatio"], 1.05, 1.14);
    }

    private static Lazy<TripSet> DearTown { get; } = new(() => WithFaresTimes(1024));

    private static TripSet WithFaresTimes(float factor) =>
        new TripSet(GeneratedTown.Trips.Trips.ToArray().Select(trip => trip with { Fare = factor * trip.Fare }).ToArray(), GeneratedTown.Trips.Area).WithRoads(GeneratedTown.Trips.Roads);

    private static IReadOnlyDictionary<string, double> Settled(CityScenario scenario, int seed, TripSet trips)
    {
        var (arena, recorder) = (new CityArena(scenario, new(seed, trips)), new Recorder());
        var controller = new Wild(new(CityControl.Problem, arena.Units, arena.Ranges, new(seed)));
        arena.Settle(controller, fromScratch: true);
        arena.Play(Episode.Evaluation(0), controller, recorder);
        return recorder.Metrics();
    }

    /// <summary>Sets every control at random, and adds up its profit.</summary>
    private sealed class Wild(Seat seat) : Controller(seat)
    {
        private RandomSource _random = seat.Run.Random("wild");

        public double Profit { get; private set; }

        public override void Reward(int decision, ReadOnlySpan<double> parts) => Profit += parts.ToArray().Chunk(Seat.Problem.RewardParts.Count).Sum(unit => unit[0]);

        protected override void OnBegin(Episode episode) => _random = Seat.Run.Random("wild", episode);

        protected override void Decide(ReadOnlySpan<double> signals, Span<double> controls)
        {
            for (var index = 0; index < controls.Length; index++)
            {
                var range = Seat.Ranges[index % Seat.Ranges.Count];
                controls[index] = range.Neutral + (0.3 * (_random.Uniform(range.Min, range.Max) - range.Neutral));
            }
        }
    }
}
