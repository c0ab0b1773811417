using System.Numerics;
using RidePricing.Cities;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;

namespace RidePricing.App.Portal.Maps;

/// <summary>Where on earth a map lies, and the streets under it. Its positions are those of <see cref="GeoArea.ToKm"/> unless it says otherwise.</summary>
public sealed record MapGround
{
    private MapGround(GeoArea area, RoadReference? roads, bool isReal) => (Area, Roads, IsReal) = (area, roads, isReal);

    /// <summary>No place at all. It lies on the equator, where a map keeps its shape.</summary>
    internal static MapGround Plane { get; } = new(new() { South = -1e-6, North = 1e-6, West = 0, East = 1 }, null, isReal: false);

    /// <summary>The generated town, with its streets.</summary>
    internal static MapGround Town =>
        field ??= new(GeneratedTown.Trips.Area, RoadReference.To(GeneratedTown.Trips.Roads!, "Generated town"), isReal: false);

    internal GeoArea Area { get; }

    internal RoadReference? Roads { get; }

    /// <summary>Only a real place gets background tiles.</summary>
    internal bool IsReal { get; }

    /// <summary>Where the map's (0, 0) lies in the area.</summary>
    internal Vector2 OriginKm { get; init; }

    internal float KmPerUnit { get; init; } = 1;

    /// <summary>A real place, with the streets of a stored road network if one is named.</summary>
    internal static MapGround Of(GeoArea area, RoadReference? roads = null) => new(area, roads, isReal: true);

    /// <summary>A place in the map's own unit.</summary>
    internal Vector2 ToMap(GeoPoint place) => (Area.ToKm(place) - OriginKm) / KmPerUnit;
}
