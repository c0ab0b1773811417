using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Markets.Controllers;

namespace RidePricing.App.Portal.Editor;

/// <summary>The rows of a sweep or of a stress test: which settings vary, and which others could.</summary>
/// <param name="section">The key in the experiment: <c>sweep</c> or <c>stress</c>.</param>
internal sealed class Variations(ExperimentDraft draft, string section)
{
    public IReadOnlyList<FormField> Rows =>
    [
        .. from entry in (draft.Document[section] as MapNode ?? MapNode.Empty).Entries
           let setting = Settings.FirstOrDefault(known => known.Path == entry.Key)
           let choices = setting?.Choices.Count > 0 ? $" Choose from: {string.Join(", ", setting.Choices)}." : ""
           select new FormField($"{section}.{entry.Key}", entry.Key, SettingKind.List, setting?.Help + choices)
           {
               Unit = setting?.Unit ?? "",
               Placeholder = "Values, separated by commas",
           },
    ];

    public IEnumerable<string> Unused => Settings.Select(setting => setting.Path).Except(Rows.Select(row => row.Label));

    // A stress test trains nothing anew, so only the scenario can vary in it.
    private IEnumerable<FormField> Settings => draft.Market is not { } market ? [] : FormField.Of(market.ScenarioType, "scenario")
        .SelectMany(setting => setting.Leaves)
        .Concat(section == "sweep" ? draft.Document.Policies().SelectMany(policy => InPolicy(market, policy, "policy", isRival: false)) : []);

    /// <summary>Starts a row with every choice of the setting, or else with its present value.</summary>
    public void Add(string path)
    {
        if (Settings.FirstOrDefault(setting => setting.Path == path) is { } setting)
        {
            var inPolicy = path.StartsWith("policy.", StringComparison.Ordinal)
                ? draft.Document.Policies().Select(policy => policy.AtPath(path["policy.".Length..])).FirstOrDefault(value => value is not null)
                : null;
            Node?[] values = setting.Choices.Count > 0 ? [.. setting.Choices.Select(choice => new ScalarNode(choice))] : [inPolicy ?? draft.Document.Get(path) ?? setting.Default];
            draft.Edit(document => document.Set($"{section}.{path}", new ListNode([.. values.OfType<Node>()])));
        }
    }

    /// <summary>A row that is emptied stays, so that it does not vanish under the cursor.</summary>
    public void Type(FormField row, string text) => draft.Type(row, text, whenBlank: new ListNode([]));

    public void Remove(FormField row) => draft.Edit(document => document.Set(row.Path, null));

    /// <summary>A map varies entry by entry. Rivals vary by name, and in each of their own settings.</summary>
    private static IEnumerable<FormField> InPolicy(Market market, Node? policy, string path, bool isRival)
    {
        if (market.AlgorithmIn(policy) is not { } algorithm)
        {
            return [];
        }

        Node? Written(FormField setting) => (policy as MapNode)?[setting.Setting!.Key];
        return FormField.Of(market, algorithm.SettingsType, path, isRival).SelectMany(setting => setting.Kind switch
        {
            SettingKind.Map => ((Written(setting) as MapNode)?.Entries ?? [])
                .Select(entry => setting with { Path = $"{setting.Path}.{entry.Key}", Default = null }),
            SettingKind.Policy => InPolicy(market, Written(setting), setting.Path, isRival: true)
                .Prepend(setting with { Choices = [.. market.OwnAlgorithms().Where(known => known.RequiredSetting() is null).Select(known => known.Name)] }),
            _ => setting.Leaves,
        });
    }
}
