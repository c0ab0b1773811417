using System.Numerics;

namespace RidePricing.Markets.Subsidy;

/// <summary>The two synthetic towns, and a user's own.</summary>
internal static class BuiltInTowns
{
    private const int DefaultDrivers = 100;
    private const int CommuterDay = 40;

    public static TownPlan Plan(SubsidyScenario scenario)
    {
        var (graph, rows) = scenario.Town switch
        {
            { Full: { } own } => Own(own, scenario.Periods),
            { Plain: TownName.Airport } => Airport(scenario.Periods),
            _ => Commuter(scenario.Periods),
        };
        DemandRow[] demand = [.. rows.Where(row => row.Passengers > 0)];
        return new(graph, demand, demand, DefaultDrivers);
    }

    private static (ZoneGraph, IEnumerable<DemandRow>) Own(TownSettings town, int periods)
    {
        var index = town.Zones.Index().ToDictionary(zone => zone.Item, zone => zone.Index);
        return (ZoneGraph.Of(town), town.Demand.SelectMany(row => row.Within(periods).Select(period => new DemandRow(period, index[row.From], index[row.To], row.Passengers))));
    }

    /// <summary>Drivers queue at both ends for long rides, while the centre goes short.</summary>
    private static (ZoneGraph, IEnumerable<DemandRow>) Airport(int periods) => (
        Numbered([(1, 2), (2, 3), (3, 4), (4, 5)], [new(0, 0), new(2, 0), new(4, 0), new(6, 0), new(8, 0)]),
        Enumerable.Range(1, periods).SelectMany(period => new[] { Row(period, 1, 5, 2), Row(period, 5, 1, 2), Row(period, 3, 3, 50) }));

    /// <summary>Zone 4 is homes, 7 offices and 2 the station. After 40 periods the day repeats.</summary>
    private static (ZoneGraph, IEnumerable<DemandRow>) Commuter(int periods) => (
        Numbered(
            [(1, 2), (2, 3), (4, 5), (5, 6), (6, 7), (1, 4), (1, 5), (2, 5), (2, 6), (3, 6), (3, 7)],
            [new(1, 1.73f), new(3, 1.73f), new(5, 1.73f), new(0, 0), new(2, 0), new(4, 0), new(6, 0)]),
        Enumerable.Range(1, periods).SelectMany(period =>
        {
            const int Station = 2;
            var (from, to) = (period - 1) % CommuterDay < CommuterDay / 2 ? (4, 7) : (7, 4);
            var isRush = period % (CommuterDay / 2) is >= 8 and <= 13;
            return new[] { Row(period, from, to, isRush ? 12 : 5), Row(period, from, Station, 5), Row(period, Station, to, period % 10 is 5 or 6 ? 23 : 0) };
        }));

    private static DemandRow Row(int period, int from, int to, double passengers) => new(period - 1, from - 1, to - 1, passengers);

    private static ZoneGraph Numbered((int From, int To)[] edges, Vector2[] positions) =>
        new([.. Enumerable.Range(1, positions.Length).Select(zone => $"{zone}")], edges.Select(edge => new Road(edge.From - 1, edge.To - 1, 2))) { Positions = positions };
}
