using CsCheck;
using RidePricing.Cities.Routing;
using RidePricing.Core;

namespace RidePricing.Tests.Cities;

public class RouteTableTests
{
    private static readonly Gen<(int Seed, int Through, int StopOnly)> Networks = Gen.Select(Gen.Int, Gen.Int[1, 250], Gen.Int[0, 8]).Seeded();

    [Fact]
    public void Routes_equal_plain_Dijkstra_and_pass_through_no_stop_only_node() => Networks.Sample(
        (seed, through, stopOnly) =>
        {
            var random = new RandomSource(seed, "streets");
            var streets = RandomStreets.Draw(random, through, stopOnly);
            var (graph, table, route) = (streets.Graph, streets.ToTable(), new List<int>());
            foreach (var from in new[] { random.Next(graph.NodeCount), graph.NodeCount - 1 })
            {
                foreach (var (to, seconds) in streets.SecondsFrom(from).Index())
                {
                    table.Route(from, to, route);
                    int[] nodes = [from, .. route.Select(edge => graph.Edges[edge].To)];
                    Assert.Equal(seconds, table.Seconds(from, to));
                    Assert.Equal(seconds, route.Sum(edge => (double)streets.Seconds[edge]));
                    Assert.Equal(nodes, route.Select(edge => graph.Edges[edge].From).Append(to));
                    Assert.DoesNotContain(nodes.Skip(1).SkipLast(1), graph.IsStopOnly);
                    Assert.Equal(route.Sum(edge => (double)graph.Edges[edge].Km), table.Km(from, to), 1e-9);
                }
            }
        },
        iter: 40, threads: 1);

    [Fact]
    public void The_surroundings_of_a_node_list_every_node_once_in_the_order_of_its_time() => Networks.Sample(
        (seed, through, stopOnly) =>
        {
            var table = RandomStreets.Draw(new(seed, "streets"), through, stopOnly).ToTable();
            var target = table.Graph.NodeCount - 1;
            List<Approach> approaches = [];
            foreach (var approach in table.Surroundings.Of(target))
            {
                approaches.Add(approach);
            }

            Assert.Equal(Enumerable.Range(0, table.Graph.NodeCount), approaches.Select(approach => approach.Node).Order());
            Assert.Equal(approaches.Select(approach => table.Ticks(approach.Node, target)).Order(), approaches.Select(approach => (int)approach.Ticks));
        },
        iter: 20, threads: 1);

    [Fact]
    public void A_network_that_takes_days_to_cross_gets_coarser_ticks_and_loses_no_route()
    {
        var streets = RandomStreets.Draw(new(1, "streets"), 100, 0, longestSeconds: 20_000);
        var table = streets.ToTable();
        Assert.True(table.SecondsPerTick > 1);
        Assert.All(streets.SecondsFrom(0).Index(), to => Assert.Equal(to.Item, table.Seconds(0, to.Index), 10 * table.SecondsPerTick));
    }
}
