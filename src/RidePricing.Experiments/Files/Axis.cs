using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Experiments.Files;

/// <summary>One key of a sweep or a stress test: the settings that move together, and their values at each point.</summary>
internal sealed record Axis(IReadOnlyList<string> Paths, IReadOnlyList<IReadOnlyList<MapEntry>> Points)
{
    public const string ScenarioPrefix = "scenario.";
    public const string PolicyPrefix = "policy.";

    public static string[] PathsOf(string key) => key.Split(',', StringSplitOptions.TrimEntries);

    /// <summary>Every dotted path that a settings record fixes. <see cref="PolicyPaths"/> adds those that it leaves open.</summary>
    public static IEnumerable<string> PathsIn(Type record, string prefix) => SettingField.Of(record).SelectMany(field =>
        (field.Kind == SettingKind.Group ? PathsIn(field.Type, $"{prefix}{field.Key}.") : []).Prepend(prefix + field.Key));

    public static IReadOnlyList<Axis> ReadAll(Node? node, string section, IReadOnlyCollection<string> knownPaths, List<Problem> problems)
    {
        if (node is not (null or MapNode))
        {
            problems.Add(new(section, "must map settings to lists of values, such as { scenario.requests: [100, 200] }.", node.Line));
        }

        var axes = new List<Axis>();
        var taken = new HashSet<string>();
        foreach (var entry in (node as MapNode)?.Entries ?? [])
        {
            var paths = PathsOf(entry.Key);
            var fault = paths.FirstOrDefault(path => !knownPaths.Contains(path)) is { } unknown
                ? $"names no setting that can vary here. {Wording.Suggest(unknown, knownPaths)}"
                : !paths.All(taken.Add) ? "varies a setting that another key varies too." : FaultIn(entry.Value, paths.Length);
            if (fault is not null)
            {
                problems.Add(new($"{section}.{Wording.Shorten(entry.Key)}", fault, entry.Line));
                continue;
            }

            var rows = ((ListNode)entry.Value).Items.Select(item => paths.Length == 1 ? [item] : ((ListNode)item).Items);
            axes.Add(new(paths, [.. rows.Select(row => paths.Zip(row, (path, value) => new MapEntry(path, value)).ToArray())]));
        }

        return axes;
    }

    /// <summary>The number of combinations, as a double so that it cannot overflow.</summary>
    public static double CountCombinations(IEnumerable<Axis> axes) => axes.Aggregate(1.0, (count, axis) => count * axis.Points.Count);

    /// <summary>All combinations, with the last axis changing fastest.</summary>
    public static IEnumerable<IReadOnlyList<MapEntry>> Combine(IEnumerable<Axis> axes) => axes.Aggregate(
        (IEnumerable<IReadOnlyList<MapEntry>>)[[]],
        (combinations, axis) => combinations.SelectMany(start => axis.Points.Select(point => (IReadOnlyList<MapEntry>)[.. start, .. point])));

    /// <summary>The axis without the policy settings that a policy lacks, and without the points that then repeat.</summary>
    public Axis For(PolicyEntry policy)
    {
        string[] kept = [.. Paths.Where(path => path.StartsWith(ScenarioPrefix, StringComparison.Ordinal) || policy.Paths.Contains(path))];
        var points = Points.Select(point => point.Where(entry => kept.Contains(entry.Key)).ToArray());
        return new(kept, [.. points.DistinctBy(point => new MapNode(point).Display())]);
    }

    private static string? FaultIn(Node values, int width) => values switch
    {
        not ListNode or ListNode { Items.Count: 0 } => "must be a list of at least one value.",
        ListNode list when width > 1 && list.Items.Any(item => (item as ListNode)?.Items.Count != width) => $"names {width} settings, so each of its items must be a list of {width} values.",
        ListNode list when list.Items.DistinctBy(item => item.Display()).Count() < list.Items.Count => "lists a value twice.",
        _ => null,
    };
}
