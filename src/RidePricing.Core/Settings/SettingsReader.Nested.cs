using System.Collections;
using System.Text.RegularExpressions;
using RidePricing.Core.Control;

namespace RidePricing.Core.Settings;

/// <summary>The settings whose keys no record fixes: maps, and policies written in place.</summary>
internal sealed partial class SettingsReader
{
    public const string AlgorithmKey = "algorithm";

    /// <summary>A key of a map stands in formulas and in dotted paths, so it is one word.</summary>
    public const string NamePattern = "^[A-Za-z][A-Za-z0-9_]{0,39}$";

    public const string NameRule = "A name is a letter, then up to 39 letters, digits or underscores.";

    public static bool IsName(string key) => Name().IsMatch(key) && !key.EndsWith('\n');

    /// <summary>The entries are sorted, so that neither a run's identity nor its numbers depend on the order in which they were written.</summary>
    private object? ReadMap(Type valueType, Node node, string path, SettingAttribute rules)
    {
        if (node is not MapNode map)
        {
            return Refuse(node, path, "names with their values, such as { name: value }");
        }

        if (map.Entries.FirstOrDefault(entry => !IsName(entry.Key)) is { } misnamed)
        {
            // Between curly brackets, YAML cuts a value at its commas and takes the rest for keys.
            var hint = misnamed.Value is ScalarNode { IsNull: true } ? "Put a value that has commas in quotes." : NameRule;
            problems.Add(new(path, $"has {Wording.Quote(misnamed.Key)}, which is no name. {hint}", misnamed.Line));
            return null;
        }

        var given = map.Entries.Where(entry => entry.Value is not ScalarNode { IsNull: true }).ToList();
        var fewest = rules.Required ? rules.MinItems : 0;
        if (given.Count < fewest || given.Count > rules.MaxItems)
        {
            problems.Add(new(path, $"has {Wording.Count(given.Count, "name")}, but needs {fewest} to {rules.MaxItems:N0}.", node.Line));
            return null;
        }

        var entries = (IDictionary)Activator.CreateInstance(typeof(SortedList<,>).MakeGenericType(typeof(string), valueType), StringComparer.Ordinal)!;
        foreach (var entry in given)
        {
            if (ReadValue(valueType, null, entry.Value, Join(path, entry.Key), rules) is { } value)
            {
                entries[entry.Key] = value;
            }
        }

        return entries;
    }

    private object? ReadPolicy(Node node, string path)
    {
        var known = algorithms ?? [];
        var names = string.Join(", ", known.Select(algorithm => algorithm.Name));
        var whole = node as MapNode;
        if ((whole is null ? node : whole[AlgorithmKey]) is not { } named)
        {
            problems.Add(new(Join(path, AlgorithmKey), $"is missing. It is one of {names}.", node.Line));
            return null;
        }

        if (known.FirstOrDefault(algorithm => algorithm.Name.Equals((named as ScalarNode)?.Text, StringComparison.OrdinalIgnoreCase)) is not { } chosen)
        {
            return whole is null
                ? Refuse(named, path, $"one of {names}, or a whole policy")
                : Refuse(named, Join(path, AlgorithmKey), $"one of {names}");
        }

        if (whole is null && chosen.RequiredSetting() is { } needed)
        {
            var example = $"{{ {AlgorithmKey}: {chosen.Name}, {needed.Key}: … }}";
            problems.Add(new(path, $"is {chosen.Name}, which needs its {needed.Key}. Write it as a whole policy: {example}.", node.Line));
            return null;
        }

        if (whole is null)
        {
            return new RivalPolicy(chosen, null);
        }

        if (SettingField.Of(chosen.SettingsType).FirstOrDefault(field => field.Kind == SettingKind.Policy && whole[field.Key] is not null) is { } inner)
        {
            problems.Add(new(Join(path, inner.Key), "is given, but rivals cannot have rivals of their own.", whole[inner.Key]!.Line));
            return null;
        }

        // A policy that was copied from the list of policies may keep its name.
        var settings = new SettingsReader(problems, $"\"{chosen.Name}\"").Read(chosen.SettingsType, whole.Without(AlgorithmKey, "name"), path);
        return settings is null ? null : new RivalPolicy(chosen, settings);
    }

    [GeneratedRegex(NamePattern)]
    private static partial Regex Name();
}
