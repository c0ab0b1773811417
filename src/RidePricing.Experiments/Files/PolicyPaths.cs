using System.Text.RegularExpressions;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;

namespace RidePricing.Experiments.Files;

/// <summary>The dotted paths into one policy. Those into a map, or into its rivals, depend on what the policy says.</summary>
internal static partial class PolicyPaths
{
    /// <summary>Each begins with <see cref="Axis.PolicyPrefix"/>.</summary>
    public static IReadOnlySet<string> Of(Market market, Algorithm algorithm, MapNode policy) =>
        In(market, algorithm.SettingsType, policy, Axis.PolicyPrefix, isRival: false).ToHashSet();

    /// <summary>A copy with one setting changed. Rivals that were only named become a whole policy, to take a setting of their own.</summary>
    public static MapNode Set(Algorithm? algorithm, MapNode policy, string path, Node value)
    {
        if (algorithm is not null && path.Split('.', 2) is [var key, _] && policy[key] is ScalarNode name
            && SettingField.Of(algorithm.SettingsType).Any(field => field.Key == key && field.Kind == SettingKind.Policy))
        {
            policy = policy.With(key, new MapNode([new(SettingsReader.AlgorithmKey, name, name.Line)], name.Line));
        }

        return policy.WithPath(path, value);
    }

    private static IEnumerable<string> In(Market market, Type record, MapNode policy, string prefix, bool isRival) =>
        market.FieldsOf(record, isRival).SelectMany(field => (field.Kind switch
        {
            SettingKind.Group => Axis.PathsIn(field.Type, $"{prefix}{field.Key}."),
            SettingKind.Map => InMap(market, record, policy, field).Select(path => $"{prefix}{field.Key}.{path}"),
            SettingKind.Policy => InRivals(market, policy[field.Key], $"{prefix}{field.Key}."),
            _ => [],
        }).Prepend(prefix + field.Key));

    private static IEnumerable<string> InRivals(Market market, Node? rivals, string prefix) =>
        (market.AlgorithmIn(rivals) is { } algorithm ? In(market, algorithm.SettingsType, rivals as MapNode ?? MapNode.Empty, prefix, isRival: true) : [])
        .Prepend(prefix + SettingsReader.AlgorithmKey);

    private static IEnumerable<string> InMap(Market market, Type record, MapNode policy, SettingField map)
    {
        var written = EntriesOf(policy, map).SelectMany(entry =>
            ((entry.Value as MapNode)?.Entries ?? []).Select(part => $"{entry.Key}.{part.Key}").Prepend(entry.Key));
        var usual = EntriesOf(SettingsWriter.Write(SettingField.Defaults(record)), map).Select(entry => entry.Key);
        return written.Concat(usual).Concat(map.Rules.Names == NameSource.User
            ? NamesInRules(market, record, policy)
            : market.NamesFrom(map.Rules.Names).Select(known => known.Name));
    }

    /// <summary>A rule may use a parameter that only the sweep gives a value.</summary>
    private static IEnumerable<string> NamesInRules(Market market, Type record, MapNode policy) => SettingField.Of(record)
        .Where(field => field.Rules.Names == NameSource.Controls)
        .SelectMany(field => EntriesOf(policy, field))
        .SelectMany(rule => Variable().Matches((rule.Value as ScalarNode)?.Text ?? "").Select(match => match.Value))
        .Except(market.NamesFrom(NameSource.Signals).Select(signal => signal.Name))
        .Take(SettingAttribute.DefaultMaxItems);

    private static IEnumerable<MapEntry> EntriesOf(MapNode policy, SettingField map) => ((policy[map.Key] as MapNode)?.Entries ?? []).Take(map.Rules.MaxItems);

    /// <summary>A word that is neither an operator nor a function.</summary>
    [GeneratedRegex(@"\b(?!(and|or|not)\b)[A-Za-z]\w{0,39}\b(?!\s*\()")]
    private static partial Regex Variable();
}
