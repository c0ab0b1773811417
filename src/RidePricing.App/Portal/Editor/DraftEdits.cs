using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Markets.Controllers;

namespace RidePricing.App.Portal.Editor;

/// <summary>The edits of the form that touch more than one value.</summary>
internal static class DraftEdits
{
    /// <summary>Starts over in another market, since no setting means the same in two of them.</summary>
    public static void ChooseMarket(this ExperimentDraft draft, string name)
    {
        if (draft.Markets.Find(name) is { } market && market != draft.Market)
        {
            var wasKnown = draft.Market is not null;
            draft.Edit(document => (wasKnown
                    ? document.Without("scenario", "sweep", "stress", "sensitivity", "answer").With("policies", ExperimentDraft.FirstPolicies(market))
                    : document)
                .With("market", new ScalarNode(name)));
        }
    }

    public static void ChooseTrips(this ExperimentDraft draft, string name) =>
        draft.Edit(document => OnTrips.Choose(document, name.Length == 0 ? null : name));

    public static Algorithm? AlgorithmOf(this ExperimentDraft draft, MapNode policy) =>
        draft.Market?.Algorithms.FirstOrDefault(algorithm => algorithm.Name.Equals(policy.Text("algorithm"), StringComparison.OrdinalIgnoreCase));

    public static string NameOf(MapNode policy) => policy.Text("name") ?? policy.Text("algorithm") ?? "";

    /// <summary>Adds the first algorithm that the experiment lacks.</summary>
    public static void AddPolicy(this ExperimentDraft draft)
    {
        var algorithms = draft.Market!.OwnAlgorithms().ToList();
        var next = algorithms.Except(draft.Document.Policies().Select(draft.AlgorithmOf)).FirstOrDefault() ?? algorithms[0];
        draft.Append(MapNode.Empty.With("algorithm", new ScalarNode(next.Name)));
    }

    public static void RemovePolicy(this ExperimentDraft draft, int index) =>
        draft.Edit(document => index < document.Policies().Count ? document.EditPolicies(policies => policies.RemoveAt(index)) : document);

    /// <summary>Changes a policy's algorithm, and drops the settings that only the old one has.</summary>
    public static void ChooseAlgorithm(this ExperimentDraft draft, int index, string name)
    {
        var old = draft.Document.Policies()[index];
        var changed = old.With("algorithm", new ScalarNode(name));
        var ready = draft.ReadyFormulaOf(changed);
        var policy = ready.Entries.Aggregate(changed.Without([.. KeysOf(old).Except(KeysOf(changed))]), (filled, entry) => filled.With(entry.Key, entry.Value));
        draft.Edit(document => document.EditPolicies(policies => policies[index] = WithFreeName(policy, document.Policies().Where((_, other) => other != index))));

        IEnumerable<string> KeysOf(MapNode of) => draft.AlgorithmOf(of) is { } algorithm ? SettingField.Of(algorithm.SettingsType).Select(field => field.Key) : [];
    }

    /// <summary>The rules, parameters and objective that a ready rule comes with; empty for any other algorithm.</summary>
    public static MapNode ReadyFormulaOf(this ExperimentDraft draft, MapNode policy) =>
        draft.AlgorithmOf(policy) is { } algorithm && SettingsWriter.Write(SettingField.Defaults(algorithm.SettingsType)) is var usual
        && usual["rules"] is MapNode { Entries.Count: > 0 }
            ? usual
            : MapNode.Empty;

    /// <summary>Writes out what a ready rule leaves unsaid, so that it can be read and changed. Its meaning stays.</summary>
    public static void OpenFormula(this ExperimentDraft draft, int index) => draft.Edit(document => document.EditPolicies(policies =>
    {
        var policy = document.Policies()[index];
        var usual = draft.ReadyFormulaOf(policy);
        var parameters = (policy["parameters"] as MapNode ?? MapNode.Empty).Entries.UnionBy(((MapNode)usual["parameters"]!).Entries, entry => entry.Key);
        policies[index] = new MapNode([.. policy.Entries.UnionBy(usual.Entries, entry => entry.Key)]).With("parameters", new MapNode([.. parameters]));
    }));

    /// <summary>Changes the rivals' algorithm. They stay a name where that is enough, and keep the settings that the new algorithm has too.</summary>
    public static void ChooseRivals(this ExperimentDraft draft, string path, string name)
    {
        var old = draft.Document.Get(path) as MapNode;
        Node? rivals = draft.Market?.AlgorithmIn(new ScalarNode(name)) switch
        {
            null => null,
            var chosen when old is null && chosen.RequiredSetting() is null => new ScalarNode(chosen.Name),
            var chosen => new MapNode([.. PolicyOf(chosen).Entries, .. Kept(chosen)]),
        };
        draft.Edit(document => document.Set(path, rivals));

        IEnumerable<MapEntry> Kept(Algorithm chosen) =>
            old?.Entries.IntersectBy(SettingField.Of(chosen.SettingsType).Select(field => field.Key), entry => entry.Key) ?? [];
    }

    public static MapNode PolicyOf(Algorithm algorithm) => MapNode.Empty.With(SettingsReader.AlgorithmKey, new ScalarNode(algorithm.Name));

    public static string ScenarioYaml(this ExperimentDraft draft) =>
        YamlText.Write(MapNode.Empty.With("trips", draft.Document["trips"]).With(DataFit.Key, draft.Document[DataFit.Key])
            .With("scenario", draft.Document["scenario"] ?? MapNode.Empty));

    public static void UseScenario(this ExperimentDraft draft, string yaml)
    {
        var saved = YamlText.Parse(yaml, "saved scenario");
        draft.Edit(document => document.With("trips", saved["trips"]).With(DataFit.Key, saved[DataFit.Key])
            .With("scenario", saved["scenario"] is MapNode { Entries.Count: > 0 } scenario ? scenario : null));
    }

    public static string PolicyYaml(this ExperimentDraft draft, int index) => YamlText.Write(draft.Document.Policies()[index].Without("name"));

    public static void UsePolicy(this ExperimentDraft draft, string name, string yaml) =>
        draft.Append(Named(YamlText.Parse(yaml, "saved policy"), name));

    public static void Append(this ExperimentDraft draft, MapNode policy) =>
        draft.Edit(document => document.EditPolicies(policies => policies.Add(WithFreeName(policy, document.Policies()))));

    private static MapNode WithFreeName(MapNode policy, IEnumerable<MapNode> others)
    {
        var taken = others.Select(NameOf).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return taken.Contains(NameOf(policy))
            ? Named(policy, Enumerable.Range(2, taken.Count).Select(number => $"{NameOf(policy)} {number}").First(name => !taken.Contains(name)))
            : policy;
    }

    public static MapNode Named(MapNode policy, string name) => new([new("name", new ScalarNode(name, IsText: true)), .. policy.Without("name").Entries]);
}
