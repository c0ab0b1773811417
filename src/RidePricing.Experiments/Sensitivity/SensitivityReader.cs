using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;

namespace RidePricing.Experiments.Sensitivity;

/// <summary>A setting to vary, as the file or the market gives it. <paramref name="Place"/> and <paramref name="Line"/> say where.</summary>
internal sealed record SettingRange(string Path, string Name, Node Low, Node High, string Place, int? Line)
{
    /// <summary>False when it stands here only because the market declares it.</summary>
    public bool IsListed { get; init; }
}

/// <summary>Reads the key <c>sensitivity</c>: true for all of the market's assumptions, or a list of settings.</summary>
internal static class SensitivityReader
{
    public const int MaxSettings = 50;
    private const string Key = SensitivityPlan.Key, Example = "{ setting: KEY, low: 1, high: 2 }";
    private static readonly string[] ItemKeys = ["setting", "low", "high"];

    /// <summary>Empty when none is asked for.</summary>
    public static IReadOnlyList<SettingRange> Read(Node? node, Market market, List<Problem> problems)
    {
        var assumptions = Assumption.In(market.ScenarioType).ToList();
        switch (node)
        {
            case null or ScalarNode { Switch: false }:
                return [];
            case ScalarNode { Switch: true } when assumptions.Count > 0:
                return [.. assumptions.Select(assumption => RangeOf(assumption, Key, node.Line))];
            case ScalarNode { Switch: true }:
                var fault = $"is true, but \"{market.Name}\" declares no assumptions. List the scenario settings to vary, as [{Example}].";
                problems.Add(new(Key, fault, node.Line));
                return [];
            case ListNode { Items.Count: > 0 and <= MaxSettings } list:
                var ranges = list.Items.Select((item, index) => ReadItem(item, $"{Key}[{index}]", market, assumptions, problems))
                    .OfType<SettingRange>().ToList();
                problems.AddRange(ranges.GroupBy(range => range.Path).SelectMany(same => same.Skip(1))
                    .Select(range => new Problem(range.Place, $"lists {range.Path} a second time.", range.Line)));
                return ranges;
            default:
                problems.Add(new(Key, $"must be true, false, or a list of 1 to {MaxSettings} scenario settings, such as [{Example}].", node.Line));
                return [];
        }
    }

    private static SettingRange RangeOf(Assumption assumption, string place, int? line) => new(
        assumption.Path, assumption.Declared.Name,
        SettingsWriter.WriteValue(assumption.Declared.Low), SettingsWriter.WriteValue(assumption.Declared.High), place, line);

    private static SettingRange? ReadItem(Node item, string place, Market market, List<Assumption> assumptions, List<Problem> problems)
    {
        SettingRange? Refuse(string fault)
        {
            problems.Add(new(place, fault, item.Line));
            return null;
        }

        var map = item as MapNode ?? MapNode.Empty.With("setting", item);
        if (map.Text("setting") is not { } given || map.Without(ItemKeys).Entries.Count > 0)
        {
            return Refuse($"must be an assumption's key, or {Example}.");
        }

        var path = given.StartsWith(Axis.ScenarioPrefix, StringComparison.Ordinal) ? given[Axis.ScenarioPrefix.Length..] : given;
        var known = Axis.PathsIn(market.ScenarioType, "").ToList();
        if (!known.Contains(path))
        {
            return Refuse($"names {Wording.Quote(given)}, which is no scenario setting of \"{market.Name}\". {Wording.Suggest(path, known)}");
        }

        var declared = assumptions.Find(assumption => assumption.Path == path) is { } assumption ? RangeOf(assumption, place, item.Line) : null;
        return (map["low"] ?? declared?.Low, map["high"] ?? declared?.High) is not ({ } low, { } high)
            ? Refuse($"names {path}, which has no low and high of its own. Give both, as {Example.Replace("KEY", path)}.")
            : low.Display() == high.Display() ? Refuse($"has {Wording.Shorten(low.Display())} as both its low and its high.")
            : new(path, declared?.Name ?? path, low, high, place, item.Line) { IsListed = true };
    }
}
