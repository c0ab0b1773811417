namespace RidePricing.Lab.Library;

// This is the stored format: renaming a property or an enum member needs a migration.

internal enum SavedKind
{
    Scenario,
    Policy,
}

/// <summary>A scenario or a policy that was saved by name.</summary>
internal sealed class SavedItem
{
    public string Id { get; set; } = "";

    public SavedKind Kind { get; set; }

    public string Market { get; set; } = "";

    public string Name { get; set; } = "";

    /// <summary>The <c>trips</c> and <c>scenario</c> keys of an experiment file, or one item of its <c>policies</c>.</summary>
    public string Yaml { get; set; } = "";
}
