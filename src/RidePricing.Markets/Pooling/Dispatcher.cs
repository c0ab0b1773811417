namespace RidePricing.Markets.Pooling;

/// <summary>Where a new rider goes: the pickup before the old route's stop <paramref name="PickupAt"/>, and the drop-off before <paramref name="DropoffAt"/>.</summary>
internal readonly record struct Insertion(int Vehicle, int PickupAt, int DropoffAt, double AddedCost, double MilesToPickup);

/// <summary>Finds the cheapest place for a new rider in any shuttle's route, leaving the other stops as they are.</summary>
internal sealed class Dispatcher(RouteRules rules)
{
    /// <summary>Per gap of the route being tried; gap i lies before stop i, and the last after the end.</summary>
    private Gap[] _gaps = new Gap[32];

    public Insertion Cheapest(ReadOnlySpan<Shuttle> fleet, in Request request)
    {
        var best = new Insertion(0, 0, 0, double.PositiveInfinity, 0);
        var directMiles = request.Origin.MilesTo(request.Destination);
        for (var vehicle = 0; vehicle < fleet.Length; vehicle++)
        {
            // The rider waits at least for the straight way here, and rides at least the direct one.
            var least = ((rules.LegWeight(1, 0) - rules.LegWeight(0, 0)) * fleet[vehicle].Place.MilesTo(request.Origin)) + ((rules.LegWeight(0, 1) - rules.LegWeight(0, 0)) * directMiles);
            if (least < best.AddedCost)
            {
                Try(fleet[vehicle], vehicle, request, directMiles, ref best);
            }
        }

        return best;
    }

    public static Shuttle Insert(in Shuttle shuttle, in Request request, in Insertion insertion)
    {
        var old = shuttle.Route.Span;
        Stop[] route =
        [
            .. old[..insertion.PickupAt], new(request.Origin, request.Origin, shuttle.Riders, IsPickup: true),
            .. old[insertion.PickupAt..insertion.DropoffAt], new(request.Destination, request.Destination, shuttle.Riders, IsPickup: false), .. old[insertion.DropoffAt..],
        ];
        return shuttle with { Route = route, Riders = shuttle.Riders + 1 };
    }

    private void Try(in Shuttle shuttle, int vehicle, in Request request, double directMiles, ref Insertion best)
    {
        var route = shuttle.Route.Span;
        var (firstPickup, firstDropoff) = FirstGaps(route, shuttle);
        Measure(shuttle, request, firstPickup);
        double waiting = rules.LegWeight(1, 0) - rules.LegWeight(0, 0), riding = rules.LegWeight(0, 1) - rules.LegWeight(0, 0);
        for (var pickup = firstPickup; pickup <= route.Length; pickup++)
        {
            ref readonly var first = ref _gaps[pickup];
            var toPickup = first.MilesBefore + first.ToOrigin;
            var detour = pickup == route.Length ? 0 : first.ToOrigin + _gaps[pickup + 1].ToOrigin - first.Miles;
            for (var dropoff = pickup; dropoff <= route.Length && _gaps[dropoff].OnBoard < rules.Capacity; dropoff++)
            {
                ref readonly var second = ref _gaps[dropoff];
                var onward = dropoff == route.Length ? 0 : _gaps[dropoff + 1].ToDestination - second.Miles;
                var cost = (waiting * toPickup) + (dropoff == pickup
                    ? (first.Weight * (first.ToOrigin + directMiles + onward)) + (riding * directMiles)
                    : (first.Weight * detour) + (second.Weight * (second.ToDestination + onward)) + (riding * (second.MilesBefore + detour + second.ToDestination - toPickup)));
                if (cost < best.AddedCost && dropoff >= firstDropoff)
                {
                    best = new(vehicle, pickup, dropoff, cost, toPickup);
                }
            }
        }
    }

    /// <summary>The earliest gaps that the position shift allows: the newcomer may pass only so many riders, and none who has lost all the places that they may.</summary>
    private (int Pickup, int Dropoff) FirstGaps(ReadOnlySpan<Stop> route, in Shuttle shuttle)
    {
        int pickupGap = 0, dropoffGap = 0, pickupRank = shuttle.PickedUp, dropoffRank = shuttle.DroppedOff;
        for (var index = 0; index < route.Length; index++)
        {
            var rank = route[index].IsPickup ? pickupRank++ : dropoffRank++;
            if (shuttle.Riders - rank > rules.MaxShift || rank + 1 - route[index].Rider > rules.MaxShift)
            {
                (route[index].IsPickup ? ref pickupGap : ref dropoffGap) = index + 1;
            }
        }

        return (pickupGap, dropoffGap);
    }

    private void Measure(in Shuttle shuttle, in Request request, int firstGap)
    {
        var route = shuttle.Route.Span;
        _gaps = _gaps.Length > route.Length ? _gaps : new Gap[2 * route.Length];
        var (at, miles, waiting, onBoard) = (shuttle.Place, 0.0, shuttle.Waiting, shuttle.OnBoard);
        for (var gap = 0; gap <= route.Length; gap++)
        {
            var leg = gap < route.Length ? at.MilesTo(route[gap].Place) : 0;
            if (gap >= firstGap)
            {
                _gaps[gap] = new(miles, leg, at.MilesTo(request.Origin), at.MilesTo(request.Destination), rules.LegWeight(waiting, onBoard), onBoard);
            }

            if (gap < route.Length)
            {
                (at, miles) = (route[gap].Place, miles + leg);
                (waiting, onBoard) = route[gap].IsPickup ? (waiting - 1, onBoard + 1) : (waiting, onBoard - 1);
            }
        }
    }

    /// <summary>A leg of the old route, with the distances from its start to the new rider's ends.</summary>
    private readonly record struct Gap(double MilesBefore, double Miles, double ToOrigin, double ToDestination, double Weight, int OnBoard);
}
