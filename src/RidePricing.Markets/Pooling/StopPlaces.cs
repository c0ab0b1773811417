namespace RidePricing.Markets.Pooling;

/// <summary>The second step of routing: with the order fixed, move each stop within its rider's walking radius. The problem is convex.</summary>
internal static class StopPlaces
{
    private const int Sweeps = 24;

    /// <summary>
    /// Weiszfeld's method: each stop in turn goes to the weighted mean of its neighbours and its door, pulled back into the radius.
    /// Distances are rounded off near zero, less with each sweep, or a stop could never leave a point that it touches.
    /// </summary>
    public static void Improve(RouteRules rules, in Shuttle shuttle, Span<Stop> route)
    {
        if (rules.WalkMiles == 0)
        {
            return;
        }

        Stop[] moved = [.. route];
        var rounding = rules.WalkMiles;
        for (var sweep = 0; sweep < Sweeps; sweep++, rounding *= 0.7)
        {
            var (before, waiting, onBoard) = (shuttle.Place, shuttle.Waiting, shuttle.OnBoard);
            for (var index = 0; index < moved.Length; index++)
            {
                var stop = moved[index];
                var after = index + 1 < moved.Length ? moved[index + 1].Place : stop.Place;
                var toBefore = rules.LegWeight(waiting, onBoard) / Math.Max(rounding, stop.Place.MilesTo(before));
                (waiting, onBoard) = stop.IsPickup ? (waiting - 1, onBoard + 1) : (waiting, onBoard - 1);
                var toAfter = index + 1 < moved.Length ? rules.LegWeight(waiting, onBoard) / Math.Max(rounding, stop.Place.MilesTo(after)) : 0;
                var toDoor = rules.WalkWeight / Math.Max(rounding, stop.Place.MilesTo(stop.Door));
                var mean = 1 / (toBefore + toAfter + toDoor) * ((toBefore * before) + (toAfter * after) + (toDoor * stop.Door));
                before = stop.Door + (rules.WalkMiles / Math.Max(rules.WalkMiles, mean.MilesTo(stop.Door)) * (mean - stop.Door));
                moved[index] = stop with { Place = before };
            }
        }

        if (rules.Cost(shuttle, moved) < rules.Cost(shuttle, route))
        {
            moved.CopyTo(route);
        }
    }
}
