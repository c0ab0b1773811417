using System.Text.Json.Nodes;
using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;

namespace RidePricing.App.Pipe;

/// <summary>Seats a client's policies in a study: in the <c>external</c> entries of their names, or else after its own policies.</summary>
internal static class ExternalPolicies
{
    /// <summary>The experiment, and the file that says all of it.</summary>
    /// <exception cref="InputException">The study is refused, or has an external policy for which nobody answers.</exception>
    public static (Experiment Experiment, string Text) Read(EvaluationRequest request, MarketCatalog catalog)
    {
        if ((request.File is null) == (request.Text is null) || request.Policies.Count == 0 || request.Policies.Any(policy => policy is null))
        {
            throw new InputException($"The message {Tag.Evaluate} needs one or more policies, and either a file or a text.");
        }

        var text = request.Text ?? StudyLibrary.TextOrFile(request.File!);
        var written = YamlText.Parse(text, request.File);
        var document = (request.Set ?? []).Aggregate(written, (changed, assignment) => Overrides.Apply(changed, assignment, catalog));
        var study = document["policies"] is null or ListNode { Items: [] } ? null : ExperimentReader.Read(document, request.File, catalog);
        var places = study?.Cells.DistinctBy(cell => cell.Policy).ToList() ?? [];
        var entries = ((document["policies"] as ListNode)?.Items ?? []).ToList();
        List<string> unanswered = [.. places.Where(cell => cell.Algorithm.IsExternal()).Select(cell => cell.Policy)], added = [];
        foreach (var policy in request.Policies.Select(ToNode))
        {
            var name = policy.Text("name") ?? unanswered.FirstOrDefault() ?? ExternalAlgorithm.Name;
            var entry = MapNode.Empty.With("name", new ScalarNode(name, IsText: true))
                .With(SettingsReader.AlgorithmKey, new ScalarNode(ExternalAlgorithm.Name));
            if (unanswered.Remove(name))
            {
                var place = places.FindIndex(cell => cell.Policy == name);
                entries[place] = Merge(entries[place] as MapNode ?? entry, policy);
            }
            else
            {
                entries.Add(Merge(entry, policy));
                added.Add(name);
            }
        }

        if (unanswered.Count > 0)
        {
            throw new InputException($"The study's policy {Wording.Quote(unanswered[0])} is external, but no policy of that name was given.", request.File);
        }

        document = (study is null || added.Count == 0 ? document : AskAbout(added, study)).With("policies", new ListNode(entries));
        var whole = YamlText.Write(document);
        return (ExperimentReader.Read(document, request.File, catalog), whole == YamlText.Write(written) ? text : whole);
    }

    /// <summary>It is not in the study's file, so a problem with it must not name a line there.</summary>
    private static MapNode ToNode(JsonObject policy) => (MapNode)Overrides.WithoutLines(YamlText.Parse(policy.ToJsonString()));

    private static MapNode Merge(MapNode entry, MapNode given) =>
        given.Without("name", SettingsReader.AlgorithmKey).Entries.Aggregate(entry, (merged, setting) => merged.With(setting.Key, setting.Value));

    /// <summary>The answer keeps its metric and baseline, and covers the newcomers. The claims go, since they were not made of them.</summary>
    private static MapNode AskAbout(List<string> added, Experiment study)
    {
        var document = study.Document.Without("claims", "minutes").WithPath("answer.metric", new ScalarNode(study.Answer.Metric.Name));
        return study.Header.Answer?.Policy is null ? document
            : document.WithPath("answer.policy", added is [var only] ? new ScalarNode(only, IsText: true) : null);
    }
}
