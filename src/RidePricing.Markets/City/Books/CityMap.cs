using System.Numerics;
using RidePricing.Core.Contracts;
using RidePricing.Markets.City.Demand;

namespace RidePricing.Markets.City.Books;

/// <summary>An episode's zones as a map. A large zone is drawn as those of its small hexagons that have pickups.</summary>
internal static class CityMap
{
    public static readonly Metric Idle = new("idle", "Idle vehicles", "vehicles", "Vehicles with no ride and no move, at the beginning of a step");
    public static readonly Metric Requests = new("requestDensity", "Requests", "an hour and km²", "The zone's requests");

    private const int MostFrames = 16;

    public static IReadOnlyList<Metric> Layers { get; } = [CityMetrics.Wait, Requests, CityMetrics.ServiceRate, CityMetrics.FareRatio, Idle];

    public static MapFrames Of(CityBooks books)
    {
        var (clock, zones) = (books.City.Clock, books.City.Zones);
        var stepsPerFrame = (clock.Steps - Clock.OpeningStep + MostFrames - 1) / MostFrames;
        var frames = Enumerable.Range(Clock.OpeningStep, clock.Steps - Clock.OpeningStep).Chunk(stepsPerFrame).ToList();
        var tallies = frames.Select(steps => Enumerable.Range(0, zones.Count).Select(zone => books.Sum(steps[0], steps.Length, zone)).ToArray()).ToList();
        var cellsOf = zones.Cells.CountBy(cell => cell.Zone).ToDictionary();
        var cellKm2 = 1.5 * Math.Sqrt(3) * Zones.EdgeKm * Zones.EdgeKm;

        MapLayer Layer(Metric metric, Func<Tally, int, int, double> value) => new(
            metric.Name,
            [.. frames.SelectMany((steps, frame) => zones.Cells.Select(cell => (float)value(tallies[frame][cell.Zone], steps.Length, cell.Zone)))]);

        return new([.. frames.Select(steps => clock.Window.ClockAt((steps[0] * Clock.StepSeconds) - Clock.Opening))])
        {
            Shape = PlaceShape.Hexagon,
            PlaceSize = new Vector2((float)Zones.EdgeKm),
            Places = [.. zones.Cells.Select(cell => cell.Hexagon.Centre(Zones.EdgeKm))],
            PlaceNames = [.. zones.Cells.Select(cell => $"Zone {cell.Zone + 1}")],
            Layers =
            [
                Layer(CityMetrics.Wait, (tally, _, _) => tally.WaitMs / tally.Rides / Clock.MsPerMinute),
                Layer(Requests, (tally, steps, zone) => tally.Requests * Clock.SecondsPerHour / (steps * Clock.StepSeconds) / (cellsOf[zone] * cellKm2)),
                Layer(CityMetrics.ServiceRate, (tally, _, _) => tally.Rides / tally.Requests),
                Layer(CityMetrics.FareRatio, (tally, _, _) => tally.Paid / tally.TodaysFares),
                Layer(Idle, (tally, steps, _) => tally.Idle / steps),
            ],
        };
    }
}
