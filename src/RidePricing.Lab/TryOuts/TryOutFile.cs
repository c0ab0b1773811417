using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Markets;

namespace RidePricing.Lab.TryOuts;

/// <summary>Cuts an experiment down to what one episode of one policy needs.</summary>
internal static class TryOutFile
{
    private const int MaxTimesDefault = 10;
    private const int AlwaysAllowedCount = 20_000;

    /// <summary>The document's market, trips and scenario, with this policy alone.</summary>
    /// <exception cref="InputException">They have a problem, or the scenario is too large to try.</exception>
    public static Experiment Read(MapNode document, MapNode policy, MarketCatalog catalog)
    {
        var stage = new MapNode([.. document.Entries.Where(entry => entry.Key is "version" or "market" or "trips" or DataFit.Key or "scenario")]);
        var experiment = ExperimentReader.Read(stage.With("policies", new ListNode([policy])), null, catalog);
        RefuseLargeCounts(experiment.Cells[0].Scenario);
        return experiment;
    }

    /// <summary>A policy as a market writes its baseline and examples: a map, or an algorithm's bare name.</summary>
    public static MapNode Policy(string yaml) => YamlText.ParseValue(yaml) as MapNode ?? MapNode.Empty.With("algorithm", new ScalarNode(yaml));

    /// <summary>The value at which a parameter is tried: its own, or the middle of its range. Null while it is neither.</summary>
    public static double? ValueOf(Node? parameter) => parameter switch
    {
        MapNode range when range["min"] is ScalarNode { Number: { } min } && range["max"] is ScalarNode { Number: { } max } => (min / 2) + (max / 2),
        _ => (parameter as ScalarNode)?.Number,
    };

    /// <summary>The policy with each range replaced by its middle, which is added to the notes.</summary>
    public static MapNode AtMiddle(MapNode policy, List<string> notes)
    {
        foreach (var parameter in (policy["parameters"] as MapNode ?? MapNode.Empty).Entries)
        {
            if (parameter.Value is MapNode && ValueOf(parameter.Value) is { } middle)
            {
                policy = policy.WithPath($"parameters.{parameter.Key}", new ScalarNode(middle.ToString("R")));
                notes.Add($"{parameter.Key} is tried at {middle:G4}, the middle of its range. A launch fits it.");
            }
        }

        return policy;
    }

    public static void RefuseLargeCounts(object scenario)
    {
        var defaults = SettingField.Defaults(scenario.GetType());
        foreach (var setting in SettingField.Of(scenario.GetType()))
        {
            var limit = Math.Max(AlwaysAllowedCount, MaxTimesDefault * CountOf(setting.Property.GetValue(defaults)));
            if (CountOf(setting.Property.GetValue(scenario)) is var count && count > limit)
            {
                var advice = "Lower it, or launch the experiment.";
                throw new InputException([new($"scenario.{setting.Key}", $"comes to {count:N0}, but a try takes at most {limit:N0}. {advice}")]);
            }
        }
    }

    private static long CountOf(object? value) => value switch
    {
        int count => count,
        IEnumerable<int> counts => counts.Sum(count => (long)count),
        _ => 0,
    };
}
