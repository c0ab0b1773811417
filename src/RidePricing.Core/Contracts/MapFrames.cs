using System.Numerics;

namespace RidePricing.Core.Contracts;

/// <summary>How the places of a map are drawn.</summary>
public enum PlaceShape
{
    /// <summary>Rectangles of the map's place size.</summary>
    Square,

    /// <summary>Hexagons with a corner at the top, whose edge is the X of the map's place size.</summary>
    Hexagon,

    /// <summary>Discs whose radius is the X of the map's place size.</summary>
    Point,
}

/// <summary>
/// One episode as a series of maps. Positions are east (X) and north (Y), in any one unit. On a data set they are those of
/// <see cref="Trips.GeoArea.ToKm"/>, unless the market has a <see cref="Market.MapOriginKm"/>. A map may have places that carry values
/// and arrows, free-standing routes and marks, or both.
/// </summary>
/// <param name="Frames">The label of each frame, such as "16:10".</param>
public sealed record MapFrames(IReadOnlyList<string> Frames)
{
    public PlaceShape Shape { get; init; }

    public Vector2 PlaceSize { get; init; }

    /// <summary>The centre of each place.</summary>
    public Vector2[] Places { get; init; } = [];

    /// <summary>One per place, or none.</summary>
    public IReadOnlyList<string> PlaceNames { get; init; } = [];

    /// <summary>Roads between places, which are the same in every frame.</summary>
    public MapLink[] Links { get; init; } = [];

    public IReadOnlyList<MapLayer> Layers { get; init; } = [];

    public MapArrow[] Arrows { get; init; } = [];

    public MapLeg[] Routes { get; init; } = [];

    public MapMark[] Marks { get; init; } = [];
}

/// <summary>One of the market's <see cref="Market.MapLayers"/>. The value of a place in a frame is at frame · places + place; NaN is a gap.</summary>
public sealed record MapLayer(string Name, float[] Values);

public readonly record struct MapLink(int From, int To);

/// <summary>So many vehicles head from one place to another.</summary>
public readonly record struct MapArrow(int Frame, int From, int To, float Vehicles);

public enum LegKind
{
    Drive,
    Walk,
}

/// <summary>One straight leg of a vehicle's route, or of a walk to or from that vehicle.</summary>
public readonly record struct MapLeg(int Frame, int Vehicle, Vector2 From, Vector2 To, LegKind Kind = LegKind.Drive);

public enum MarkKind
{
    Vehicle,
    Pickup,
    Dropoff,
}

/// <summary>A vehicle, or one of its stops.</summary>
public readonly record struct MapMark(int Frame, int Vehicle, Vector2 At, MarkKind Kind);
