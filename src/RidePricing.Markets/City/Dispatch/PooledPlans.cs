using RidePricing.Markets.City.Vehicles;

namespace RidePricing.Markets.City.Dispatch;

/// <summary>A place in a vehicle's plan. The first is where it could next turn off; the others are pickups and drop-offs.</summary>
internal struct Waypoint
{
    public int Vehicle, Node, ArriveMs, LeaveMs, Next;

    /// <summary>The riders on board when it leaves.</summary>
    public int Load;
    public int Rider;
    public bool IsPickup;

    /// <summary>The travel times of the leg that leads here.</summary>
    public Speeds Speeds;

    /// <summary>Its neighbours among the waypoints that are filed under its node.</summary>
    public int NextHere, PreviousHere;

    /// <summary>When the leg to a next stop begins. Riders at the same node share one stop, unless it has begun.</summary>
    public readonly int LeaveMsFor(int node) => node == Node ? ArriveMs : LeaveMs;
}

internal struct PooledRider
{
    public Order Order;
    public int LatestPickupMs, LongestRideMs, DirectMs;

    /// <summary>As planned, until it has happened.</summary>
    public int PickupMs;
}

/// <summary>
/// The plans of the vehicles that carry pooled riders. Each waypoint is filed under its node, so that a search from a pickup
/// outwards meets every gap that the pickup could go into.
/// </summary>
internal sealed class PooledPlans
{
    public const int None = -1;

    private readonly Fleet _fleet;
    private readonly int _stopMs;
    private readonly Action<Leg> _driven;
    private readonly Action<Ride> _finished;
    private readonly Alarms _alarms;
    private readonly int[] _firstAt;

    /// <summary>Per vehicle, its first waypoint and the ticks from there to the second.</summary>
    private readonly (int First, int TicksLeft)[] _plans;

    public PooledPlans(Fleet fleet, int queues, int stopMs, Action<Leg> driven, Action<Ride> finished)
    {
        (_fleet, _stopMs, _driven, _finished, _alarms) = (fleet, stopMs, driven, finished, new(fleet.Count));
        Array.Fill(_firstAt = new int[queues], None);
        Array.Fill(_plans = new (int, int)[fleet.Count], (None, 0));
    }

    public Slab<Waypoint> Waypoints { get; } = new();

    public Slab<PooledRider> Riders { get; } = new();

    public int FirstAt(int queue) => _firstAt[queue];

    public int FirstOf(int vehicle) => _plans[vehicle].First;

    /// <summary>Drives every vehicle on to the first node that it reaches from this second on.</summary>
    public void Tick(int second)
    {
        _alarms.Ring(second);
        while (_alarms.TryWake(out var vehicle))
        {
            DriveUntil(vehicle, second * Clock.MsPerSecond);
        }
    }

    /// <summary>Plays a vehicle's plan to its end, since something else now follows it and nothing can be put in any more.</summary>
    public void Close(int vehicle) => DriveUntil(vehicle, int.MaxValue);

    public void Insert(Insertion insertion, PooledRider rider, Speeds speeds)
    {
        var (vehicle, trip) = (insertion.Vehicle, rider.Order.Request.Trip);
        var (before, number) = (insertion.After == None ? EndOf(vehicle) : insertion.After, Riders.Add(rider));
        var pickup = AddAfter(before, trip.From, number, isPickup: true, speeds);
        before = pickup;
        for (var passed = 0; passed < insertion.StopsOnBoard; passed++)
        {
            before = Waypoints[before].Next;
            Waypoints[before].Load++;
        }

        var last = AddAfter(before, trip.To, number, isPickup: false, speeds);
        while (Waypoints[last].Next != None)
        {
            last = Waypoints[last].Next;
        }

        _fleet.Send(vehicle, Duty.Serving, Waypoints[last].Node, Waypoints[last].LeaveMs);
        var first = _plans[vehicle].First;
        if (Waypoints[first].Next == pickup)
        {
            Aim(vehicle);
        }

        WakeAfter(vehicle, Waypoints[first].LeaveMs);
    }

    /// <summary>The last waypoint of a vehicle's plan, which is begun if there is none.</summary>
    private int EndOf(int vehicle)
    {
        if (_plans[vehicle].First == None)
        {
            var leaveMs = Math.Max(_fleet.NowMs, _fleet[vehicle].FreeAtMs);
            _plans[vehicle].First = Waypoints.Add(new() { Vehicle = vehicle, Node = _fleet[vehicle].Node, ArriveMs = leaveMs, LeaveMs = leaveMs, Next = None });
            File(_plans[vehicle].First);
        }

        var last = _plans[vehicle].First;
        while (Waypoints[last].Next != None)
        {
            last = Waypoints[last].Next;
        }

        return last;
    }

    /// <summary>Puts one stop in. Those after it are all delayed alike, and never brought forward.</summary>
    private int AddAfter(int before, int node, int rider, bool isPickup, Speeds speeds)
    {
        var stop = Waypoints[before] with { Node = node, Rider = rider, IsPickup = isPickup, Speeds = speeds };
        stop.ArriveMs = Waypoints[before].LeaveMsFor(node) + speeds.Ms(Waypoints[before].Node, node);
        stop.LeaveMs = stop.ArriveMs + _stopMs;
        stop.Load += isPickup ? 1 : -1;
        var added = Waypoints.Add(stop);
        Waypoints[before].Next = added;
        File(added);
        Postpone(added, 0);
        if (stop.Next != None)
        {
            ref var next = ref Waypoints[stop.Next];
            var delayMs = Math.Max(0, stop.LeaveMsFor(next.Node) + speeds.Ms(node, next.Node) - next.ArriveMs);
            next.Speeds = speeds;
            for (var later = stop.Next; later != None; later = Waypoints[later].Next)
            {
                Postpone(later, delayMs);
            }
        }

        return added;
    }

    private void Postpone(int waypoint, int delayMs)
    {
        ref var stop = ref Waypoints[waypoint];
        stop.ArriveMs += delayMs;
        stop.LeaveMs += delayMs;
        if (stop.IsPickup)
        {
            Riders[stop.Rider].PickupMs = stop.ArriveMs;
        }
    }

    private void DriveUntil(int vehicle, int nowMs)
    {
        ref var plan = ref _plans[vehicle];
        while (plan.First != None && Waypoints[plan.First].LeaveMs < nowMs)
        {
            if (!IsAtStop(plan.First))
            {
                DriveOneEdge(vehicle);
                continue;
            }

            while (plan.First != None && IsAtStop(plan.First))
            {
                MakeStop(vehicle);
            }
        }

        if (plan.First != None)
        {
            WakeAfter(vehicle, Waypoints[plan.First].LeaveMs);
        }
    }

    private bool IsAtStop(int first) => Waypoints[first].Node == Waypoints[Waypoints[first].Next].Node;

    private void DriveOneEdge(int vehicle)
    {
        ref var plan = ref _plans[vehicle];
        ref var here = ref Waypoints[plan.First];
        ref var stop = ref Waypoints[here.Next];
        var table = stop.Speeds.Table;
        var edge = table.FirstEdge(here.Node, stop.Node, plan.TicksLeft);
        var (link, reachedMs) = (table.Graph.Edges[edge], here.LeaveMs + stop.Speeds.DrivingMs(table.TicksOf(edge)));
        _driven(new(vehicle, here.LeaveMs, reachedMs, stop.Speeds.KmFactor * link.Km, here.Load, Riders[stop.Rider].Order.Request.IsCounted));
        Unfile(plan.First);
        (here.Node, here.ArriveMs, here.LeaveMs) = (link.To, reachedMs, reachedMs);
        plan.TicksLeft -= table.TicksOf(edge);
        File(plan.First);
    }

    private void MakeStop(int vehicle)
    {
        ref var plan = ref _plans[vehicle];
        ref var here = ref Waypoints[plan.First];
        ref var stop = ref Waypoints[here.Next];
        ref var rider = ref Riders[stop.Rider];
        _driven(new(vehicle, here.LeaveMs, stop.ArriveMs, stop.Speeds.ConstantKm, here.Load, rider.Order.Request.IsCounted));
        if (!stop.IsPickup)
        {
            _finished(new(rider.Order, vehicle, rider.PickupMs, stop.ArriveMs, rider.DirectMs));
            Riders.Remove(stop.Rider);
        }

        Remove(plan.First);
        (plan.First, stop.ArriveMs) = (here.Next, stop.LeaveMs);
        if (stop.Next == None)
        {
            Remove(plan.First);
            plan.First = None;
        }
        else
        {
            Aim(vehicle);
        }
    }

    private void Remove(int waypoint)
    {
        Unfile(waypoint);
        Waypoints.Remove(waypoint);
    }

    private void Aim(int vehicle)
    {
        ref var here = ref Waypoints[_plans[vehicle].First];
        _plans[vehicle].TicksLeft = Waypoints[here.Next].Speeds.Table.Ticks(here.Node, Waypoints[here.Next].Node);
    }

    private void WakeAfter(int vehicle, int ms) => _alarms.Set(vehicle, (ms / Clock.MsPerSecond) + 1);

    private ref int FirstBeside(in Waypoint waypoint) => ref _firstAt[_fleet.QueueOf(_fleet[waypoint.Vehicle].Platform, waypoint.Node)];

    private void File(int number)
    {
        ref var waypoint = ref Waypoints[number];
        ref var first = ref FirstBeside(waypoint);
        if (first != None)
        {
            Waypoints[first].PreviousHere = number;
        }

        (waypoint.NextHere, waypoint.PreviousHere, first) = (first, None, number);
    }

    private void Unfile(int number)
    {
        ref var waypoint = ref Waypoints[number];
        (waypoint.PreviousHere == None ? ref FirstBeside(waypoint) : ref Waypoints[waypoint.PreviousHere].NextHere) = waypoint.NextHere;
        if (waypoint.NextHere != None)
        {
            Waypoints[waypoint.NextHere].PreviousHere = waypoint.PreviousHere;
        }
    }
}
