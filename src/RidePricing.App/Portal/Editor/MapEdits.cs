using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.App.Portal.Editor;

/// <summary>The entries of a map in the form, and the edits to them.</summary>
internal sealed class MapEdits(ExperimentDraft draft, FormField map)
{
    /// <summary>What an emptied value becomes, so that its row does not vanish under the cursor.</summary>
    public static readonly Node Blank = new ScalarNode("");

    private static readonly string[] FirstNames = ["k", "a", "b", "c", "d"];

    /// <summary>Whether the market fixes the names, as it does those of its controls.</summary>
    public bool HasFixedNames => map.Setting!.Rules.Names != NameSource.User;

    /// <summary>Whether a value is a number or a range.</summary>
    public bool TakesRanges => ValueType == typeof(Either<double, NumberRange>);

    /// <summary>A key that is no name has no path, so only the YAML shows it.</summary>
    public IReadOnlyList<string> Names => [.. Written.Entries.Select(entry => entry.Key).Where(SettingsReader.IsName).Take(map.Setting!.Rules.MaxItems + 1)];

    public bool IsFull => Written.Entries.Count >= map.Setting!.Rules.MaxItems;

    /// <summary>A field for each of the market's names, and for any other that is written, which then shows its problem.</summary>
    public IEnumerable<FormField> FixedFields
    {
        get
        {
            var known = draft.Market?.NamesFrom(map.Setting!.Rules.Names) ?? [];
            return known.Select(name => ValueOf(name.Name) with { Help = $"{name.Meaning.TrimEnd('.')}.", Unit = name.Unit, IsWide = true })
                .Concat(Names.Except(known.Select(name => name.Name)).Select(name => ValueOf(name) with { IsWide = true }));
        }
    }

    private Type ValueType => map.Setting!.Type.GenericTypeArguments[1];

    private MapNode Written => draft.Document.Get(map.Path) as MapNode ?? MapNode.Empty;

    public FormField ValueOf(string name) =>
        new($"{map.Path}.{name}", name, TakesRanges ? SettingKind.Number : SettingField.KindOf(ValueType), "") { Placeholder = "Not set" };

    /// <param name="end"><c>min</c> or <c>max</c>.</param>
    public FormField EndOf(string name, string end) => new($"{map.Path}.{name}.{end}", $"{name}: {end}", SettingKind.Number, "") { Placeholder = "0" };

    public bool IsRange(string name) => TakesRanges && Written[name] is MapNode;

    public void Add()
    {
        var name = FirstNames.Concat(Enumerable.Range(1, Names.Count + 1).Select(number => $"k{number}")).Except(Names).First();
        Save(Written.With(name, new ScalarNode("1")));
    }

    public void Remove(string name) => Save(Written.Without(name));

    /// <returns>Why the name cannot be taken; null once it is.</returns>
    public string? Rename(string name, string wanted)
    {
        if (!SettingsReader.IsName(wanted))
        {
            return $"{Wording.Quote(wanted)} is no name. {SettingsReader.NameRule}";
        }

        if (wanted != name && Written.Entries.Any(entry => entry.Key == wanted))
        {
            return $"{Wording.Quote(wanted)} is taken.";
        }

        Save(new([.. Written.Entries.Select(entry => entry.Key == name ? entry with { Key = wanted } : entry)]));
        return null;
    }

    /// <summary>A number becomes the range from zero to twice itself, and a range becomes its middle.</summary>
    public void ChooseRange(string name, bool isRange)
    {
        static double? NumberIn(Node? node) => (node as ScalarNode)?.Number;
        if (Written[name] is MapNode range)
        {
            var middle = ((NumberIn(range["min"]) ?? 0) / 2) + ((NumberIn(range["max"]) ?? 0) / 2);
            Save(Written.With(name, isRange ? range : new ScalarNode($"{middle:G12}")));
        }
        else if (isRange)
        {
            var end = NumberIn(Written[name]) is { } number and not 0 ? 2 * number : 1;
            Save(Written.With(name, SettingsWriter.Write(new NumberRange { Min = Math.Min(0, end), Max = Math.Max(0, end) })));
        }
    }

    private void Save(MapNode entries) => draft.Edit(document => document.Set(map.Path, entries.Entries.Count == 0 ? null : entries));
}
