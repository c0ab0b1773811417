using CsCheck;
using RidePricing.Core.Matching;
using RidePricing.Markets.City.Dispatch;
using RidePricing.Markets.City.Vehicles;

namespace RidePricing.Tests.Markets.City;

public class DispatchTests
{
    private static readonly Gen<(int Seed, int Nodes, int Vehicles)> Towns = Gen.Select(Gen.Int, Gen.Int[1, 120], Gen.Int[1, 60]).Seeded();

    [Fact]
    public void The_nearest_vehicle_is_that_of_a_search_over_all_with_ties_to_the_lowest_number() => Towns.Sample(
        (seed, nodes, vehicles) =>
        {
            var traffic = new Traffic(seed, nodes, vehicles);
            var (fleet, random) = (traffic.Fleet, traffic.Random);
            for (var request = 0; request < 200; request++)
            {
                traffic.Stir();
                traffic.Wait(random.Next(50) == 0 ? 3000 : random.Next(12));
                var (platform, node, speeds) = (random.Next(Traffic.Platforms), random.Next(traffic.Nodes), traffic.Speeds[random.Next(2)]);
                var latestMs = fleet.NowMs + (1000 * random.Next(200));
                var inTime = traffic.OnShift(platform).Select(vehicle => (AtMs: traffic.ArrivalMs(vehicle, node, speeds), vehicle)).Where(way => way.AtMs <= latestMs);
                var found = fleet.Nearest(platform, node, latestMs, speeds);
                Assert.Equal(inTime.Order().Take(1), found.Exists ? [(found.AtMs, found.Vehicle)] : []);
                var own = traffic.OnShift(platform).ToList();
                Assert.Equal(own.Count(vehicle => fleet[vehicle].FreeAtMs > fleet.NowMs) / Math.Max(1.0, own.Count), fleet.BusyShare(platform));
            }
        },
        iter: 60, threads: 1);

    [Fact]
    public void A_batch_gains_as_much_as_the_best_assignment_of_all_orders_to_all_vehicles() => Towns.Sample(
        (seed, nodes, vehicles) =>
        {
            var traffic = new Traffic(seed, nodes, vehicles);
            var (fleet, random) = (traffic.Fleet, traffic.Random);

            // Equally quick routes may differ in length, so the cost of distance is left out here.
            var matcher = new BatchMatcher(fleet, costPerKm: 0, costPerMs: 1e-4);
            for (var batch = 0; batch < 12; batch++)
            {
                for (var change = 0; change < 8; change++)
                {
                    traffic.Stir();
                }

                traffic.Wait(30);
                var speeds = traffic.Speeds[batch % 2];
                Waiting[] orders =
                [
                    .. Enumerable.Range(0, 1 + random.Next(40))
                        .Select(_ => new Waiting(random.Next(Traffic.Platforms), random.Next(traffic.Nodes), fleet.NowMs + (1000 * random.Next(300)), random.Uniform(-2, 25))),
                ];
                double Margin(Waiting order, int vehicle) =>
                    traffic.OnShift(order.Platform).Contains(vehicle) && traffic.ArrivalMs(vehicle, order.Node, speeds) is var atMs && atMs <= order.LatestMs
                        ? order.Margin - (1e-4 * (atMs - fleet.NowMs))
                        : double.NaN;

                matcher.Match(orders, speeds);
                var matched = orders.Select((order, index) => (order, matcher.PickupOf(index).Vehicle)).Where(match => match.Vehicle != NodeQueues.None).ToList();
                double[] all = [.. orders.SelectMany(order => Enumerable.Range(0, vehicles).Select(vehicle => Margin(order, vehicle)))];
                Assert.Distinct(matched.Select(match => match.Vehicle));
                Assert.Equal(new AssignmentSolver().Maximise(all, new int[orders.Length]), matched.Sum(match => Margin(match.order, match.Vehicle)), 1e-7);
            }
        },
        iter: 40, threads: 1);

    [Fact]
    public void A_batch_weighs_a_pickups_distance_as_well_as_its_time() => Towns.Sample(
        (seed, nodes, vehicles) =>
        {
            var traffic = new Traffic(seed, nodes, vehicles);
            var (speeds, node) = (traffic.Speeds[1], traffic.Random.Next(traffic.Nodes));
            var kmFrom = new Dictionary<int, double>();
            foreach (var approach in speeds.Table.Surroundings.Of(node))
            {
                kmFrom[approach.Node] = speeds.Km(approach);
            }

            double Cost(int vehicle) => (3 * kmFrom[traffic.Fleet[vehicle].Node]) + (1e-5 * traffic.ArrivalMs(vehicle, node, speeds));
            var matcher = new BatchMatcher(traffic.Fleet, costPerKm: 3, costPerMs: 1e-5);
            matcher.Match([new(traffic.Fleet[0].Platform, node, int.MaxValue, 1000)], speeds);
            Assert.Equal(traffic.OnShift(traffic.Fleet[0].Platform).Min(Cost), Cost(matcher.PickupOf(0).Vehicle), 1e-5);
        },
        iter: 40, threads: 1);
}
