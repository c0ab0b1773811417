namespace RidePricing.Lab.Cities;

/// <summary>What users have said of a city. This is the stored format: renaming a property needs a migration.</summary>
internal sealed class CityRecord
{
    /// <summary>Its data set's, or <see cref="CityInputs.TownId"/>.</summary>
    public string Id { get; set; } = "";

    /// <summary>The changed part of its scenario, as YAML; empty when nothing is changed.</summary>
    public string Edits { get; set; } = "";

    /// <summary>Why the roads that came with its trips are not attached.</summary>
    public string? RoadsFault { get; set; }
}
