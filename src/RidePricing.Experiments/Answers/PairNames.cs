using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Answers;

/// <summary>What a person would call two cells: each by what sets it apart, and both by what tells them from the other cells.</summary>
internal sealed record PairNames(string Cell, string Baseline, string Shared)
{
    public static PairNames Of(ExperimentResults results, int cell, int baseline)
    {
        var (own, other) = (results.Sources[cell], results.Sources[baseline]);
        var isOnePolicy = results.Cells.All(one => one.Policy == own.Cell.Policy);
        var shared = own.Results.Settings.Intersect(other.Results.Settings).ToList();
        var sharesPolicy = own.Cell.Policy == other.Cell.Policy;
        string Name(SourceCell source, IEnumerable<CellSetting> settings, bool namesPolicy, string separator)
        {
            var parts = settings.Select(setting => Spoken(source, setting));
            return string.Join(separator, namesPolicy ? parts.Prepend(source.Cell.Policy) : parts);
        }

        string Apart(SourceCell source) =>
            Name(source, source.Results.Settings.Except(shared), !sharesPolicy, " and ") is { Length: > 0 } name ? name : source.Cell.Policy;

        var namesPolicy = sharesPolicy && !isOnePolicy;
        var both = Name(own, shared, namesPolicy, ", ");
        return new(Apart(own), Apart(other), namesPolicy ? both : Wording.Capitalise(both));
    }

    private static string Spoken(SourceCell source, CellSetting setting)
    {
        var key = setting.Path.Split('.', 2)[1];
        var holder = setting.Path.StartsWith(Axis.ScenarioPrefix, StringComparison.Ordinal) ? source.Trial.Scenario : source.Cell.Settings;
        var type = key.Split('.').Aggregate(
            (Type?)holder.GetType(), (outer, part) => outer is null ? null : SettingField.Of(outer).FirstOrDefault(field => field.Key == part)?.Type);
        return (type is { IsEnum: true } ? SettingField.LabelOf(type, setting.Value) : null)
            ?? $"{Wording.WithinSentence(Wording.Label(key.Replace('.', ' ')))} {Wording.Shorten(setting.Value)}";
    }
}
