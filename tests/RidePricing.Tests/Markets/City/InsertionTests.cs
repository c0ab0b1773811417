using CsCheck;
using RidePricing.Markets.City;
using RidePricing.Markets.City.Dispatch;

namespace RidePricing.Tests.Markets.City;

public class InsertionTests
{
    private const int NewRider = -1;

    [Fact]
    public void The_cheapest_insertion_is_that_of_a_search_over_all_vehicles_and_positions()
    {
        var (shared, refused) = (0, 0);
        Gen.Select(Gen.Int, Gen.Int[2, 80], Gen.Int[1, 14], Gen.Int[2, 5], Gen.Int[0, 1].Select(stop => 10_000 * stop)).Seeded().Sample(
            (seed, nodes, vehicles, seats, stopMs) =>
            {
                var traffic = new Traffic(seed, nodes, vehicles);
                var (fleet, random) = (traffic.Fleet, traffic.Random);
                var plans = new PooledPlans(fleet, Traffic.Platforms * traffic.Nodes, stopMs, _ => { }, _ => { });
                var search = new InsertionSearch(fleet, plans, seats, stopMs);
                for (var request = 0; request < 150; request++)
                {
                    traffic.Wait(random.Next(15), plans);
                    if (random.Next(15) == 0)
                    {
                        traffic.Stir(plans);
                    }

                    var (platform, from, to, speeds) = (random.Next(Traffic.Platforms), random.Next(traffic.Nodes), random.Next(traffic.Nodes), traffic.Speeds[request / 30 % 2]);
                    var rider = new PooledRider
                    {
                        Order = new(new(new(fleet.NowMs / 1000, from, to, 0, 0, 1), 0, 0), platform, 0, IsPooled: true),
                        DirectMs = speeds.Ms(from, to),
                        LatestPickupMs = fleet.NowMs + (1000 * random.Next(300)),
                        LongestRideMs = (int)(random.Uniform(1, 2.5) * (speeds.Ms(from, to) + stopMs)),
                    };
                    var all = traffic.OnShift(platform).SelectMany(vehicle => Tries(traffic, plans, vehicle, rider, speeds, seats, stopMs)).ToList();
                    var found = search.Cheapest(platform, rider, speeds);
                    Assert.Equal(all.Select(one => (one.CostMs, one.Vehicle)).Order().Take(1), found.Pickup.Exists ? [(found.CostMs, found.Vehicle)] : []);
                    if (found.Pickup.Exists)
                    {
                        plans.Insert(found, rider, speeds);
                        var made = PlanOf(traffic, plans, found.Vehicle).Skip(1).Select(stop => (stop.Node, stop.ArriveMs));
                        Assert.Contains(all, one => one.CostMs == found.CostMs && one.Plan.Skip(1).Select(stop => (stop.Node, stop.ArriveMs)).SequenceEqual(made));
                    }

                    (shared, refused) = (shared + (found.StopsOnBoard > 0 ? 1 : 0), refused + (found.Pickup.Exists ? 0 : 1));
                }
            },
            iter: 40, threads: 1);
        Assert.True(shared > 200 && refused > 200, $"{shared} shared and {refused} refused");
    }

    private static List<Stop> PlanOf(Traffic traffic, PooledPlans plans, int vehicle)
    {
        var stops = new List<Stop>();
        for (var number = plans.FirstOf(vehicle); number != PooledPlans.None; number = plans.Waypoints[number].Next)
        {
            var waypoint = plans.Waypoints[number];
            stops.Add(new(waypoint.Node, waypoint.ArriveMs, waypoint.LeaveMs, waypoint.Rider, waypoint.IsPickup));
        }

        return stops.Count > 0 ? stops : [new(traffic.Fleet[vehicle].Node, 0, Math.Max(traffic.Fleet.NowMs, traffic.Fleet[vehicle].FreeAtMs), 0, false)];
    }

    /// <summary>Writes out every plan with the new rider in it, and keeps those that break no promise.</summary>
    private static IEnumerable<(long CostMs, int Vehicle, List<Stop> Plan)> Tries(
        Traffic traffic, PooledPlans plans, int vehicle, PooledRider rider, Speeds speeds, int seats, int stopMs)
    {
        List<Stop> With(List<Stop> plan, int after, int node, bool isPickup)
        {
            int HopMs(int from, int to) => (from == to ? 0 : stopMs) + speeds.Ms(from, to);
            var arriveMs = after == 0 ? plan[0].LeaveMs + speeds.Ms(plan[0].Node, node) : plan[after].ArriveMs + HopMs(plan[after].Node, node);
            var delayMs = after + 1 == plan.Count ? 0 : Math.Max(0, arriveMs + HopMs(node, plan[after + 1].Node) - plan[after + 1].ArriveMs);
            var later = plan.Skip(after + 1).Select(stop => stop with { ArriveMs = stop.ArriveMs + delayMs, LeaveMs = stop.LeaveMs + delayMs });
            return [.. plan.Take(after + 1), new(node, arriveMs, arriveMs + stopMs, NewRider, isPickup), .. later];
        }

        var (old, trip) = (PlanOf(traffic, plans, vehicle), rider.Order.Request.Trip);
        for (var pickup = 0; pickup < old.Count; pickup++)
        {
            for (var dropoff = pickup + 1; dropoff <= old.Count; dropoff++)
            {
                var plan = With(With(old, pickup, trip.From, true), dropoff, trip.To, false);
                var stops = plan.Skip(1).ToList();
                PooledRider Of(Stop stop) => stop.Rider == NewRider ? rider : plans.Riders[stop.Rider];
                int BoardsMs(Stop stop) => stops.Find(other => other.Rider == stop.Rider && other.IsPickup)?.ArriveMs ?? Of(stop).PickupMs;
                var keepsTimes = stops.All(stop => stop.ArriveMs <= (stop.IsPickup ? Of(stop).LatestPickupMs : BoardsMs(stop) + Of(stop).LongestRideMs));
                var keepsSeats = stops.Select((_, position) => stops.Skip(position).Sum(stop => stop.IsPickup ? -1 : 1)).Max() <= seats;
                if (keepsTimes && keepsSeats)
                {
                    long Arrivals(List<Stop> of) => of.Skip(1).Where(stop => !stop.IsPickup && stop.Rider != NewRider).Sum(stop => (long)stop.ArriveMs);
                    var (boardsMs, leavesMs) = (plan[pickup + 1].ArriveMs, plan[dropoff + 1].ArriveMs);
                    var ownMs = boardsMs - traffic.Fleet.NowMs + Math.Max(0, leavesMs - boardsMs - stopMs - rider.DirectMs);
                    yield return (plan[^1].LeaveMs - old[^1].LeaveMs + (InsertionSearch.RiderWeight * (ownMs + Arrivals(plan) - Arrivals(old))), vehicle, plan);
                }
            }
        }
    }

    private sealed record Stop(int Node, int ArriveMs, int LeaveMs, int Rider, bool IsPickup);
}
