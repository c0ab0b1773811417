namespace RidePricing.Core.Settings;

/// <summary>What a person would call a setting, where its key does not say it well.</summary>
/// <param name="label">For forms, axes and headings.</param>
/// <param name="phrase">How a value reads after "with", such as "a budget of {0}".</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SpokenAttribute(string label, string? phrase = null) : Attribute
{
    public string Label { get; } = label;

    public string? Phrase { get; } = phrase;

    /// <summary>The phrase gives the value in per cent.</summary>
    public bool InPercent { get; init; }

    /// <summary>The whole phrase for the value 0, such as "no budget".</summary>
    public string? Zero { get; init; }

    public string? One { get; init; }
}
