using System.Text.RegularExpressions;
using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Markets;

namespace RidePricing.Experiments.Files;

/// <summary>Applies <c>PATH=VALUE</c> changes to an experiment file.</summary>
internal static partial class Overrides
{
    public static MapNode Apply(MapNode document, string assignment, MarketCatalog catalog) =>
        AnswerSettings.DropIfOutdated(document, Assign(document, assignment, catalog));

    private static MapNode Assign(MapNode document, string assignment, MarketCatalog catalog)
    {
        var source = $"--set {Wording.Shorten(assignment)}";
        if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } path, var text] || path.Count('.') > YamlText.MaxDepth)
        {
            throw new InputException("Write it as PATH=VALUE, such as scenario.requests=200.", source);
        }

        var value = WithoutLines(YamlText.ParseValue(text, source));
        if (path.Split('.', 2) is [var section and ("sweep" or "stress"), var key])
        {
            return document.With(section, (document[section] as MapNode ?? MapNode.Empty).With(key, value is ScalarNode { IsNull: true } ? null : value));
        }

        // A value set by hand would otherwise be replaced, unnoticed, by the sweep's.
        document = Pin(Pin(document, "sweep", path, source), "stress", path, source);
        if (PolicyPath().Match(path) is not { Success: true } match)
        {
            return document.WithPath(path, value);
        }

        var setting = match.Groups["setting"].Value;
        var market = catalog.Find(document.Text("market"));
        var policies = ((document["policies"] as ListNode)?.Items ?? [])
            .Select(item => item as MapNode ?? new MapNode([new("algorithm", item, item.Line)], item.Line)).ToList();
        IReadOnlySet<string> PathsOf(MapNode policy) =>
            market?.AlgorithmIn(policy) is { } algorithm ? PolicyPaths.Of(market, algorithm, policy) : new HashSet<string>();
        bool IsTarget(MapNode policy, int index) => match.Groups["index"].Success ? match.Groups["index"].Value == $"{index}" : PathsOf(policy).Contains(path);
        if (market is not null && !policies.Where(IsTarget).Any())
        {
            var hint = match.Groups["index"].Success ? "" : " " + Wording.Suggest(path, policies.SelectMany(PathsOf).Distinct());
            throw new InputException($"No policy of the experiment has that setting.{hint}", source);
        }

        return document.With("policies", new ListNode(
            [.. policies.Select((policy, index) => IsTarget(policy, index) ? PolicyPaths.Set(market?.AlgorithmIn(policy), policy, setting, value) : policy)]));
    }

    private static MapNode Pin(MapNode document, string section, string path, string source)
    {
        if (document[section] is not MapNode axes || axes.Entries.FirstOrDefault(axis => Axis.PathsOf(axis.Key).Contains(path)) is not { } varied)
        {
            return document;
        }

        return Axis.PathsOf(varied.Key).Length == 1
            ? document.With(section, axes.Without(varied.Key))
            : throw new InputException($"The {section} moves this together with other settings. Set \"{section}.{varied.Key}\" instead.", source);
    }

    /// <summary>The value is not in the file, so a problem with it must not name a line there.</summary>
    public static Node WithoutLines(Node node) => node switch
    {
        ListNode list => new ListNode([.. list.Items.Select(WithoutLines)]),
        MapNode map => new MapNode([.. map.Entries.Select(entry => new MapEntry(entry.Key, WithoutLines(entry.Value)))]),
        _ => node with { Line = null },
    };

    [GeneratedRegex(@"^(policy|policies\[(?<index>\d+)\]|policies\.(?<index>\d+))\.(?<setting>.+)$")]
    private static partial Regex PolicyPath();
}
