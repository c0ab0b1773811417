namespace RidePricing.Core.Settings;

/// <summary>Marks a scenario setting that no data decides, and gives the two values that a sensitivity run tries.</summary>
/// <remarks>Stored experiments with <c>sensitivity: true</c> number their runs by these, so changing one needs a migration.</remarks>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class AssumptionAttribute(string name, double low, double high) : Attribute
{
    /// <summary>As it stands within a sentence, such as "the value of waiting".</summary>
    public string Name { get; } = name;

    public double Low { get; } = low;

    public double High { get; } = high;

    /// <summary>The evidence for the default, as a sentence; null when there is none.</summary>
    public string? Source { get; init; }
}

/// <summary>An assumption of a scenario, by its dotted path there.</summary>
internal sealed record Assumption(string Path, string Meaning, string Unit, AssumptionAttribute Declared)
{
    public static IEnumerable<Assumption> In(Type record, string prefix = "") => SettingField.Of(record).SelectMany(field =>
        field.Kind == SettingKind.Group ? In(field.Type, $"{prefix}{field.Key}.")
        : Of(field) is { } declared ? [new(prefix + field.Key, field.Rules.Meaning, field.Rules.Unit, declared)]
        : []);

    public static AssumptionAttribute? Of(SettingField field) =>
        (AssumptionAttribute?)Attribute.GetCustomAttribute(field.Property, typeof(AssumptionAttribute));
}
