using System.Text.RegularExpressions;
using RidePricing.Core.Settings;

namespace RidePricing.App.Portal.Editor;

/// <summary>Reads and edits an experiment's document by the paths that problems carry.</summary>
internal static partial class DocumentPath
{
    public static string OfPolicy(int index) => $"policies[{index}]";

    /// <summary>A path as a sweep writes it, where <c>policy.</c> stands for every policy.</summary>
    public static string InSweep(string path) => Split(path) is (not null, _, var key) ? $"policy.{key}" : path;

    /// <summary>Whether a path is another or lies inside it.</summary>
    public static bool IsWithin(string path, string outer) =>
        path.StartsWith(outer, StringComparison.Ordinal) && (path.Length == outer.Length || path[outer.Length] is '.' or '[');

    public static IReadOnlyList<MapNode> Policies(this MapNode document) => [.. PolicyNodes(document).Select(AsPolicy)];

    public static MapNode EditPolicies(this MapNode document, Action<List<Node>> edit)
    {
        var policies = PolicyNodes(document).ToList();
        edit(policies);
        return document.With("policies", new ListNode(policies));
    }

    public static Node? Get(this MapNode document, string path) => Split(path) switch
    {
        (int index, null, var key) => document.Policies().ElementAtOrDefault(index)?.AtPath(key),
        (null, { } section, var key) => (document[section] as MapNode)?[key],
        _ => document.AtPath(path),
    };

    /// <summary>A copy with the value set, or removed when it is null.</summary>
    public static MapNode Set(this MapNode document, string path, Node? value) => Split(path) switch
    {
        (int index, null, _) when index >= document.Policies().Count => document,
        (int index, null, var key) => document.EditPolicies(policies => policies[index] = AsPolicy(policies[index]).WithPath(key, value)),
        (null, { } section, var key) => document.With(section, (document[section] as MapNode ?? MapNode.Empty).With(key, value) is { Entries.Count: > 0 } map ? map : null),
        _ => document.WithPath(path, value),
    };

    private static IReadOnlyList<Node> PolicyNodes(MapNode document) => (document["policies"] as ListNode)?.Items ?? [];

    private static MapNode AsPolicy(Node node) => node as MapNode ?? MapNode.Empty.With("algorithm", node);

    // The keys of a sweep or stress test hold dots of their own, so they are not followed further.
    private static (int? Policy, string? Section, string Key) Split(string path) => Head().Match(path) switch
    {
        { Success: false } => (null, null, path),
        var head when head.Groups["index"].Success => (int.Parse(head.Groups["index"].Value), null, path[head.Length..]),
        var head => (null, head.Groups["section"].Value, path[head.Length..]),
    };

    [GeneratedRegex(@"^(policies\[(?<index>\d+)\]|(?<section>sweep|stress))\.")]
    private static partial Regex Head();
}
