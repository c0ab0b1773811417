using System.Numerics.Tensors;

namespace RidePricing.Markets.Pooling;

/// <summary>Where a new rider goes: the pickup before the old route's stop <paramref name="PickupAt"/>, and the drop-off before <paramref name="DropoffAt"/>.</summary>
internal readonly record struct Insertion(int Vehicle, int PickupAt, int DropoffAt, double AddedCost, double MilesToPickup);

/// <summary>Finds the cheapest place for a new rider in any shuttle's route, leaving the other stops as they are.</summary>
internal sealed class Dispatcher(RouteRules rules)
{
    /// <summary>A lower bound rules a place out only by more than this, so that rounding never changes the choice.</summary>
    private const double Rounding = 1e-9;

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

    /// <summary>
    /// As <see cref="Cheapest(ReadOnlySpan{Shuttle}, in Request)"/>, for a request that is asked about again and again while the fleet drives on.
    /// A mile of driving makes a shuttle's insertion cheaper by a mile of waiting at most, so few shuttles need another try.
    /// </summary>
    /// <param name="fleet">As it is now.</param>
    /// <param name="request">The same as at the earlier calls.</param>
    /// <param name="floors">Per shuttle, its last cost plus the worth of the miles until then; minus infinity when its route is new.</param>
    /// <param name="miles">How far a shuttle can have driven since the episode began.</param>
    public Insertion Cheapest(ReadOnlySpan<Shuttle> fleet, in Request request, Span<double> floors, double miles)
    {
        var best = new Insertion(0, 0, 0, double.PositiveInfinity, 0);
        var (directMiles, credit) = (request.Origin.MilesTo(request.Destination), (rules.LegWeight(1, 0) - rules.LegWeight(0, 0)) * miles);

        // The likeliest goes first, which rules most others out.
        var (likeliest, reach) = (TensorPrimitives.IndexOfMin(floors), double.PositiveInfinity);
        for (var turn = -1; turn < floors.Length; turn++)
        {
            var vehicle = turn < 0 ? likeliest : turn;
            if (floors[vehicle] > reach || turn == likeliest)
            {
                continue;
            }

            var own = best with { AddedCost = double.PositiveInfinity };
            Try(fleet[vehicle], vehicle, request, directMiles, ref own);
            floors[vehicle] = own.AddedCost + credit;
            if (own.AddedCost < best.AddedCost || (own.AddedCost == best.AddedCost && vehicle < best.Vehicle))
            {
                (best, reach) = (own, Beyond(floors[vehicle]));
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

    private static double Beyond(double cost) => (cost * (1 + Rounding)) + Rounding;

    private void Try(in Shuttle shuttle, int vehicle, in Request request, double directMiles, ref Insertion best)
    {
        var route = shuttle.Route.Span;
        var (firstPickup, firstDropoff) = FirstGaps(route, shuttle);
        double waiting = rules.LegWeight(1, 0) - rules.LegWeight(0, 0), riding = rules.LegWeight(0, 1) - rules.LegWeight(0, 0);
        var via = firstPickup == 0 ? shuttle.Place : route[firstPickup - 1].Place;
        if ((waiting * (shuttle.Place.MilesTo(via) + via.MilesTo(request.Origin))) + (riding * directMiles) > Beyond(best.AddedCost))
        {
            return;
        }

        Measure(shuttle, request, firstPickup);
        for (var pickup = firstPickup; pickup <= route.Length; pickup++)
        {
            ref readonly var first = ref _gaps[pickup];
            var toPickup = first.MilesBefore + first.ToOrigin;
            var detour = pickup == route.Length ? 0 : first.ToOrigin + _gaps[pickup + 1].ToOrigin - first.Miles;
            if ((waiting * toPickup) + (first.Weight * detour) + (riding * directMiles) > Beyond(best.AddedCost))
            {
                continue;
            }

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
