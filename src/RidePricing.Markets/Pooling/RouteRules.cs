using System.Runtime.CompilerServices;

namespace RidePricing.Markets.Pooling;

/// <summary>What a route costs and what it must keep to. Costs are in weighted miles of driving.</summary>
internal sealed class RouteRules(PoolingScenario scenario)
{
    private readonly double _driving = scenario.Weights.Driving, _waiting = scenario.Weights.Waiting, _riding = scenario.Weights.Riding;

    public int Capacity { get; } = scenario.Capacity;

    public int MaxShift { get; } = scenario.MaxPositionShift;

    public double WalkMiles { get; } = scenario.WalkMiles;

    /// <summary>The cost of a mile on foot.</summary>
    public double WalkWeight { get; } = scenario.Weights.Walking * scenario.SpeedMph / scenario.WalkMph;

    /// <summary>The cost of a mile driven while so many riders wait and ride.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LegWeight(int waiting, int onBoard) => _driving + (_waiting * waiting) + (_riding * onBoard);

    public double Cost(in Shuttle shuttle, ReadOnlySpan<Stop> route)
    {
        var (cost, at, waiting, onBoard) = (0.0, shuttle.Place, shuttle.Waiting, shuttle.OnBoard);
        foreach (ref readonly var stop in route)
        {
            cost += (LegWeight(waiting, onBoard) * at.MilesTo(stop.Place)) + (WalkWeight * stop.Place.MilesTo(stop.Door));
            (at, waiting, onBoard) = stop.IsPickup ? (stop.Place, waiting - 1, onBoard + 1) : (stop.Place, waiting, onBoard - 1);
        }

        return cost;
    }

    /// <summary>Whether a stop may come next, after so many pickups and drop-offs in all: a free seat, and the position shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Allows(in Stop stop, int pickedUp, int droppedOff) =>
        stop.IsPickup ? pickedUp - droppedOff < Capacity && Math.Abs(stop.Rider - pickedUp) <= MaxShift : Math.Abs(stop.Rider - droppedOff) <= MaxShift;

    /// <summary>As above, for a whole route in which each pickup comes before its drop-off.</summary>
    public bool Allows(in Shuttle shuttle, ReadOnlySpan<Stop> route)
    {
        var (pickedUp, droppedOff) = (shuttle.PickedUp, shuttle.DroppedOff);
        foreach (ref readonly var stop in route)
        {
            if (!Allows(stop, pickedUp, droppedOff))
            {
                return false;
            }

            (stop.IsPickup ? ref pickedUp : ref droppedOff)++;
        }

        return true;
    }
}
