using System.Numerics;

namespace RidePricing.App.Portal.Maps;

/// <summary>A rectangle drawn over a map, such as a study area, in the map's own unit.</summary>
public sealed record MapOutline(string Label, Vector2 SouthWest, Vector2 NorthEast);
