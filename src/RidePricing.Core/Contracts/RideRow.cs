using RidePricing.Core.Trips;

namespace RidePricing.Core.Contracts;

/// <summary>One simulated ride. Its ends lie near those of a real trip, so it is never stored with results or shared.</summary>
/// <param name="Platform">From 0.</param>
/// <param name="Vehicle">From 0, over all platforms.</param>
/// <param name="Pickup">The node where it began.</param>
/// <param name="Dropoff">The node where it ended.</param>
internal readonly record struct RideRow(int Platform, int Vehicle, GeoPoint Pickup, GeoPoint Dropoff)
{
    public bool IsRobotaxi { get; init; }

    public bool IsPooled { get; init; }

    /// <summary>All times are in seconds since the window opened.</summary>
    public double RequestSeconds { get; init; }

    public double PickupSeconds { get; init; }

    public double DropoffSeconds { get; init; }

    /// <summary>With no detour.</summary>
    public double Km { get; init; }

    public double TodaysFare { get; init; }

    /// <summary>Without the fee.</summary>
    public double Price { get; init; }

    public double Fee { get; init; }

    public double Commission { get; init; }
}
