namespace RidePricing.Markets.Pooling;

/// <summary>The first step of routing: with the stops' places fixed, choose their order.</summary>
internal sealed class StopOrder(RouteRules rules)
{
    public const int MostExactStops = 10;

    /// <summary>Beyond the exact search, a stop is tried this many places earlier and later.</summary>
    private const int Reach = 8;

    /// <summary>By the set of stops made and the last of them: the least cost of the rest, and the stop to make next.</summary>
    private readonly (double Cost, int Next, int Search)[] _best = new (double, int, int)[MostExactStops << MostExactStops];
    private readonly Stop[] _stops = new Stop[MostExactStops];

    /// <summary>Per stop, the bit of the pickup that must come before it, or 0.</summary>
    private readonly int[] _needs = new int[MostExactStops];
    private int _count, _search, _riders;

    /// <summary>Reorders a route that keeps the rules into one that also does, and costs no more.</summary>
    public void Improve(in Shuttle shuttle, Span<Stop> route)
    {
        if (route.Length <= MostExactStops)
        {
            SolveExactly(shuttle, route);
            return;
        }

        for (var (cost, isBetter) = (rules.Cost(shuttle, route), true); isBetter;)
        {
            isBetter = false;
            for (var from = 0; from < route.Length; from++)
            {
                isBetter |= TryMoving(shuttle, route, from, -1, ref cost) || TryMoving(shuttle, route, from, 1, ref cost);
            }
        }
    }

    /// <summary>Dynamic programming over the sets of stops made, after Psaraftis. Only the sets that the rules allow are ever reached.</summary>
    private void SolveExactly(in Shuttle shuttle, Span<Stop> route)
    {
        (_count, _riders, _search) = (route.Length, shuttle.Riders, _search + 1);
        route.CopyTo(_stops);
        for (var stop = 0; stop < _count; stop++)
        {
            _needs[stop] = 0;
            for (var earlier = 0; earlier < stop; earlier++)
            {
                _needs[stop] |= _stops[earlier].Rider == _stops[stop].Rider ? 1 << earlier : 0;
            }
        }

        Rest(0, 0, shuttle.Place, shuttle.PickedUp, shuttle.DroppedOff);
        for (int position = 0, made = 0, last = 0; position < _count; position++, made |= 1 << last)
        {
            last = _best[(made * MostExactStops) + last].Next;
            route[position] = _stops[last];
        }
    }

    private double Rest(int made, int last, Point at, int pickedUp, int droppedOff)
    {
        ref var best = ref _best[(made * MostExactStops) + last];
        if (best.Search == _search)
        {
            return best.Cost;
        }

        best = (made == (1 << _count) - 1 ? 0 : double.PositiveInfinity, 0, _search);
        var weight = rules.LegWeight(_riders - pickedUp, pickedUp - droppedOff);
        for (var next = 0; next < _count; next++)
        {
            ref readonly var stop = ref _stops[next];
            if ((made & (1 << next)) == 0 && (made & _needs[next]) == _needs[next] && rules.Allows(stop, pickedUp, droppedOff))
            {
                var cost = (weight * at.MilesTo(stop.Place)) + Rest(made | (1 << next), next, stop.Place, pickedUp + (stop.IsPickup ? 1 : 0), droppedOff + (stop.IsPickup ? 0 : 1));
                (best.Cost, best.Next) = cost < best.Cost ? (cost, next) : (best.Cost, best.Next);
            }
        }

        return best.Cost;
    }

    /// <summary>Slides one stop along the route, never past its rider's other stop, and leaves it at the first place that is cheaper.</summary>
    private bool TryMoving(in Shuttle shuttle, Span<Stop> route, int from, int step, ref double cost)
    {
        var at = from;
        while (Math.Abs(at - from) < Reach && at + step >= 0 && at + step < route.Length && route[at + step].Rider != route[at].Rider)
        {
            (route[at], route[at + step], at) = (route[at + step], route[at], at + step);
            if (rules.Allows(shuttle, route) && rules.Cost(shuttle, route) is var moved && moved < cost - 1e-9)
            {
                cost = moved;
                return true;
            }
        }

        for (; at != from; at -= step)
        {
            (route[at], route[at - step]) = (route[at - step], route[at]);
        }

        return false;
    }
}
