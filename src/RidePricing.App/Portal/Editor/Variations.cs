using RidePricing.Core.Settings;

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
        .Concat(draft.Document.Policies().Select(draft.AlgorithmOf).Distinct()
            .SelectMany(algorithm => algorithm is null || section != "sweep" ? [] : FormField.Of(algorithm.SettingsType, "policy")))
        .SelectMany(setting => setting.Leaves);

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
}
