using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;

namespace RidePricing.App.Portal.Editor;

/// <summary>One control of the form, or a group of them. Its path is the one that problems carry.</summary>
internal sealed record FormField(string Path, string Label, SettingKind Kind, string Help)
{
    public string Unit { get; init; } = "";

    /// <summary>The value when the document is silent, and so the one value that is never written.</summary>
    public Node? Default { get; init; }

    /// <summary>What stands in the control while it is empty.</summary>
    public string Placeholder { get; init; } = "";

    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>The enum behind <see cref="Choices"/>, which may have labels for them.</summary>
    public Type? ChoiceType { get; init; }

    public IReadOnlyList<FormField> Children { get; init; } = [];

    public bool IsAdvanced { get; init; }

    /// <summary>The setting behind it; null for a field that the form makes up.</summary>
    public SettingField? Setting { get; init; }

    /// <summary>It is shown as several fields, which answer for their own problems.</summary>
    public bool HasParts => Kind is SettingKind.Group or SettingKind.Map or SettingKind.Policy;

    public string Id => "field-" + string.Concat(Path.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));

    public bool IsWide
    {
        get => field || Kind is SettingKind.Group || FlowText.Write(Default).Length > 26;
        init;
    }

    public IEnumerable<FormField> Leaves => Kind == SettingKind.Group ? Children.SelectMany(child => child.Leaves) : [this];

    /// <summary>The fields of a settings record that stands at a path of the experiment.</summary>
    public static IReadOnlyList<FormField> Of(Type record, string path) => OfGroup(SettingField.Defaults(record), path, null, isAbsent: false);

    /// <summary>As <see cref="Of(Type, string)"/>, with only what a market offers, and with the names that it gives a list to choose from.</summary>
    public static IReadOnlyList<FormField> Of(Market market, Type record, string path, bool isRival = false) =>
    [
        .. from shown in Of(record, path)
           where market.FieldsOf(record, isRival).Contains(shown.Setting)
           let names = market.NamesFrom(shown.Setting!.Rules.Names).Select(known => known.Name).ToList()
           select shown.Kind == SettingKind.List && names.Count > 0 ? shown with { Help = $"{shown.Help} Choose from: {string.Join(", ", names)}." } : shown,
    ];

    /// <summary>The node that typed text stands for; null when the text is blank or says the default.</summary>
    public Node? Read(string text)
    {
        var trimmed = text.Trim();
        var node = trimmed.Length == 0 ? null : Kind switch
        {
            SettingKind.List => FlowText.ReadList(trimmed),
            SettingKind.Either or SettingKind.Map or SettingKind.Policy => FlowText.Read(trimmed),
            SettingKind.Whole or SettingKind.Number or SettingKind.Switch when new ScalarNode(trimmed) is { Number: not null } or { Switch: not null } => new ScalarNode(trimmed),
            _ => new ScalarNode(trimmed, IsText: true),
        };
        return node?.ToJson()?.ToJsonString() == Default?.ToJson()?.ToJsonString() ? null : node;
    }

    /// <param name="isAbsent">The group is optional and off by default: whatever is typed in it is written, which turns it on.</param>
    private static IReadOnlyList<FormField> OfGroup(object defaults, string path, SettingAttribute? holder, bool isAbsent) =>
        [.. SettingField.Of(defaults.GetType()).Select(setting => OfSetting(setting, setting.Property.GetValue(defaults), path, setting.RulesWithin(holder), isAbsent))];

    private static FormField OfSetting(SettingField setting, object? value, string parent, SettingAttribute rules, bool isAbsent)
    {
        var path = parent.Length == 0 ? setting.Key : $"{parent}.{setting.Key}";
        var field = new FormField(path, setting.Label, setting.Kind, HelpFor(setting, rules))
        {
            IsAdvanced = setting.Rules.Advanced,
            Setting = setting,
        };
        if (setting.Kind == SettingKind.Group)
        {
            return field with { Children = OfGroup(value ?? SettingField.Defaults(setting.Type), path, rules, isAbsent || value is null) };
        }

        var initial = value is null || isAbsent || setting.Rules.Required ? null : SettingsWriter.WriteValue(value);
        return field with
        {
            Unit = rules.Unit,
            Default = initial,
            Placeholder = initial is not null ? FlowText.Write(initial) : setting.Rules.Required && !isAbsent ? "Required" : "Not set",
            ChoiceType = setting.Kind == SettingKind.Choice ? setting.Type : null,
            Choices = setting.Kind switch
            {
                SettingKind.Choice => SettingField.ChoicesOf(setting.Type),
                SettingKind.Switch => ["false", "true"],
                _ => [],
            },
        };
    }

    public string LabelOf(string choice) =>
        Kind == SettingKind.Switch ? choice switch { "true" => "yes", "false" => "no", _ => choice }
        : ChoiceType is not null && SettingField.LabelOf(ChoiceType, choice) is { } label ? Wording.Capitalise(label)
        : choice;

    /// <summary>Sweeps and the YAML use the file's words, so the help says which is which.</summary>
    private static string? FileWords(Type type) => SettingField.ChoicesOf(type) is var choices && SettingField.LabelOf(type, choices[0]) is not null
        ? $"In YAML, in this order: {string.Join(", ", choices)}"
        : null;

    private static string HelpFor(SettingField setting, SettingAttribute rules)
    {
        var limits = double.IsFinite(rules.Min) && double.IsFinite(rules.Max) ? $"{rules.Min:#,0.#########} to {rules.Max:#,0.#########}" : null;
        var shape = setting.Kind switch
        {
            SettingKind.Whole or SettingKind.Number => limits is null ? null : $"From {limits}",
            SettingKind.Choice => FileWords(setting.Type),
            SettingKind.Time => "Such as 13:00",
            SettingKind.Date => "Such as 2015-12-01",
            SettingKind.List or SettingKind.Either when Shape(setting.Type).Contains('{') => $"Written as {Shape(setting.Type)}",
            SettingKind.List => limits is null ? "A list" : $"A list, each from {limits}",
            SettingKind.Either => "One value or a list",
            _ => null,
        };
        return $"{setting.Rules.Meaning.TrimEnd('.')}.{(shape is null ? "" : $" {shape}.")}";
    }

    private static string Shape(Type type) => SettingField.KindOf(type) switch
    {
        SettingKind.List => $"[{Shape(type.GenericTypeArguments[0])}]",
        SettingKind.Either => $"one value or {Shape(type.GenericTypeArguments[1])}",
        SettingKind.Group => $"{{ {string.Join(", ", SettingField.Of(type).Select(setting => $"{setting.Key}: …"))} }}",
        _ => "…",
    };
}
