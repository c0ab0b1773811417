using RidePricing.Core.Settings;

namespace RidePricing.Experiments.Files;

/// <summary>Moves an experiment's document to a data set.</summary>
internal static class OnTrips
{
    /// <summary>A document that gets its first data set is fitted to it. One that had a data set keeps its choice.</summary>
    /// <param name="document">The experiment.</param>
    /// <param name="name">The data set; null for synthetic demand.</param>
    public static MapNode Choose(MapNode document, string? name) => name is null
        ? document.Without("trips", DataFit.Key)
        : document.With("trips", new ScalarNode(name, IsText: true))
            .With(DataFit.Key, document[DataFit.Key] ?? (document["trips"] is null ? new ScalarNode("true") : null));

    /// <summary>
    /// A ready study on a data set. Its own numbers were chosen beside the defaults, such as 600 vehicles for the default requests,
    /// so those defaults are written out, and the fit leaves them alone.
    /// </summary>
    public static MapNode Study(Experiment study, string name)
    {
        var (fitting, scenario) = (study.Market.Fitting, study.Document["scenario"] as MapNode ?? MapNode.Empty);
        var defaults = SettingsWriter.Write(SettingField.Defaults(study.Market.ScenarioType));
        var varied = study.Cells.SelectMany(cell => cell.Swept.Concat(cell.Trials[0].Stressed)).Select(entry => entry.Key).ToHashSet();
        var own = ((ListNode)study.Document["policies"]!).Items.Select(policy => (policy as MapNode)?["scenario"]).OfType<MapNode>().ToList();
        bool IsGiven(string path) => scenario.AtPath(path) is not null || varied.Contains(Axis.ScenarioPrefix + path);
        var kept = (fitting?.Proportions ?? []).Where(group => group.Any(path => IsGiven(path) || own.Exists(policy => policy.AtPath(path) is not null)))
            .SelectMany(group => group.Intersect(fitting!.Settings)).Where(path => !IsGiven(path));
        var written = kept.Aggregate(scenario, (changed, path) => changed.WithPath(path, defaults.AtPath(path)));
        return Choose(written.Entries.Count == 0 ? study.Document : study.Document.With("scenario", written), name);
    }
}
