using RidePricing.Markets.City.Demand;

namespace RidePricing.Markets.City.Dispatch;

/// <summary>An offer that a rider has taken, with the terms that held at that moment.</summary>
internal readonly record struct Order(Request Request, int Platform, int Zone, bool IsPooled)
{
    /// <summary>Without the fee.</summary>
    public double Price { get; init; }

    public double Fee { get; init; }

    public double Commission { get; init; }

    /// <summary>What its zone showed, in money.</summary>
    public double Subsidy { get; init; }

    /// <summary>What the zone's price control multiplied the price by.</summary>
    public double Surge { get; init; } = 1;

    /// <summary>The wait and any extra ride time, as quoted.</summary>
    public int QuotedDelayMs { get; init; }

    /// <summary>The surplus that a rider who goes may expect.</summary>
    public double Gain { get; init; }
}

/// <summary>An order that has been carried out.</summary>
/// <param name="Order">What was agreed.</param>
/// <param name="Vehicle">Who drove.</param>
/// <param name="PickupMs">When the vehicle came.</param>
/// <param name="DropoffMs">When it reached the destination.</param>
/// <param name="DirectMs">How long the way takes with no detour and no stop.</param>
internal readonly record struct Ride(Order Order, int Vehicle, int PickupMs, int DropoffMs, int DirectMs);

/// <summary>A stretch that a vehicle drives, with so many riders on board.</summary>
internal readonly record struct Leg(int Vehicle, int FromMs, int ToMs, double Km, int Riders, bool IsCounted);
