using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Zones;

/// <summary>One piece of a zone.</summary>
internal abstract class ZonePart
{
    public abstract double AreaKm2 { get; }

    /// <summary>Maps two shares, each from 0 to 1, evenly onto the part.</summary>
    public abstract GeoPoint PointAt(double first, double second);
}

/// <summary>All the parts that share an id.</summary>
internal sealed class Zone(string id, ZonePart[] parts)
{
    private readonly Weights _areas = new(parts.Select(part => part.AreaKm2));

    /// <summary>Depends on the id alone, so that the order of a table does not move the points.</summary>
    public ulong Seed { get; } = id.Aggregate(0UL, (seed, letter) => RandomSource.Mix(seed + letter));

    public GeoPoint Draw(ulong seed)
    {
        const double Scale = 1.0 / (1 << 21);
        const ulong Mask = (1 << 21) - 1;
        var bits = RandomSource.Mix(seed);
        return parts[_areas.IndexAt((bits >> 42 & Mask) * Scale)].PointAt((bits >> 21 & Mask) * Scale, (bits & Mask) * Scale);
    }
}
