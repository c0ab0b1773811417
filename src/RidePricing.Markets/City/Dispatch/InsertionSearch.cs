using RidePricing.Cities.Routing;
using RidePricing.Markets.City.Vehicles;

namespace RidePricing.Markets.City.Dispatch;

/// <summary>Where a pooled rider goes into a plan.</summary>
/// <param name="Pickup">The vehicle, and when it comes.</param>
/// <param name="After">The waypoint that the pickup follows, or none for the end of the plan.</param>
/// <param name="StopsOnBoard">The stops of others between the pickup and the drop-off.</param>
/// <param name="RideMs">From the vehicle's arrival at the pickup to that at the drop-off.</param>
/// <param name="CostMs">The time that the vehicle loses, and twice the time that riders lose.</param>
internal readonly record struct Insertion(Pickup Pickup, int After, int StopsOnBoard, int RideMs, long CostMs)
{
    public static Insertion None { get; } = new(Pickup.None, PooledPlans.None, 0, 0, long.MaxValue);

    public int Vehicle => Pickup.Vehicle;
}

/// <summary>Finds the cheapest insertion that keeps every rider's wait and detour, and the seats. Of equals, the lowest vehicle wins.</summary>
internal sealed class InsertionSearch(Fleet fleet, PooledPlans plans, int seats, int stopMs)
{
    /// <summary>A rider's minute counts as two of the vehicle's.</summary>
    public const int RiderWeight = 2;

    private const int None = PooledPlans.None;

    private Stop[] _stops = new Stop[16];
    private Speeds _speeds = null!;
    private PooledRider _rider;
    private Insertion _best;
    private int _directHopMs;

    public Insertion Cheapest(int platform, in PooledRider rider, Speeds speeds)
    {
        (_rider, _speeds, _best) = (rider, speeds, Insertion.None);
        var (nowMs, firstQueue, from) = (fleet.NowMs, fleet.QueueOf(platform, 0), rider.Order.Request.Trip.From);
        _directHopMs = HopMs(from, rider.Order.Request.Trip.To);
        foreach (var approach in speeds.Table.Surroundings.Of(from))
        {
            var driveMs = speeds.Ms(approach);
            if (IsTooLate(nowMs + driveMs))
            {
                break;
            }

            var top = fleet.Queues.Top(firstQueue + approach.Node);
            if (top != NodeQueues.Empty && Math.Max(nowMs, NodeQueues.TimeOf(top)) + driveMs is var atMs && !IsTooLate(atMs))
            {
                TryAtEnd(NodeQueues.VehicleOf(top), atMs, approach);
            }

            for (var before = plans.FirstAt(firstQueue + approach.Node); before != None; before = plans.Waypoints[before].NextHere)
            {
                ref var waypoint = ref plans.Waypoints[before];
                var pickupMs = waypoint.LeaveMsFor(from) + driveMs;
                if (waypoint.Load == seats || IsTooLate(pickupMs))
                {
                    continue;
                }

                if (waypoint.Next != None)
                {
                    TryAfter(before, pickupMs, approach);
                }
                else if (waypoint.Node == from)
                {
                    TryAtEnd(waypoint.Vehicle, pickupMs, approach);
                }
            }
        }

        return _best;
    }

    /// <summary>No insertion costs less than its rider's wait.</summary>
    private bool IsTooLate(int pickupMs) => pickupMs > _rider.LatestPickupMs || RiderWeight * (long)(pickupMs - fleet.NowMs) > _best.CostMs;

    /// <summary>From the arrival at one stop to that at the next.</summary>
    private int HopMs(int from, int to) => (from == to ? 0 : stopMs) + _speeds.Ms(from, to);

    private void TryAtEnd(int vehicle, int pickupMs, Approach approach)
    {
        var longerMs = pickupMs + _directHopMs + stopMs - Math.Max(fleet.NowMs, fleet[vehicle].FreeAtMs);
        Keep(new(vehicle, pickupMs, _speeds.Ms(approach), (float)_speeds.Km(approach)), None, 0, _directHopMs, longerMs, 0);
    }

    private void TryAfter(int before, int pickupMs, Approach approach)
    {
        var (trip, first) = (_rider.Order.Request.Trip, plans.Waypoints[before].Next);
        ref var next = ref plans.Waypoints[first];
        var delayMs = Math.Max(0, pickupMs + HopMs(trip.From, next.Node) - next.ArriveMs);

        // The delay falls on the vehicle and on one rider at least.
        if (delayMs + (RiderWeight * ((long)pickupMs - fleet.NowMs + delayMs)) > _best.CostMs || delayMs > SlackOf(next))
        {
            return;
        }

        var stops = StopsFrom(first);
        var pickup = new Pickup(next.Vehicle, pickupMs, _speeds.Ms(approach), (float)_speeds.Km(approach));
        var (reachedMs, node) = (pickupMs, trip.From);
        for (var onBoard = 0; reachedMs - pickupMs <= _rider.LongestRideMs; onBoard++)
        {
            var dropoffMs = reachedMs + (onBoard == 0 ? _directHopMs : HopMs(node, trip.To));
            if (dropoffMs - pickupMs <= _rider.LongestRideMs)
            {
                var laterDelayMs = onBoard == stops.Length
                    ? dropoffMs - stops[^1].ArriveMs
                    : Math.Max(delayMs, dropoffMs + HopMs(trip.To, stops[onBoard].Node) - stops[onBoard].ArriveMs);
                if (OthersLose(stops, onBoard, delayMs, laterDelayMs) is { } othersMs)
                {
                    Keep(pickup, before, onBoard, dropoffMs - pickupMs, laterDelayMs, othersMs);
                }
            }

            if (onBoard == stops.Length || stops[onBoard].Load >= seats)
            {
                break;
            }

            (reachedMs, node) = (stops[onBoard].ArriveMs + delayMs, stops[onBoard].Node);
        }
    }

    /// <summary>How much later the others arrive in all, or null when that breaks a promise to one of them.</summary>
    private static long? OthersLose(ReadOnlySpan<Stop> stops, int onBoard, int delayMs, int laterDelayMs)
    {
        var lostMs = 0L;
        for (var position = 0; position < stops.Length; position++)
        {
            var (stop, ownMs) = (stops[position], position < onBoard ? delayMs : laterDelayMs);
            var boardsLaterMs = stop.BoardsAt == None ? 0 : stop.BoardsAt < onBoard ? delayMs : laterDelayMs;
            if (ownMs - boardsLaterMs > stop.SlackMs)
            {
                return null;
            }

            lostMs += stop.IsPickup ? 0 : ownMs;
        }

        return lostMs;
    }

    private void Keep(Pickup pickup, int after, int onBoard, int rideMs, int vehicleLosesMs, long othersLoseMs)
    {
        var ownMs = pickup.AtMs - fleet.NowMs + Math.Max(0, rideMs - stopMs - _rider.DirectMs);
        var costMs = vehicleLosesMs + (RiderWeight * (ownMs + othersLoseMs));
        if (costMs < _best.CostMs || (costMs == _best.CostMs && pickup.Vehicle < _best.Vehicle))
        {
            _best = new(pickup, after, onBoard, rideMs, costMs);
        }
    }

    /// <summary>How much later a pickup may come, or how much longer the ride to a drop-off may last.</summary>
    private int SlackOf(in Waypoint stop)
    {
        ref var rider = ref plans.Riders[stop.Rider];
        return (stop.IsPickup ? rider.LatestPickupMs : rider.PickupMs + rider.LongestRideMs) - stop.ArriveMs;
    }

    private ReadOnlySpan<Stop> StopsFrom(int first)
    {
        var count = 0;
        for (var number = first; number != None; number = plans.Waypoints[number].Next)
        {
            ref var stop = ref plans.Waypoints[number];
            var boardsAt = count - 1;
            while (boardsAt != None && _stops[boardsAt].Rider != stop.Rider)
            {
                boardsAt--;
            }

            if (count == _stops.Length)
            {
                Array.Resize(ref _stops, 2 * count);
            }

            _stops[count++] = new(stop.Node, stop.ArriveMs, stop.Load, stop.Rider, stop.IsPickup, SlackOf(stop), boardsAt);
        }

        return _stops.AsSpan(0, count);
    }

    /// <summary>A stop behind the new pickup. For a drop-off whose pickup is behind it too, <c>BoardsAt</c> is that pickup's position.</summary>
    private readonly record struct Stop(int Node, int ArriveMs, int Load, int Rider, bool IsPickup, int SlackMs, int BoardsAt);
}
