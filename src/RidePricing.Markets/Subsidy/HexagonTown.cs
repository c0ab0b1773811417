using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;
using RidePricing.Markets.Grounding;

namespace RidePricing.Markets.Subsidy;

/// <summary>Makes a town of a data set: its busiest hexagons, joined up, with the mean demand of a day.</summary>
internal static class HexagonTown
{
    /// <summary>The speed that sets an edge's travel time, which is at least one period.</summary>
    private const double SpeedKmh = 15;
    private const double LargestEdgeKm = 20;

    public static TownPlan Plan(SubsidyScenario scenario, TripSet trips)
    {
        var plan = trips.Derive((scenario.Window, scenario.Hexagons, scenario.HexagonEdgeKm), () => Derive(scenario, WindowTrips.Of(trips, scenario.Window)));
        return plan with { Drivers = (int)Math.Clamp(plan.Drivers * scenario.DemandScale, 1, 1_000_000) };
    }

    public static IEnumerable<Problem> Check(SubsidyScenario scenario, TripSet trips)
    {
        if (scenario.Town.Full is not null)
        {
            return [new("town", "describes a town, but a trip data set brings its own. Leave out one of the two.")];
        }

        static string SettingsFor(TimeWindow window) => $"start: \"{window.From:HH:mm}\" and periods: {window.LengthSeconds / SubsidyScenario.PeriodSeconds}";
        string Advice() => EdgeThatWorks(scenario, trips) is { } edge ? $"Take more hexagons, or larger ones: hexagonEdgeKm: {edge} works." : "Take more hexagons.";
        Problem[] problems = [.. WindowTrips.Check(trips, scenario.Window, "start", SettingsFor)];
        return problems.Length > 0 ? problems : Plan(scenario, trips) switch
        {
            { HasBothSides: false, TripsInside: var (training, heldOut) } =>
                [new("hexagons", $"covers too few of the data set's trips: {training:N0} for training and {heldOut:N0} for evaluation. {Advice()}")],
            { Graph.Zones: > 2 * SubsidyScenario.MaxZones } plan => [new("hexagonEdgeKm", $"is so small that joining the hexagons takes {plan.Graph.Zones:N0} zones. Take larger ones.")],
            _ => [],
        };
    }

    public static double? EdgeThatWorks(SubsidyScenario scenario, TripSet trips) =>
        TripFits.Doubled(scenario.HexagonEdgeKm, LargestEdgeKm, edge => Plan(scenario with { HexagonEdgeKm = edge }, trips).HasBothSides);

    private static TownPlan Derive(SubsidyScenario scenario, TripPool<LocalTrip> trips)
    {
        var edge = scenario.HexagonEdgeKm;
        var cells = new HexagonCells(Connect(HexagonCells.Busiest(trips.Training, edge, scenario.Hexagons).All), edge);
        var periods = (int)Math.Clamp(Math.Round(Hexagon.Spacing(edge) / SpeedKmh * 3600 / SubsidyScenario.PeriodSeconds), 1, TownSettings.MaxEdgePeriods);
        var edges = from cell in cells.All
                    from side in Enumerable.Range(0, Hexagon.Sides / 2)
                    let neighbour = cells.NumberOf(cell.Neighbour(side))
                    where neighbour != HexagonCells.None
                    select new Road(cells.NumberOf(cell), neighbour, periods);
        var graph = new ZoneGraph([.. cells.All.Select((_, zone) => $"{zone + 1}")], edges) { Positions = [.. cells.Centres], HexagonEdgeKm = edge };

        // Where one day was split in halves, each half stands for the whole day.
        var days = trips.Training.Concat(trips.Evaluation).Select(trip => trip.Day).Distinct().Count();
        var tripsPerDay = (trips.Training.Length + trips.Evaluation.Length) / (double)days;
        DemandRow[] Rows(LocalTrip[] side) =>
        [
            .. side.CountBy(trip => (Period: trip.Second / SubsidyScenario.PeriodSeconds, Ends: cells.EndsOf(trip)))
                .Where(pair => pair.Key.Ends is not null)
                .Select(pair => new DemandRow(pair.Key.Period, pair.Key.Ends!.Value.From, pair.Key.Ends.Value.To, pair.Value * tripsPerDay / side.Length)),
        ];

        // Enough drivers for all the demand if none ever waited or drove empty; a ride also takes the period of its match.
        var training = Rows(trips.Training);
        var busyPeriods = training.Sum(row => row.Passengers * (1 + Math.Max(1, periods * cells.All[row.From].StepsTo(cells.All[row.To]))));
        int Inside(LocalTrip[] side) => side.Count(trip => cells.EndsOf(trip) is not null);
        return new(graph, training, Rows(trips.Evaluation), (int)Math.Ceiling(busyPeriods / scenario.Periods))
        {
            TripsInside = (Inside(trips.Training), Inside(trips.Evaluation)),
        };
    }

    /// <summary>Adds cells along the shortest gaps until there are no islands. The busiest stay first.</summary>
    private static List<Hexagon> Connect(IReadOnlyList<Hexagon> busiest)
    {
        List<Hexagon> cells = busiest.Count > 1 ? [.. busiest] : [busiest[0], busiest[0].Neighbour(0)];
        var apart = cells.Skip(1).Select(cell => (Cell: cell, Nearest: cells[0])).ToList();
        while (apart.Count > 0)
        {
            var (island, step) = apart.MinBy(gap => gap.Cell.StepsTo(gap.Nearest));
            apart.Remove((island, step));
            while (step != island)
            {
                step = Enumerable.Range(0, Hexagon.Sides).Select(step.Neighbour).MinBy(island.StepsTo);
                if (!cells.Contains(step))
                {
                    cells.Add(step);
                }

                apart = apart.ConvertAll(gap => gap.Cell.StepsTo(step) < gap.Cell.StepsTo(gap.Nearest) ? (gap.Cell, step) : gap);
            }
        }

        return cells;
    }
}
