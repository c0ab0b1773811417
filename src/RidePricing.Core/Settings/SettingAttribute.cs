namespace RidePricing.Core.Settings;

/// <summary>
/// Marks a property of a settings record as something users may set. Its initial value is the default.
/// The form, the validation and the reference pages are all made from these.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SettingAttribute(string meaning, double min = double.NegativeInfinity, double max = double.PositiveInfinity) : Attribute
{
    public const int DefaultMaxItems = 1000;

    public string Meaning { get; } = meaning;

    /// <summary>The lowest value; for a list or a map, of each item.</summary>
    public double Min { get; } = min;

    public double Max { get; } = max;

    public string Unit { get; init; } = "";

    /// <summary>The fewest items of a list, or entries of a required map. Any other map may be empty.</summary>
    public int MinItems { get; init; } = 1;

    public int MaxItems { get; init; } = DefaultMaxItems;

    /// <summary>Where the keys of a map, or the items of a list, come from. The form, the reference and the schema offer them.</summary>
    public NameSource Names { get; init; }

    /// <summary>The form tucks the setting away until asked.</summary>
    public bool Advanced { get; init; }

    /// <summary>In a scenario: another value gives a seed other passengers, so that cells which differ in it cannot be compared in pairs.</summary>
    public bool ChangesDemand { get; init; }

    /// <summary>There is no default: the user must give it.</summary>
    public bool Required { get; init; }
}

/// <summary>The part of a market's control problem that a setting's names are taken from.</summary>
internal enum NameSource
{
    User,
    Controls,
    Signals,
}
