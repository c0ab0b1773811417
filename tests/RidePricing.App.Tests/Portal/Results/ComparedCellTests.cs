using RidePricing.App.Portal.Charts;
using RidePricing.App.Portal.Compare;
using RidePricing.App.Portal.Results;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Tests.Portal.Results;

public sealed class ComparedCellTests
{
    [Fact]
    public void A_two_way_sweep_makes_a_table_in_rising_order_with_gaps_for_what_is_left_out()
    {
        var cells = ToyMarket.Run("seeds: 1\npolicies: [{ algorithm: counter }]\nsweep: { scenario.level: [20, 10], policy.bonus: [3, 1, 2] }").Cells;

        var table = Assert.Single(HeatTable.Of([.. cells.Skip(1)]));

        Assert.Equal(["bonus 1", "bonus 2", "bonus 3"], table.Columns);
        Assert.Equal([14, 15, 16, 24, 25, null], table.Rows.SelectMany(row => row.Cells).Select(cell => cell?.Mean("score")));
    }

    [Fact]
    public void A_policy_keeps_its_hue_in_any_company_and_never_shares_it()
    {
        static IReadOnlyDictionary<string, int> Hues(string policies)
        {
            var results = new ExperimentResults(Quick.Read($"{{ market: competition, policies: [{policies}] }}"), [], null);
            return PolicyHues.Of(results.Cells, results.Market);
        }

        var many = Hues("{ algorithm: dqn }, { name: twin, algorithm: dqn }, { algorithm: premium }, { algorithm: nash }");

        Assert.Equal(Hues("{ algorithm: nash }")["nash"], many["nash"]);
        Assert.Equal(4, many.Values.Distinct().Count());
    }

    [Fact]
    public void Thinning_100000_points_keeps_spikes_both_ways_even_beside_gaps()
    {
        static double Value(int i) => (i % 500) switch { 7 => 50 + i, 8 => double.PositiveInfinity, 9 => -50 - i, 10 => double.NaN, _ => Math.Sin(i) };
        ChartPoint[] points = [.. Enumerable.Range(0, 100_000).Select(i => new ChartPoint(i, Value(i)))];
        static bool IsSpike(ChartPoint point) => point.IsDefined && Math.Abs(point.Y) > 1;

        Assert.Equal(points.Where(IsSpike), Thinning.Thin(points, 50).Where(IsSpike));
    }
}
