namespace RidePricing.Markets.Pooling;

/// <summary>The ride that a request would get.</summary>
internal sealed record Offer(int Vehicle, Shuttle Shuttle, double WaitMinutes, double RideMinutes, double WalkMinutes, double DirectMiles);

/// <summary>Routes requests, and estimates the wait that a newcomer would have.</summary>
internal sealed class Router
{
    private const int MostAlternations = 10;

    /// <summary>A route this long is hopelessly overloaded, and reordering it would take the square of its length.</summary>
    private const int MostStopsToImprove = 60;

    private readonly PoolingScenario _scenario;
    private readonly Dispatcher _dispatcher;
    private readonly StopOrder _order;
    private readonly Request[] _probes;

    public Router(PoolingScenario scenario)
    {
        (_scenario, Rules, MinutesPerMile) = (scenario, new(scenario), 60 / scenario.SpeedMph);
        (_dispatcher, _order) = (new(Rules), new(Rules));
        var side = scenario.AreaMiles;
        _probes = [.. new Point[] { new(0, 0), new(side, 0), new(0, side), new(side, side) }.Select(corner => new Request(corner, new(side / 2, side / 2)))];
    }

    public RouteRules Rules { get; }

    public double MinutesPerMile { get; }

    /// <summary>The shuttle with the cheapest insertion takes the request, and its route is then improved.</summary>
    public Offer Route(ReadOnlySpan<Shuttle> fleet, in Request request)
    {
        var insertion = _dispatcher.Cheapest(fleet, request);
        var shuttle = Alternate(Dispatcher.Insert(fleet[insertion.Vehicle], request, insertion));
        var (toPickup, toDropoff, walked) = (0.0, 0.0, 0.0);
        for (var index = 0; index < shuttle.Route.Length; index++)
        {
            if (shuttle.Route.Span[index] is var stop && stop.Rider == shuttle.Riders - 1)
            {
                (stop.IsPickup ? ref toPickup : ref toDropoff) = shuttle.MilesThrough(index);
                walked += stop.Place.MilesTo(stop.Door);
            }
        }

        return new(insertion.Vehicle, shuttle, toPickup * MinutesPerMile, (toDropoff - toPickup) * MinutesPerMile, 60 * walked / _scenario.WalkMph, request.Origin.MilesTo(request.Destination));
    }

    /// <summary>Alternates between order and places until the cost stops falling.</summary>
    /// <param name="shuttle">With a route that keeps the rules.</param>
    /// <param name="watch">Is shown the route after each of the two steps.</param>
    public Shuttle Alternate(Shuttle shuttle, Action<Stop[]>? watch = null)
    {
        Stop[] route = [.. shuttle.Route.Span];
        var cost = double.PositiveInfinity;
        for (var round = 0; round < MostAlternations && route.Length <= MostStopsToImprove; round++)
        {
            _order.Improve(shuttle, route);
            watch?.Invoke(route);
            if (Rules.Cost(shuttle, route) > cost - 1e-9)
            {
                break;
            }

            StopPlaces.Improve(Rules, shuttle, route);
            watch?.Invoke(route);
            cost = Rules.Cost(shuttle, route);
        }

        return shuttle with { Route = route };
    }

    /// <summary>EWT: the mean wait that insertion would give a rider bound for the centre from each corner.</summary>
    public double EstimatedWait(ReadOnlySpan<Shuttle> fleet) => EstimatedWait(fleet, ProbeFloors.Unknown(fleet.Length), 0);

    /// <summary>The same, sooner, for a fleet that has been probed before. It renews the floors.</summary>
    public double EstimatedWait(ReadOnlySpan<Shuttle> fleet, ProbeFloors floors, double minute)
    {
        var miles = 0.0;
        for (var probe = 0; probe < _probes.Length; probe++)
        {
            miles += _dispatcher.Cheapest(fleet, _probes[probe], floors.Of(probe), minute / MinutesPerMile).MilesToPickup;
        }

        return miles / _probes.Length * MinutesPerMile;
    }
}
