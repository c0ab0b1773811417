using RidePricing.Core.Control;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Comparisons;

/// <summary>A cell as its own experiment has it, with every setting spelled out.</summary>
internal sealed class SourceCell
{
    public const string MarketPath = "experiment.market", TripsPath = "experiment.trips", EpisodesPath = "experiment.evaluationEpisodes", AlgorithmPath = "policy.algorithm";
    public const string RoadsPath = "experiment.roads", RivalsPath = "policy.rivals";

    public SourceCell(string experimentId, ExperimentResults experiment, int index, Cell cell, Trial trial)
    {
        (Key, ExperimentId, Experiment, Results, Cell, Trial) = (ComparisonDefinition.KeyOf(experimentId, index), experimentId, experiment, experiment.Cells[index], cell, trial);
        Settings[MarketPath] = new ScalarNode(experiment.Market.Name, IsText: true);
        Settings[TripsPath] = new ScalarNode(experiment.DataHash is { } hash ? $"{experiment.Experiment.Header.Trips} ({string.Concat(hash.Take(8))})" : "synthetic", IsText: true);
        if (experiment.Market.UsesRoads)
        {
            var roadsText = experiment.Roads is { } roads ? $"{roads.Name} ({string.Concat(roads.Hash.Take(8))})" : "none";
            Settings[RoadsPath] = new ScalarNode(roadsText, IsText: true);
        }

        Settings[EpisodesPath] = SettingsWriter.WriteValue(experiment.Experiment.Header.EvaluationEpisodes);
        Flatten(Axis.ScenarioPrefix, SettingsWriter.Write(trial.Scenario));
        Settings[AlgorithmPath] = new ScalarNode(cell.Algorithm.Name, IsText: true);
        FlattenPolicy(Axis.PolicyPrefix, cell.Settings);
        foreach (var (path, value) in SettingsWriter.Write(cell.Scenario).Entries.Select(entry => (entry.Key, entry.Value)))
        {
            // A stressed policy was trained elsewhere, which tells it from one that was trained here.
            if (trial.Stressed.Any(stressed => stressed.Key.Split('.')[1] == path))
            {
                Settings[$"training.{path}InTraining"] = value;
            }
        }
    }

    public string Key { get; }

    public string ExperimentId { get; }

    public ExperimentResults Experiment { get; }

    public CellResults Results { get; }

    public Cell Cell { get; }

    public Trial Trial { get; }

    /// <summary>By dotted path, such as <c>scenario.prices.max</c>.</summary>
    public OrderedDictionary<string, Node> Settings { get; } = [];

    public string? Text(string path) => Settings.GetValueOrDefault(path)?.Display();

    /// <summary>Why the two cells did not face the same passengers; null if they did, on the seeds that they share.</summary>
    public string? OtherDemandThan(SourceCell other)
    {
        var (seeds, otherSeeds) = (Experiment.Seeds, other.Experiment.Seeds);
        var demandKeys = SettingField.Of(Experiment.Market.ScenarioType).Where(field => field.Rules.ChangesDemand).Select(field => field.Key).ToList();
        var setting = Settings.Keys.Union(other.Settings.Keys).FirstOrDefault(path =>
            path.StartsWith(Axis.ScenarioPrefix, StringComparison.Ordinal) && demandKeys.Contains(path.Split('.')[1]) && Text(path) != other.Text(path));
        return Text(MarketPath) != other.Text(MarketPath) ? "another market"
            : Experiment.DataHash != other.Experiment.DataHash ? "other trip data"
            : Experiment.Roads?.Hash != other.Experiment.Roads?.Hash ? "other roads"
            : setting is not null ? $"another {setting}"
            : Text(EpisodesPath) != other.Text(EpisodesPath) ? "another number of evaluation episodes"
            : seeds.Intersect(otherSeeds).Count() < Math.Min(seeds.Count, otherSeeds.Count) ? "other seeds"
            : null;
    }

    /// <summary>A parameter has one path whether it is a number or a range, and so has the rivals' algorithm whether it is named or written whole.</summary>
    private void FlattenPolicy(string prefix, object settings)
    {
        foreach (var field in SettingField.Of(settings.GetType()))
        {
            switch (field.Property.GetValue(settings))
            {
                case RivalPolicy { Settings: { } own } rivals:
                    Settings[prefix + field.Key] = SettingsWriter.WriteValue(rivals.Algorithm.Name);
                    FlattenPolicy($"{prefix}{field.Key}.", own);
                    break;
                case { } map when field.Kind == SettingKind.Map:
                    foreach (var entry in ((MapNode)SettingsWriter.WriteValue(map)).Entries)
                    {
                        Settings[$"{prefix}{field.Key}.{entry.Key}"] = entry.Value;
                    }

                    break;
                case { } value:
                    Flatten(prefix, MapNode.Empty.With(field.Key, SettingsWriter.WriteValue(value)));
                    break;
            }
        }
    }

    private void Flatten(string prefix, MapNode group)
    {
        foreach (var entry in group.Entries)
        {
            if (entry.Value is MapNode inner)
            {
                Flatten($"{prefix}{entry.Key}.", inner);
            }
            else
            {
                Settings[prefix + entry.Key] = entry.Value;
            }
        }
    }
}
