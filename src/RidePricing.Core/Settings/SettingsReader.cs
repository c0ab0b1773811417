using RidePricing.Core.Contracts;

namespace RidePricing.Core.Settings;

/// <summary>Fills settings records from a document, and notes every problem with its path and line.</summary>
/// <remarks>A policy written in place may name any of <paramref name="algorithms"/>.</remarks>
internal sealed partial class SettingsReader(List<Problem> problems, string owner, IReadOnlyList<Algorithm>? algorithms = null)
{
    private const int MaxTextLength = 2000;
    private const int MaxUnknownKeys = 20;

    /// <summary>Reads a record, or returns null after adding its problems to the list.</summary>
    public object? Read(Type record, Node? node, string path) => ReadGroup(SettingField.Defaults(record), node ?? MapNode.Empty, path, null);

    /// <summary>Places a problem that a record found in itself at its line in the document.</summary>
    public static Problem Locate(Problem problem, Node? node, string path) => new(Join(path, problem.Path), problem.Message, Nearest(node, problem.Path)?.Line);

    /// <summary>The deepest value along a path that the document has. A list stands for its items.</summary>
    private static Node? Nearest(Node? node, string path)
    {
        foreach (var key in path.Split('.', '['))
        {
            if ((node as MapNode)?[key] is not { } inner)
            {
                break;
            }

            node = inner;
        }

        return node;
    }

    private static string Join(string path, string key) => path.Length == 0 || key.Length == 0 ? path + key : $"{path}.{key}";

    private object? ReadGroup(object defaults, Node node, string path, SettingAttribute? holder)
    {
        var type = defaults.GetType();
        var fields = SettingField.Of(type);
        if (node is not MapNode map)
        {
            return Refuse(node, path, $"a group of settings ({string.Join(", ", fields.Select(field => field.Key).Take(4))})");
        }

        var before = problems.Count;
        var record = SettingField.Defaults(type);
        foreach (var entry in map.Entries.Where(entry => fields.All(field => field.Key != entry.Key)).Take(MaxUnknownKeys))
        {
            var hint = Wording.Suggest(entry.Key, fields.Select(field => field.Key));
            problems.Add(new(Join(path, Wording.Shorten(entry.Key)), $"is not a setting of {owner}. {hint}", entry.Line));
        }

        foreach (var field in fields)
        {
            var value = field.Property.GetValue(defaults);
            if (map[field.Key] is { } given)
            {
                value = ReadValue(field.Type, value, given, Join(path, field.Key), field.RulesWithin(holder)) ?? value;
            }
            else if (field.Rules.Required)
            {
                problems.Add(new(Join(path, field.Key), "is missing.", map.Line));
            }

            field.Property.SetValue(record, value);
        }

        if (problems.Count == before && record is IChecked rules)
        {
            problems.AddRange(rules.Check().Select(problem => Locate(problem, map, path)));
        }

        return problems.Count == before ? record : null;
    }

    private object? ReadValue(Type type, object? fallback, Node node, string path, SettingAttribute rules)
    {
        var scalar = node as ScalarNode;
        switch (SettingField.KindOf(type))
        {
            case SettingKind.Whole:
                return scalar?.Number is { } whole && double.IsInteger(whole) && InRange(whole, rules) && Math.Abs(whole) <= int.MaxValue
                    ? (int)whole : Refuse(node, path, "a whole number" + Limits(rules));
            case SettingKind.Number:
                return scalar?.Number is { } number && InRange(number, rules) ? number : Refuse(node, path, "a number" + Limits(rules));
            case SettingKind.Switch:
                return scalar?.Switch ?? Refuse(node, path, "true or false");
            case SettingKind.Text:
                return scalar is { Text.Length: <= MaxTextLength } ? scalar.Text : Refuse(node, path, $"text of at most {MaxTextLength:N0} characters");
            case SettingKind.Time:
                return TimeOnly.TryParseExact(scalar?.Text == "24:00" ? "00:00" : scalar?.Text, ["H:mm", "H:mm:ss"], out var time)
                    ? time : Refuse(node, path, "a time of day such as \"13:00\"");
            case SettingKind.Date:
                return DateOnly.TryParseExact(scalar?.Text, "yyyy-MM-dd", out var date) ? date : Refuse(node, path, "a date such as 2015-12-01");
            case SettingKind.Choice:
                return Enum.GetValues(type).Cast<Enum>().FirstOrDefault(choice => Wording.Kebab(choice).Equals(scalar?.Text, StringComparison.OrdinalIgnoreCase))
                    ?? Refuse(node, path, $"one of {string.Join(", ", SettingField.ChoicesOf(type))}");
            case SettingKind.List:
                return ReadList(type.GenericTypeArguments[0], node, path, rules);
            case SettingKind.Map:
                return ReadMap(type.GenericTypeArguments[1], node, path, rules);
            case SettingKind.Policy:
                return ReadPolicy(node, path);
            case SettingKind.Either:
                var chosen = ReadValue(type.GenericTypeArguments[scalar is null ? 1 : 0], null, node, path, rules);
                return chosen is null ? null : Activator.CreateInstance(type, scalar is null ? [null, chosen] : [chosen, null]);
            default:
                return ReadGroup(fallback ?? SettingField.Defaults(type), node, path, rules);
        }
    }

    private object? ReadList(Type itemType, Node node, string path, SettingAttribute rules)
    {
        if (node is not ListNode list)
        {
            return Refuse(node, path, "a list in square brackets");
        }

        if (list.Items.Count < rules.MinItems || list.Items.Count > rules.MaxItems)
        {
            var wanted = rules.MinItems == rules.MaxItems ? $"exactly {rules.MinItems}" : $"{rules.MinItems} to {rules.MaxItems:N0}";
            problems.Add(new(path, $"has {Wording.Count(list.Items.Count, "item")}, but needs {wanted}.", node.Line));
            return null;
        }

        var items = Array.CreateInstance(itemType, list.Items.Count);
        for (var i = 0; i < items.Length; i++)
        {
            items.SetValue(ReadValue(itemType, null, list.Items[i], $"{path}[{i}]", rules), i);
        }

        return items;
    }

    private static bool InRange(double value, SettingAttribute rules) => value >= rules.Min && value <= rules.Max;

    private static string Limits(SettingAttribute rules) => double.IsFinite(rules.Min) ? $" from {rules.Min:#,0.#########} to {rules.Max:#,0.#########}" : "";

    private object? Refuse(Node node, string path, string wanted)
    {
        var given = node is ScalarNode { Number: null } text ? Wording.Quote(text.Text) : Wording.Shorten(node.Display());
        var isQuotedNumber = node is ScalarNode { IsText: true } quoted && new ScalarNode(quoted.Text).Number is not null;
        problems.Add(new(path, $"is {given}, but must be {wanted}{(isQuotedNumber ? ", without quotes" : "")}.", node.Line));
        return null;
    }
}
