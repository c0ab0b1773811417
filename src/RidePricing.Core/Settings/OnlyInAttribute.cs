using System.Reflection;

namespace RidePricing.Core.Settings;

/// <summary>Marks a learner's setting, or a group of them, that only one of its variants reads.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OnlyInAttribute(LearnerVariant variant) : Attribute
{
    public LearnerVariant Variant { get; } = variant;

    /// <summary>Refuses each such setting that was changed although the other variant runs.</summary>
    public static IEnumerable<Problem> Check(object settings, LearnerVariant running)
    {
        var (fields, defaults) = (SettingField.Of(settings.GetType()), SettingField.Defaults(settings.GetType()));
        return from field in fields
               let only = VariantOf(field)
               where only is not null && only != running && Text(field, settings) != Text(field, defaults)
               let advice = Namesake(field, fields, running) is { } key ? $"Set {key} instead." : $"Leave it out, or set variant: {Wording.Kebab(only)}."
               select new Problem(field.Key, $"has no effect with variant: {Wording.Kebab(running)}. {advice}");
    }

    private static LearnerVariant? VariantOf(SettingField field) => field.Property.GetCustomAttribute<OnlyInAttribute>()?.Variant;

    /// <summary>Values are compared as text, since two lists with the same items are not equal.</summary>
    private static string? Text(SettingField field, object settings) =>
        field.Property.GetValue(settings) is { } value ? SettingsWriter.WriteValue(value).ToJson()?.ToJsonString() : null;

    /// <summary>The setting of the same name in a group that the running variant reads.</summary>
    private static string? Namesake(SettingField ignored, IEnumerable<SettingField> fields, LearnerVariant running) => fields
        .Where(group => group.Kind == SettingKind.Group && VariantOf(group) == running)
        .Where(group => SettingField.Of(group.Type).Any(field => field.Key == ignored.Key))
        .Select(group => $"{group.Key}.{ignored.Key}")
        .FirstOrDefault();
}
