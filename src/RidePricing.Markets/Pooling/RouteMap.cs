using System.Numerics;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Pooling;

/// <summary>The shuttles' routes just after an answer, for some of the requests of one sampled episode.</summary>
internal sealed class RouteMap(PoolingScenario scenario)
{
    private const int MostFrames = 40, MostVehicles = 50, MostStops = 16;
    private readonly List<string> _frames = [];
    private readonly List<MapLeg> _legs = [];
    private readonly List<MapMark> _marks = [];

    public void Add(Interval after)
    {
        if (after.Index % ((scenario.Requests + MostFrames - 1) / MostFrames) != 0)
        {
            return;
        }

        foreach (var (vehicle, shuttle) in after.Start.Take(MostVehicles).Index())
        {
            var at = ToVector(shuttle.Place);
            _marks.Add(new(_frames.Count, vehicle, at, MarkKind.Vehicle));
            foreach (var stop in shuttle.Route.Span[..Math.Min(MostStops, shuttle.Route.Length)])
            {
                _legs.Add(new(_frames.Count, vehicle, at, at = ToVector(stop.Place)));
                _marks.Add(new(_frames.Count, vehicle, at, stop.IsPickup ? MarkKind.Pickup : MarkKind.Dropoff));
                if (stop.Place.MilesTo(stop.Door) > 0.02 * scenario.WalkMiles)
                {
                    _legs.Add(new(_frames.Count, vehicle, at, ToVector(stop.Door), LegKind.Walk));
                }
            }
        }

        _frames.Add($"Minute {(after.Index + 1) * scenario.IntervalMinutes:0.#}, request {after.Index + 1}");
    }

    /// <summary>The area itself is the map's one place.</summary>
    public MapFrames ToFrames() => new(_frames)
    {
        Shape = PlaceShape.Square,
        PlaceSize = new((float)scenario.AreaMiles),
        Places = [new((float)scenario.AreaMiles / 2)],
        Routes = [.. _legs],
        Marks = [.. _marks],
    };

    private static Vector2 ToVector(Point place) => new((float)place.X, (float)place.Y);
}
