namespace RidePricing.Core.Settings;

/// <summary>
/// Marks a property of a settings record as something users may set. Its initial value is the default.
/// The form, the validation and the reference pages are all made from these.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SettingAttribute(string meaning, double min = double.NegativeInfinity, double max = double.PositiveInfinity) : Attribute
{
    public string Meaning { get; } = meaning;

    /// <summary>The lowest value; for a list, of each item.</summary>
    public double Min { get; } = min;

    public double Max { get; } = max;

    public string Unit { get; init; } = "";

    public int MinItems { get; init; } = 1;

    public int MaxItems { get; init; } = 1000;

    /// <summary>The form tucks the setting away until asked.</summary>
    public bool Advanced { get; init; }

    /// <summary>In a scenario: another value gives a seed other passengers, so that cells which differ in it cannot be compared in pairs.</summary>
    public bool ChangesDemand { get; init; }

    /// <summary>There is no default: the user must give it.</summary>
    public bool Required { get; init; }
}
