using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Markets;

namespace RidePricing.Experiments.Files;

/// <summary>The key <c>published</c>: the changes that make a study run on the papers' own learners.</summary>
internal static class AsPublished
{
    public const string Key = "published";
    public const string Meaning = "The changes, as PATH: VALUE, that run it on the papers' own learners";
    private const string Example = "{ policy.variant: published }";

    public static IEnumerable<Problem> Check(MapNode document) => document[Key] is null or MapNode { Entries.Count: > 0 } ? []
        : [new(Key, $"must list changes, such as {Example}.", document[Key]!.Line)];

    /// <summary>The file with those changes made, as an experiment of its own.</summary>
    public static string TextOf(MapNode document, string? source, MarketCatalog catalog)
    {
        if (document[Key] is not MapNode { Entries.Count: > 0 } changes)
        {
            throw new InputException($"The file does not say how to run it as published. Add a line such as \"{Key}: {Example}\".", source);
        }

        var changed = document.Without(Key);
        if (document.Text("name") is { } name)
        {
            changed = changed.With("name", new ScalarNode($"{name}, as published"));
        }

        foreach (var change in changes.Entries)
        {
            changed = Apply(changed, change, source, catalog);
        }

        // The user never saw the new text, so its problems are found here, without its line numbers.
        var text = YamlText.Write(changed);
        ExperimentReader.ReadGenerated(text, catalog);
        return text;
    }

    private static MapNode Apply(MapNode document, MapEntry change, string? source, MarketCatalog catalog)
    {
        try
        {
            return Overrides.Apply(document, $"{change.Key}={YamlText.WriteFlow(change.Value)}", catalog);
        }
        catch (InputException error)
        {
            var path = $"{Key}.{Wording.Shorten(change.Key)}";
            throw new InputException([new(path, $"cannot be set. {error.Problems[0].Message}", change.Line)], source);
        }
    }
}
