using RidePricing.Core.Trips;

namespace RidePricing.Experiments.Running;

/// <summary>Names the roads that an experiment drives on. The portal stores it, so renaming a property needs a migration.</summary>
internal sealed record RoadReference
{
    public string Name { get; set; } = "";

    public string Hash { get; set; } = "";

    /// <summary>Whom to credit for the map data; empty when its files do not say.</summary>
    public string Credit { get; set; } = "";

    public static RoadReference To(RoadNetwork roads, string name) => new() { Name = name, Hash = roads.Hash, Credit = roads.Credit };
}
