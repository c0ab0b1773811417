using System.Collections;
using RidePricing.Core.Control;

namespace RidePricing.Core.Settings;

/// <summary>Turns settings back into a document, with every default spelled out.</summary>
internal static class SettingsWriter
{
    public static MapNode Write(object record) => new(
    [
        .. from field in SettingField.Of(record.GetType())
           let value = field.Property.GetValue(record)
           where value is not null
           select new MapEntry(field.Key, WriteValue(value)),
    ]);

    public static Node WriteValue(object value) => value switch
    {
        int or double => new ScalarNode(value.ToString()!),
        bool on => new ScalarNode(on ? "true" : "false"),
        string text => new ScalarNode(text, IsText: true),
        Enum choice => new ScalarNode(Wording.Kebab(choice), IsText: true),
        TimeOnly time => new ScalarNode(time.ToString(time.Second == 0 ? "HH:mm" : "HH:mm:ss"), IsText: true),
        DateOnly date => new ScalarNode(date.ToString("yyyy-MM-dd"), IsText: true),
        RivalPolicy { Settings: null } named => WriteValue(named.Algorithm.Name),
        RivalPolicy whole => new MapNode([new(SettingsReader.AlgorithmKey, WriteValue(whole.Algorithm.Name)), .. Write(whole.Settings).Entries]),
        IDictionary map => new MapNode([.. map.Keys.Cast<string>().Order(StringComparer.Ordinal).Select(key => new MapEntry(key, WriteValue(map[key]!)))]),
        IEnumerable items => new ListNode([.. items.Cast<object>().Select(WriteValue)]),
        _ when SettingField.KindOf(value.GetType()) == SettingKind.Either =>
            WriteValue(value.GetType().GetProperties().Select(side => side.GetValue(value)).First(side => side is not null)!),
        _ => Write(value),
    };
}
