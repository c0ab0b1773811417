using System.Collections.Concurrent;
using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using RidePricing.Core.Control;

namespace RidePricing.Core.Settings;

internal enum SettingKind
{
    Whole,
    Number,
    Switch,
    Text,
    Choice,
    Time,
    Date,
    List,
    Group,
    Either,

    /// <summary>Values under names that the user chooses: an <c>IReadOnlyDictionary&lt;string, T&gt;</c>.</summary>
    Map,

    /// <summary>An algorithm's name, or a whole policy: a <see cref="RivalPolicy"/>.</summary>
    Policy,
}

/// <summary>One setting of a record, as read from its <see cref="SettingAttribute"/>.</summary>
internal sealed record SettingField(string Key, PropertyInfo Property, SettingAttribute Rules, bool IsOptional)
{
    private static readonly ConcurrentDictionary<Type, SettingField[]> Known = new();

    public Type Type => Nullable.GetUnderlyingType(Property.PropertyType) ?? Property.PropertyType;

    public SettingKind Kind => KindOf(Type);

    public SpokenAttribute? Spoken => Property.GetCustomAttribute<SpokenAttribute>();

    /// <summary>A key may end in its unit, which is shown beside the label and so left out of it.</summary>
    public string Label => Spoken?.Label ?? (
        Wording.Label(Key).Split(' ') is [_, .., var last] words
        && (last == Rules.Unit.Replace("/", "") || (last, Rules.Unit) is ("seconds", "s") or ("minutes", "min"))
            ? string.Join(' ', words[..^1])
            : Wording.Label(Key));

    public static IReadOnlyList<SettingField> Of(Type record) => Known.GetOrAdd(record, type =>
    [
        .. from property in type.GetProperties()
           let rules = property.GetCustomAttribute<SettingAttribute>()
           where rules is not null
           select new SettingField(
               JsonNamingPolicy.CamelCase.ConvertName(property.Name), property, rules,
               new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable),
    ]);

    public static SettingKind KindOf(Type type) => type switch
    {
        _ when type == typeof(int) => SettingKind.Whole,
        _ when type == typeof(double) => SettingKind.Number,
        _ when type == typeof(bool) => SettingKind.Switch,
        _ when type == typeof(string) => SettingKind.Text,
        _ when type == typeof(TimeOnly) => SettingKind.Time,
        _ when type == typeof(DateOnly) => SettingKind.Date,
        _ when type == typeof(RivalPolicy) => SettingKind.Policy,
        { IsEnum: true } => SettingKind.Choice,
        { IsGenericType: true } when type.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>) => SettingKind.Map,
        { IsGenericType: true } => type.GetGenericTypeDefinition() == typeof(Either<,>) ? SettingKind.Either : SettingKind.List,
        _ => SettingKind.Group,
    };

    public static IReadOnlyList<string> ChoicesOf(Type choice) => [.. Enum.GetValues(choice).Cast<Enum>().Select(Wording.Kebab)];

    /// <summary>What a person would call a choice, from its <see cref="DescriptionAttribute"/>; null when it has none.</summary>
    public static string? LabelOf(Type choice, string value) => Enum.GetValues(choice).Cast<Enum>()
        .Where(member => Wording.Kebab(member) == value)
        .Select(member => choice.GetField(member.ToString())!.GetCustomAttribute<DescriptionAttribute>()?.Description)
        .FirstOrDefault();

    /// <summary>A record with every setting at its default.</summary>
    public static object Defaults(Type record) => Activator.CreateInstance(record, nonPublic: true)!;

    /// <summary>A field with no limits of its own, such as the end of a range, takes those of its holder.</summary>
    public SettingAttribute RulesWithin(SettingAttribute? holder) =>
        holder is not null && double.IsInfinity(Rules.Min) && double.IsInfinity(Rules.Max) && Kind is SettingKind.Number or SettingKind.Whole ? holder : Rules;
}
