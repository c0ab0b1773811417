using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Core.Settings;

/// <summary>What the settings of an algorithm that several markets share come to in one of them.</summary>
internal static class MarketSettings
{
    /// <summary>The settings to offer. A market may have no rivals, and rivals never have their own.</summary>
    public static IEnumerable<SettingField> FieldsOf(this Market market, Type record, bool isRival = false) =>
        SettingField.Of(record).Where(field => field.Kind != SettingKind.Policy || (!isRival && market.Control is not { HasRivals: false }));

    /// <summary>The names to choose from; none where the user makes them up.</summary>
    public static IReadOnlyList<Signal> NamesFrom(this Market market, NameSource source) => (source, market.Control) switch
    {
        (NameSource.Controls, { } control) => [.. control.Controls.Select(lever => new Signal(lever.Name, lever.Unit, lever.Meaning))],
        (NameSource.Signals, { } control) => control.Signals,
        _ => [],
    };

    /// <summary>The algorithm of a policy that is written as a name or whole; null when the market has no such one.</summary>
    public static Algorithm? AlgorithmIn(this Market market, Node? policy)
    {
        var name = (policy as ScalarNode)?.Text ?? (policy as MapNode)?.Text(SettingsReader.AlgorithmKey);
        return market.Algorithms.FirstOrDefault(algorithm => algorithm.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The first setting that has no default, and so keeps the algorithm's name alone from being a policy.</summary>
    public static SettingField? RequiredSetting(this Algorithm algorithm) =>
        SettingField.Of(algorithm.SettingsType).FirstOrDefault(field => field.Rules.Required);
}
