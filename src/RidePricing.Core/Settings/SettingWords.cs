namespace RidePricing.Core.Settings;

/// <summary>A setting, found by its dotted path in a settings record, as a person would say it.</summary>
internal sealed class SettingWords
{
    private readonly SettingField? _field;

    /// <param name="record">Null when no record declares the setting.</param>
    /// <param name="path">Such as <c>riders.elasticity</c>. It may end in names of the user's, which stay as they are.</param>
    public SettingWords(Type? record, string path)
    {
        List<string> labels = [];
        foreach (var key in path.Split('.'))
        {
            _field = record is null ? null : SettingField.Of(record).FirstOrDefault(field => field.Key == key);
            labels.Add(_field?.Label ?? (labels.Count == 0 ? Wording.Label(key) : key));
            record = _field?.Kind == SettingKind.Group ? _field.Type : null;
        }

        Label = Wording.Capitalise(string.Join(' ', labels.Select(Wording.WithinSentence)));
    }

    public string Label { get; }

    /// <summary>The value alone, for a place where the label stands beside it.</summary>
    public string Value(Node value) => Choice(value) ?? (value as ScalarNode)?.Switch switch
    {
        true => "yes",
        false => "no",
        null => Wording.Shorten(value.Display()),
    };

    /// <summary>The setting at a value, to follow "with". Null for a value that has no better words than its text.</summary>
    public string? Phrase(Node value)
    {
        var (spoken, number) = (_field?.Spoken, (value as ScalarNode)?.Number);
        var name = Wording.WithinSentence(Label);
        return Choice(value) ?? (spoken, number) switch
        {
            ({ Zero: { } words }, 0) => words,
            ({ One: { } words }, 1) => words,
            _ when _field?.Kind == SettingKind.Switch => $"{name} {((value as ScalarNode)?.Switch == true ? "on" : "off")}",
            _ when Amounts(value) is not { } => null,
            ({ Phrase: { } phrase }, _) => phrase.Replace("{0}", Amounts(value), StringComparison.Ordinal),
            _ => $"{name} {Amounts(value)}",
        };
    }

    private string? Choice(Node value) => _field is { Kind: SettingKind.Choice } ? SettingField.LabelOf(_field.Type, value.Display()) : null;

    private string? Amounts(Node? value)
    {
        if (value is not ListNode { Items.Count: > 0 and <= 8 } list)
        {
            return value is ScalarNode { Number: { } number } ? Amount(number) : null;
        }

        var isSchedule = list.Items[0] is MapNode;
        List<string?> parts = [.. list.Items.Select(item => item is MapNode step ? Step(step) : item is ScalarNode ? Amounts(item) : null)];
        return parts.Contains(null) ? null
            : isSchedule || parts.Count == 1 ? string.Join(" and then ", parts)
            : $"{string.Join(", ", parts[..^1])} and {parts[^1]}";
    }

    private string? Step(MapNode step) => (Amounts(step["value"]), step["minute"]) is ({ } amount, ScalarNode { Number: { } minute })
        ? amount + (minute == 0 ? "" : $" from minute {minute}")
        : null;

    private string Amount(double number)
    {
        if (_field?.Spoken is { InPercent: true })
        {
            return $"{100 * number:#,0.##########}\u00a0%";
        }

        var (digits, unit) = (Math.Abs(number) is > 0 and < 1e-6 ? $"{number}" : $"{number:#,0.############}", _field?.Rules.Unit ?? "");
        var isNamed = (_field?.Spoken?.Phrase ?? Label).Split(' ').Contains(unit, StringComparer.OrdinalIgnoreCase);
        return unit.Length == 0 || isNamed ? digits : $"{digits} {(number == 1 && unit is [_, _, .., 's'] ? unit[..^1] : unit)}";
    }
}
