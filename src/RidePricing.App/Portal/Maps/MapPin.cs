using System.Numerics;

namespace RidePricing.App.Portal.Maps;

/// <summary>A labelled point that every frame shows, such as the centre of a trip file, in the map's own unit.</summary>
public sealed record MapPin(string Label, Vector2 At);
