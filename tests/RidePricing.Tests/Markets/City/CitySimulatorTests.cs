using CsCheck;
using RidePricing.Cities;
using RidePricing.Experiments.Running;
using RidePricing.Markets.City;
using RidePricing.Markets.City.Dispatch;
using RidePricing.Markets.City.Vehicles;
using static RidePricing.Tests.Markets.City.CityFixtures;

namespace RidePricing.Tests.Markets.City;

public class CitySimulatorTests
{
    private static readonly CityScenario OnGivenTimes = Scenario($"{Evening}, travel: given, durations: network");

    private static readonly Gen<(CityScenario Scenario, int Seed)> Scenarios = Gen
        .Select(Gen.Int[1, 5], Gen.Enum<DispatchRule>(), Gen.Int[20, 400], Gen.Double[1, 12], Gen.Int[0, 3].Select(half => 30 * half), Gen.Double[0, 1], Gen.Int[0, 45], Gen.Int)
        .Select((seats, dispatch, vehicles, wait, stop, detour, warmUp, seed) => (OnGivenTimes with
        {
            Seats = seats,
            Dispatch = dispatch,
            Vehicles = new(vehicles, null),
            MaxWaitMinutes = wait,
            StopSeconds = stop,
            MaxDetour = detour,
            WarmUpMinutes = warmUp,
        }, seed))
        .Seeded();

    [Fact]
    public void No_wait_detour_or_seat_limit_is_broken_and_no_vehicle_outruns_the_streets() => Scenarios.Sample(
        (scenario, seed) =>
        {
            var books = Open(scenario, seed).Play(default);
            var speeds = books.City.SpeedsAt(Clock.Opening, false);
            Assert.NotEmpty(books.Rides!);
            foreach (var ride in books.Rides!)
            {
                var (trip, direct) = (ride.Order.Request.Trip, speeds.Ms(ride.Order.Request.Trip.From, ride.Order.Request.Trip.To) + scenario.StopMs);
                Assert.InRange(ride.PickupMs - (1000 * trip.Second), 0, scenario.MaxWaitMs);
                Assert.InRange(ride.DropoffMs - ride.PickupMs, trip.From == trip.To ? 0 : direct, (ride.Order.IsPooled ? 1 + scenario.MaxDetour : 1) * direct);
            }

            foreach (var rides in books.Rides.GroupBy(ride => ride.Vehicle))
            {
                int OnBoardWith(Ride ride) => rides.Count(other => other.PickupMs <= ride.PickupMs && ride.PickupMs < other.DropoffMs);
                Assert.All(rides, ride => Assert.InRange(OnBoardWith(ride), 0, ride.Order.IsPooled ? scenario.Seats : 1));

                var stops = rides.SelectMany(ride => new[] { (Ms: ride.PickupMs, Node: ride.Order.Request.Trip.From), (Ms: ride.DropoffMs, Node: ride.Order.Request.Trip.To) })
                    .Order().ToList();
                var legs = stops.Zip(stops.Skip(1)).Where(leg => leg.First.Node != leg.Second.Node);
                Assert.All(legs, leg => Assert.True(leg.Second.Ms - leg.First.Ms >= scenario.StopMs + speeds.Ms(leg.First.Node, leg.Second.Node)));
            }
        },
        iter: 30, threads: 1);

    [Fact]
    public void Every_request_rides_once_or_is_lost_or_declines_and_a_fixed_fleet_keeps_its_size() => Scenarios.Sample(
        (scenario, seed) =>
        {
            var (simulator, vehicles) = (Open(scenario, seed), scenario.FixedVehicles!.Value);
            var books = simulator.Play(default);
            var (total, counted) = (books.Total(), books.Rides!.Where(ride => ride.Order.Request.IsCounted).ToList());
            Assert.Equal(simulator.Requests.Count(request => request.IsCounted), total.Requests);
            Assert.Distinct(books.Rides!.Select(ride => ride.Order.Request));
            Assert.Subset(simulator.Requests.ToHashSet(), books.Rides!.Select(ride => ride.Order.Request).ToHashSet());
            Assert.Equal([counted.Count, counted.Count, counted.Count], new[] { books.Accounts[0].Rides, (int)total.Rides, books.WaitSeconds.Sum() });
            Assert.InRange(total.Rides + books.LostOrders - total.ExpectedRides, -2.5 * Math.Sqrt(total.Requests), 2.5 * Math.Sqrt(total.Requests));
            Assert.Equal(vehicles, books.Accounts[0].DriverHours, 1e-9);
            Assert.Equal(vehicles, Enumerable.Range(0, simulator.Fleet.Count).Count(vehicle => simulator.Fleet[vehicle].Duty != Duty.Off));
        },
        iter: 20, threads: 1);

    [Fact]
    public void Each_hours_fleet_is_the_vehicles_that_the_training_days_show_occupied_over_the_utilisation()
    {
        var (trips, scenario) = (GeneratedTown.Trips, Scenario("window: { from: '07:00', to: '08:00' }, drivers: { utilisation: 0.5 }"));
        var training = trips.Trips.ToArray().Where((_, index) => !trips.IsForEvaluation(index)).ToList();
        var occupied = Enumerable.Range(7 * 60, 60).Select(minute => (60 * minute) + 30)
            .Average(second => training.Count(trip => trip.SecondOfDay <= second && second < trip.SecondOfDay + trip.DurationSeconds));
        var (fleet, books) = (occupied / training.DistinctBy(trip => trip.Day).Count() / 0.5, Open(scenario).Play(default));
        Assert.Equal(fleet, books.Accounts[0].DriverHours, 0.01 * fleet);
    }

    [Fact]
    public void Riders_are_the_same_whatever_the_fleet_and_the_dispatch()
    {
        var today = Open(OnGivenTimes).Requests;
        Assert.Equal(today, Open(OnGivenTimes with { Fleet = 0.5, Seats = 3, Dispatch = DispatchRule.Batch }).Requests);
        Assert.NotEqual(today, Open(OnGivenTimes, seed: 2).Requests);
    }

    [Fact]
    public void A_replay_plays_every_trip_once_at_its_own_second()
    {
        var trips = Quick.TwoClusters(2000);
        var requests = Open(Scenario("demand: replay, window: { from: '12:00', to: '21:00' }", trips), trips: trips).Requests;
        Assert.Equal(trips.Trips.ToArray().Select(trip => trip.SecondOfDay - (12 * 3600)), requests.Select(request => request.Trip.Second - Clock.Opening));
    }

    [Fact]
    public void Calibration_does_not_undo_a_smaller_fleet_and_drivers_settle_on_their_supply_curve()
    {
        var (today, fewer) = (Run(Evening, episodes: 5), Run($"{Evening}, fleet: 0.7", episodes: 5));
        Assert.Equal(today["requests"], fewer["requests"]);
        Assert.True(fewer["served"] < 0.97 * today["served"] && fewer["waitMinutes"] > 1.1 * today["waitMinutes"]);
        Assert.Equal(0.7 * Math.Sqrt(fewer["driverPayPerHour"] / today["driverPayPerHour"]), fewer["drivers"] / today["drivers"], 0.015);
    }

    [Fact]
    public void Drivers_who_move_earn_more_than_the_same_drivers_standing_still()
    {
        // Riders who always accept, replayed, are the same in both markets.
        const string Replay = "window: { from: '06:00', to: '10:00' }, demand: replay, vehicles: 300";
        var (moving, still) = (Run(Replay), Run($"{Replay}, drivers: {{ moves: false }}"));
        Assert.Equal(moving["requests"], still["requests"]);
        Assert.True(moving["driverPayPerHour"] > still["driverPayPerHour"] && moving["served"] > still["served"]);
    }

    [Theory]
    [InlineData(Evening, false, "")]
    [InlineData($"{Evening}, drivers: {{ utilisation: 0.9 }}", false, "fleet-strained")]
    [InlineData($"{Evening}, demand: replay", false, "in-sample")]
    [InlineData($"{Evening}, fleet: 0.01, drivers: {{ elasticity: 5 }}, platforms: [1, 1, 1, 1]", false, "unsettled")]
    [InlineData($"{Evening}, drivers: {{ utilisation: 0.2 }}", true, "thin-data one-day")]
    public void Results_warn_of_what_they_should_not_be_trusted_for(string keys, bool onOneThinDay, string codes)
    {
        var trips = onOneThinDay ? Quick.TwoClusters() : null;
        var experiment = Quick.Read($"{{ market: city, scenario: {{ {keys} }}, policies: [today], seeds: 1, evaluationEpisodes: 1 }}", trips);
        Assert.Equal(codes, string.Join(' ', new Batch(experiment, trips).Run(threads: 1).Warnings.Select(warning => warning.Code)));
    }

    [Theory]
    [InlineData("fleet: 2, vehicles: 10", "scenario.fleet is 2, but vehicles already fixes the fleet")]
    [InlineData("dispatch: batch, batchSeconds: 120, maxWaitMinutes: 1", "scenario.batchSeconds is 120, longer than riders wait")]
    [InlineData("demandScale: 100000", "past the limit of 10,000,000")]
    [InlineData("vehicles: [{ lat: -40, lon: 30 }]", "scenario.vehicles[0] lies")]
    public void A_scenario_that_cannot_run_is_refused_with_the_cause(string keys, string cause) =>
        Assert.Contains(cause, Quick.Refusal($"{{ market: city, scenario: {{ {keys} }}, policies: [today] }}"));

    [Theory]
    [InlineData("window: { from: '02:00', to: '04:00' }", "too few trips")]
    [InlineData("travel: given", "the data set has no roads")]
    public void A_scenario_that_the_data_cannot_serve_is_refused_with_the_cause(string keys, string cause) =>
        Assert.Contains(cause, Quick.Refusal($"{{ market: city, scenario: {{ {keys} }}, policies: [today] }}", Quick.TwoClusters()));
}
