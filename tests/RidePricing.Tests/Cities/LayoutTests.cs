using System.Numerics;
using RidePricing.Cities;
using RidePricing.Cities.Network;
using RidePricing.Cities.Routing;
using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Tests.Cities;

public sealed class LayoutTests
{
    private static readonly TripSet Town = GeneratedTown.Generate(new() { Nodes = 200, Days = 2, TripsPerDay = 300 });

    /// <summary>Trips of up to so many km, scattered over a square that begins at the town's corner.</summary>
    private static TripSet Scattered(int seed, int count, double sideKm, double tripKm)
    {
        var random = new RandomSource(seed, "scattered");
        Vector2 Within(double km) => new((float)random.Uniform(0, km), (float)random.Uniform(0, km));
        Trip Draw(int second)
        {
            var from = Within(sideKm);
            return new((uint)second, Town.Area.FromKm(from), Town.Area.FromKm(from + Within(tripKm)), (float)random.Uniform(200, 900), 3, 10);
        }

        return new(Enumerable.Range(0, count).Select(Draw).ToArray(), Town.Area);
    }

    private static int Reached(TravelGraph graph, Buckets edges, Func<Link, int> end)
    {
        HashSet<int> seen = [0];
        for (var open = new Stack<int>(seen); open.TryPop(out var node);)
        {
            edges[node].ToArray().Select(edge => end(graph.Edges[edge])).Where(seen.Add).ToList().ForEach(open.Push);
        }

        return seen.Count;
    }

    [Theory]
    [InlineData(2, 0, 0)]
    [InlineData(2, 5, 5)]
    [InlineData(40, 30, 2)]
    [InlineData(40, 2000, 1)]
    [InlineData(500, 12, 6)]
    public void Any_trips_get_a_connected_network_that_reaches_them(int count, double sideKm, double tripKm)
    {
        foreach (var (seed, roads) in new[] { (1, null), (2, null), (3, Town.Roads), (4, Town.Roads) })
        {
            var trips = Scattered(seed, count, sideKm, tripKm).WithRoads(roads);
            var model = CityModelTests.Fit(trips);
            var graph = model.Graph;
            Assert.Equal(graph.NodeCount, Reached(graph, graph.Leaving, edge => edge.To));
            Assert.Equal(graph.NodeCount, Reached(graph, graph.Entering, edge => edge.From));
            Assert.All(trips.Trips.ToArray(), trip =>
            {
                Assert.InRange(trip.Pickup.DistanceKm(model.PlaceOf(model.NodeAt(trip.Pickup))), 0, 0.31);
                Assert.True(model.Predict(trip) is { DurationSeconds: > 0 and < 1e6, DistanceKm: >= 0 and < 1e4, Fare: > 0 and < 1e6 });
            });
        }
    }

    [Fact]
    public void A_lattice_over_a_whole_country_is_coarser()
    {
        var layout = new Layout(Scattered(1, 3000, sideKm: 600, tripKm: 200), withLattice: true);
        Assert.InRange(layout.Graph.NodeCount, 5000, 10_000);
        Assert.InRange(layout.LatticeSpacingKm, 4, 12);
    }

    [Fact]
    public void A_lattice_node_has_up_to_twelve_neighbours_and_streets_that_hold_all_trips_get_none()
    {
        var graph = new Layout(Town.WithRoads(null), withLattice: true).Graph;
        Assert.Equal(12, Enumerable.Range(0, graph.NodeCount).Max(node => graph.Leaving[node].Length));
        Assert.Equal(Town.Roads!.Nodes.Length, new Layout(Town, withLattice: true).Graph.NodeCount);
    }

    [Fact]
    public void Beyond_the_road_file_the_lattice_joins_the_streets_all_along_their_edge()
    {
        var layout = new Layout(Scattered(1, 500, sideKm: 12, tripKm: 6).WithRoads(Town.Roads), withLattice: true);
        var joins = Array.FindAll(layout.Graph.Edges, edge => edge.From < layout.StreetNodes && edge.To >= layout.StreetNodes);
        Assert.InRange(joins.Length, 15, 200);
        Assert.All(joins, join => Assert.InRange(join.Km, 0, 0.71));
    }

    [Fact]
    public void The_town_follows_from_its_plan_and_has_peaks_and_busy_and_quiet_days()
    {
        var plan = new TownPlan { Nodes = 150, Days = 6, TripsPerDay = 2000, DayToDayVariation = 0.2 };
        var town = GeneratedTown.Generate(plan);
        Assert.Equal(town.Hash, GeneratedTown.Generate(plan).Hash);
        Assert.NotEqual(town.Hash, GeneratedTown.Generate(plan with { Seed = 2 }).Hash);

        var trips = town.Trips.ToArray();
        Assert.All(trips, trip => Assert.True(town.Area.Contains(trip.Pickup) && trip.Start.DayOfWeek is >= DayOfWeek.Monday and <= DayOfWeek.Friday));
        var (hours, days) = (trips.CountBy(trip => trip.Start.Hour).ToDictionary(), trips.CountBy(trip => trip.Day).Select(day => day.Value).ToList());
        Assert.True(hours[8] > 1.5 * hours[11] && hours[18] > 1.5 * hours[14]);
        Assert.True(days.Count == 6 && days.Max() > 1.2 * days.Min());
    }
}
