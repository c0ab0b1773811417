using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Experiments.Files;

/// <summary>The file of an experiment that evaluates another's trained policies: the other's file, with a few keys changed.</summary>
internal static class EvaluationFile
{
    private const string Remark = "# Evaluated with policies that another experiment trained. Running this file trains them anew.\n";
    private const int MostSourceNameLength = 170;
    private static readonly string[] Keys = ["name", "scenario", "trips", DataFit.Key, "policies", "stress", "evaluationEpisodes"];

    public static string DefaultName(Experiment source) => $"{Wording.Shorten(source.Name, MostSourceNameLength)}, evaluated elsewhere";

    /// <summary>What is left of the source before any change. Its question and claims were about its own scenario.</summary>
    public static MapNode Start(Experiment source) =>
        source.Document.Without("question", "answer", "minutes", "stress", "sensitivity", "claims", AsPublished.Key)
            .With("name", new ScalarNode(DefaultName(source), IsText: true));

    /// <summary>Settings under <c>scenario</c> replace the source's one by one, <c>policies</c> names those to keep, and null is the default.</summary>
    /// <exception cref="InputException">A change is not allowed.</exception>
    public static string Write(Experiment source, MapNode changes) =>
        Remark + YamlText.Write(changes.Entries.Aggregate(Start(source, changes), (document, change) => change.Key switch
    {
        "scenario" => document.With("scenario", ChangeScenario(source, document, change.Value)),
        "policies" => KeepPolicies(source, document, change.Value),
        _ when Keys.Contains(change.Key) => document.With(change.Key, changes[change.Key]),
        _ => throw Refusal(Wording.Shorten(change.Key), $"is not a key of an evaluation. {Wording.Suggest(change.Key, Keys)}", change.Value),
    }));

    /// <summary>On the same trips, what was fitted is written out, so that changing one setting moves no other. Other trips are fitted anew.</summary>
    private static MapNode Start(Experiment source, MapNode changes)
    {
        var start = Start(source);
        var kept = changes.Entries.Any(change => change.Key == "trips") || changes[DataFit.Key] is ScalarNode { Switch: false } ? [] : source.Fit?.Common ?? [];
        return kept.Aggregate(start, (document, value) => document.WithPath(Axis.ScenarioPrefix + value.Key, value.Value));
    }

    private static MapNode? ChangeScenario(Experiment source, MapNode document, Node changes)
    {
        var before = document["scenario"] as MapNode ?? MapNode.Empty;
        var settings = changes as MapNode ?? throw Refusal("scenario", "must list the settings to change, as { key: value }.", changes);
        var after = settings.Entries.Aggregate(before, (scenario, change) => change.Key.Count('.') > YamlText.MaxDepth
            ? throw Refusal("scenario", $"has no setting {Wording.Quote(change.Key)}.", change.Value)
            : scenario.WithPath(change.Key, settings[change.Key]));
        var swept = source.Cells.SelectMany(cell => cell.Swept).Select(entry => entry.Key).Distinct().Where(path => path.StartsWith(Axis.ScenarioPrefix, StringComparison.Ordinal));
        foreach (var path in swept)
        {
            var key = path[Axis.ScenarioPrefix.Length..];
            if (before.AtPath(key)?.Display() != after.AtPath(key)?.Display())
            {
                throw Refusal(path, "is swept, and each policy is evaluated at the value that it was trained for. Leave it as it is.", changes);
            }
        }

        return after.Entries.Count == 0 ? null : after;
    }

    private static MapNode KeepPolicies(Experiment source, MapNode document, Node chosen)
    {
        var known = source.Cells.Select(cell => cell.Policy).Distinct().ToList();
        var names = chosen is ListNode { Items.Count: > 0 } list
            ? list.Items.Select(item => (item as ScalarNode)?.Text ?? item.Display()).ToHashSet()
            : throw Refusal("policies", "must name at least one policy, in a list.", chosen);
        if (names.Except(known).FirstOrDefault() is { } unknown)
        {
            throw Refusal("policies", $"names {Wording.Quote(unknown)}, which the experiment does not have. {Wording.Suggest(unknown, known)}", chosen);
        }

        var used = source.Cells.Where(cell => names.Contains(cell.Policy)).SelectMany(cell => cell.Swept).Select(entry => entry.Key).ToHashSet();
        var axes = (document["sweep"] as MapNode ?? MapNode.Empty).Entries.Where(axis => Axis.PathsOf(axis.Key).Any(used.Contains)).ToList();
        return document.With("sweep", axes.Count == 0 ? null : new MapNode(axes))
            .With("policies", new ListNode([.. ((ListNode)document["policies"]!).Items.Where((_, index) => names.Contains(known[index]))]));
    }

    private static InputException Refusal(string path, string message, Node at) => new([new(path, message, at.Line)]);
}
