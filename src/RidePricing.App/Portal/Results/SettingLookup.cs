using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>Finds the meaning and unit of a varied setting in its settings record.</summary>
internal static class SettingLookup
{
    /// <summary>For a part of a setting, such as the end of a range, the unit is that of the setting that holds it.</summary>
    public static (string Meaning, string Unit) Explain(ExperimentResults results, string path)
    {
        var cell = results.Cells.First(cell => cell.Settings.Any(setting => setting.Path == path));
        var record = path.StartsWith(Axis.ScenarioPrefix, StringComparison.Ordinal)
            ? results.Market.ScenarioType
            : results.Market.Algorithms.First(algorithm => algorithm.Name == cell.Algorithm).SettingsType;
        var (meaning, unit) = ("", "");
        foreach (var key in path.Split('.').Skip(1))
        {
            if (SettingField.Of(record).FirstOrDefault(field => field.Key == key) is not { } field)
            {
                break;
            }

            (record, meaning, unit) = (field.Type, field.Rules.Meaning, field.Rules.Unit.Length > 0 ? field.Rules.Unit : unit);
            if (field.Kind == SettingKind.Policy && results.Market.AlgorithmIn(cell.Resolved(Axis.PolicyPrefix + key)) is { } rivals)
            {
                record = rivals.SettingsType;
            }
        }

        return (meaning, unit);
    }
}
