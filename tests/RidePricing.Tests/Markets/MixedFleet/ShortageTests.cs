using RidePricing.Core;
using RidePricing.Markets.MixedFleet;

namespace RidePricing.Tests.Markets.MixedFleet;

public class ShortageTests
{
    private static readonly HexCity City = HexCity.Of(new MixedFleetScenario { Cells = 40 }, null);
    private static readonly int[] Cells = [.. Enumerable.Range(0, City.Cells)];

    [Fact]
    public void Hops_are_0_at_unserved_requests_and_elsewhere_one_more_than_the_nearest_neighbours()
    {
        var shortage = new Shortage(City);
        shortage.Locate([.. Cells.Select(cell => cell is 3 or 30 ? 2 : 0)]);
        Assert.All(Cells, cell => Assert.Equal(
            cell is 3 or 30 ? 0 : Math.Min(Shortage.MostHops, 1 + Reach(cell).Min(shortage.Hops)), shortage.Hops(cell)));

        shortage.Locate(new int[City.Cells]);
        Assert.All(Cells, cell => Assert.Equal(Shortage.MostHops, shortage.Hops(cell)));
    }

    [Fact]
    public void A_cells_gain_is_what_the_whole_fleet_would_lose_if_it_drew_no_vehicles()
    {
        var (shortage, random) = (new Shortage(City), new RandomSource(1, "test"));
        double[] weights = [.. Cells.Select(_ => Math.Exp(random.Uniform(-2, 2)))];
        int[] vehicles = [.. Cells.Select(cell => Reach(cell).Length > 1 ? random.Next(9) : 0)];
        foreach (var cell in Cells)
        {
            var total = Reach(cell).Sum(to => weights[to]);
            float[] shares = [.. City.Destinations(cell).ToArray().Select(to => to == HexCity.NoCell ? 0 : (float)(weights[to] / total))];
            shortage.NoteSplit(cell, vehicles[cell], shares);
        }

        shortage.Locate([.. Cells.Select(cell => cell == 3 ? 1 : 0)]);
        double Worth(int cell) => Math.Pow(0.8, Math.Max(0, shortage.Hops(cell) - 1));
        double MeanWorth(int[] open) => open.Sum(to => weights[to] * Worth(to)) / open.Sum(to => weights[to]);
        double FleetWorth(int? without) =>
            Cells.Where(cell => vehicles[cell] > 0).Sum(cell => vehicles[cell] * MeanWorth([.. Reach(cell).Where(to => to != without)]));

        Assert.All(Cells, cell => Assert.Equal(FleetWorth(null) - FleetWorth(cell), shortage.GainOf(cell), 1e-4));
        Assert.Contains(Cells, cell => shortage.GainOf(cell) < -0.01);
    }

    private static int[] Reach(int cell) => [.. City.Destinations(cell).ToArray().Where(to => to != HexCity.NoCell)];
}
