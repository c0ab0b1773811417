using CsCheck;
using RidePricing.Core;
using RidePricing.Markets.Pooling;

namespace RidePricing.Tests.Markets.Pooling;

public class RoutingTests
{
    [Fact]
    public void Routes_keep_every_rule_and_no_step_of_the_alternation_raises_the_cost() => Gen.Int.Seeded().Sample(seed =>
    {
        var (scenario, router, shuttle, random) = RandomCase(seed, riders: 0);
        var served = new List<Stop>();
        for (var rider = 0; rider < 14; rider++)
        {
            var request = Draw(random);
            shuttle = Dispatcher.Insert(shuttle, request, new Dispatcher(router.Rules).Cheapest([shuttle], request));
            var (before, cost) = (shuttle, router.Rules.Cost(shuttle, shuttle.Route.Span));
            shuttle = router.Alternate(shuttle, route =>
            {
                Assert.True(KeepsRules(scenario, [.. served, .. route]));
                Assert.InRange(router.Rules.Cost(before, route), 0, cost + 1e-9);
                cost = router.Rules.Cost(before, route);
            });
            var spent = default(RiderMiles);
            var later = shuttle.Drive(random.NextDouble() * 0.6, ref spent);
            served.AddRange(shuttle.Route.Span[..^later.Route.Length]);
            shuttle = later;
        }
    }, iter: 100, threads: 1);

    [Fact]
    public void The_order_step_equals_brute_force() => Gen.Int.Seeded().Sample(seed =>
    {
        var (scenario, router, shuttle, _) = RandomCase(seed, riders: 3);
        Stop[] route = [.. shuttle.Route.Span];
        var least = Orders(route).Where(order => KeepsRules(scenario, order)).Min(order => router.Rules.Cost(shuttle, order));
        new StopOrder(router.Rules).Improve(shuttle, route);
        Assert.Equal(least, router.Rules.Cost(shuttle, route), 1e-9);
    }, iter: 60, threads: 1);

    [Fact]
    public void Insertion_equals_trying_every_pair_of_places() => Gen.Int.Seeded().Sample(seed =>
    {
        var (scenario, router, shuttle, random) = RandomCase(seed, riders: 4);
        var (request, stops) = (Draw(random), shuttle.Route.Length);
        var least = (from pickup in Enumerable.Range(0, stops + 1)
                     from dropoff in Enumerable.Range(pickup, stops + 1 - pickup)
                     let longer = Dispatcher.Insert(shuttle, request, new(0, pickup, dropoff, 0, 0))
                     where KeepsRules(scenario, longer.Route.ToArray())
                     select router.Rules.Cost(longer, longer.Route.Span)).Min();
        var found = new Dispatcher(router.Rules).Cheapest([shuttle], request);
        Assert.Equal(least - router.Rules.Cost(shuttle, shuttle.Route.Span), found.AddedCost, 1e-9);
        Assert.Equal(Dispatcher.Insert(shuttle, request, found).MilesThrough(found.PickupAt), found.MilesToPickup, 1e-9);
    }, iter: 300, threads: 1);

    [Fact]
    public void No_random_nudge_of_the_stops_saves_more_than_half_a_percent() => Gen.Int.Seeded().Sample(seed =>
    {
        var (scenario, router, shuttle, random) = RandomCase(seed, riders: 3);
        Stop[] route = [.. shuttle.Route.Span];
        var (found, best) = (router.Rules.Cost(shuttle, route), router.Rules.Cost(shuttle, route));
        for (var trial = 0; trial < 3000; trial++)
        {
            Stop[] nudged = [.. route];
            ref var stop = ref nudged[random.Next(route.Length)];
            stop = stop with { Place = stop.Place + (0.005 * new Point(random.Normal(), random.Normal())) };
            (route, best) = stop.Place.MilesTo(stop.Door) <= scenario.WalkMiles && router.Rules.Cost(shuttle, nudged) is var cost && cost < best ? (nudged, cost) : (route, best);
        }

        Assert.InRange(best, 0.995 * found, found);
    }, iter: 200, threads: 1);

    [Fact]
    public void An_idle_shuttle_in_the_centre_is_half_a_diagonal_from_each_corner() =>
        Assert.Equal(60 * Math.Sqrt(0.5) / 10, new Router(new() { SpeedMph = 10 }).EstimatedWait([new Shuttle(new(0.5, 0.5))]), 1e-12);

    [Fact]
    public void Skipping_shuttles_by_their_last_cost_gives_the_wait_that_trying_them_all_gives() => Gen.Int.Seeded().Sample(seed =>
    {
        var (_, router, _, random) = RandomCase(seed, riders: 0);
        Shuttle[] fleet = [.. Enumerable.Range(0, 8).Select(shuttle => new Shuttle(shuttle < 2 ? new(0.5, 0.5) : Draw(random).Origin))];
        var (floors, minute, spent) = (ProbeFloors.Unknown(fleet.Length), 0.0, default(RiderMiles));
        for (var rider = 0; rider < 40; rider++)
        {
            var offer = router.Route(fleet, Draw(random));
            (fleet[offer.Vehicle], floors) = (offer.Shuttle, floors.Branch(offer.Vehicle));
            var miles = 0.2 * random.NextDouble();
            fleet = [.. fleet.Select(shuttle => shuttle.Drive(miles, ref spent))];
            minute += miles * router.MinutesPerMile;
            Assert.Equal(router.EstimatedWait(fleet), router.EstimatedWait(fleet, floors, minute));
        }
    }, iter: 40, threads: 1);

    private static Request Draw(RandomSource random) => new(new(random.NextDouble(), random.NextDouble()), new(random.NextDouble(), random.NextDouble()));

    private static (PoolingScenario, Router, Shuttle, RandomSource) RandomCase(int seed, int riders)
    {
        var random = new RandomSource(seed, "route");
        var scenario = new PoolingScenario
        {
            Capacity = 1 + random.Next(4),
            MaxPositionShift = random.Next(4),
            WalkMiles = 0.1 * random.NextDouble(),
            Weights = new() { Waiting = 2 * random.NextDouble(), Riding = 2 * random.NextDouble(), Walking = 0.1 + random.NextDouble() },
        };
        var (router, shuttle) = (new Router(scenario), new Shuttle(Draw(random).Origin));
        for (var rider = 0; rider < riders; rider++)
        {
            shuttle = router.Route([shuttle], Draw(random)).Shuttle;
        }

        return (scenario, router, shuttle, random);
    }

    private static IEnumerable<Stop[]> Orders(Stop[] stops) =>
        stops.Length == 0 ? [[]] : stops.SelectMany((first, index) => Orders([.. stops[..index], .. stops[(index + 1)..]]).Select(rest => (Stop[])[first, .. rest]));

    /// <summary>The rules, stated afresh, for all the stops that a shuttle has made and has yet to make.</summary>
    private static bool KeepsRules(PoolingScenario scenario, Stop[] stops) =>
        stops.All(stop => stop.Place.MilesTo(stop.Door) <= scenario.WalkMiles + 1e-12)
        && stops.GroupBy(stop => stop.Rider).All(rider => rider.Select(stop => stop.IsPickup).SequenceEqual([true, false]))
        && Enumerable.Range(1, stops.Length).All(count => stops[..count].Sum(stop => stop.IsPickup ? 1 : -1) <= scenario.Capacity)
        && stops.GroupBy(stop => stop.IsPickup).All(kind => kind.Index().All(stop => Math.Abs(stop.Index - stop.Item.Rider) <= scenario.MaxPositionShift));
}
