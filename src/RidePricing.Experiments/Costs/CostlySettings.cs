using System.Reflection;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;

namespace RidePricing.Experiments.Costs;

/// <summary>
/// Finds the settings that make a run large: those whose default would save the most. So no market has to list them.
/// Each is a path as in a sweep, such as <c>scenario.drivers</c> or <c>policy.hidden</c>, and the costliest comes first.
/// </summary>
internal static class CostlySettings
{
    private const int Most = 4;

    /// <summary>A setting is named when its default would leave no more than this share of the cost.</summary>
    private const double MostLeft = 0.75;

    private static readonly MethodInfo Copy = typeof(object).GetMethod(nameof(MemberwiseClone), BindingFlags.Instance | BindingFlags.NonPublic)!;

    /// <summary>Empty when no default would save much. Without the trips, it judges as for synthetic demand.</summary>
    public static IReadOnlyList<string> ForMemory(RunSpec spec, TripSet? trips = null) => Of(spec, trips, cost => cost.Megabytes);

    /// <inheritdoc cref="ForMemory"/>
    public static IReadOnlyList<string> ForTime(RunSpec spec, TripSet? trips = null) => Of(spec, trips, cost => cost.Seconds + cost.SharedSeconds);

    /// <summary>A sentence that names them, with a space before it; empty when there are none.</summary>
    public static string Blame(IReadOnlyList<string> paths) => paths switch
    {
        [] => "",
        [var only] => $" Most of that comes from {only}.",
        _ => $" Most of that comes from {string.Join(", ", paths.SkipLast(1))} and {paths[^1]}.",
    };

    private static IReadOnlyList<string> Of(RunSpec spec, TripSet? trips, Func<RunCost, double> measure)
    {
        bool CanRun(RunSpec run) => !run.Trials.Append(run.Scenario).Any(scenario => run.Market.CheckTrips(scenario, trips).Any());
        if (!CanRun(spec))
        {
            return [];
        }

        var whole = measure(RunCost.Of(spec, trips));
        return
        [
            .. WithOneDefault(spec).Where(other => CanRun(other.Spec))
                .Select(other => (other.Path, Left: measure(RunCost.Of(other.Spec, trips)) / whole))
                .Where(other => other.Left <= MostLeft).OrderBy(other => other.Left).Take(Most).Select(other => other.Path),
        ];
    }

    private static IEnumerable<(string Path, RunSpec Spec)> WithOneDefault(RunSpec spec)
    {
        foreach (var field in spec.Trials.Append(spec.Scenario).SelectMany(Changed).Distinct())
        {
            var own = Reset(spec.Scenario, field);
            object[] trials = [.. spec.Trials.Select(trial => ReferenceEquals(trial, spec.Scenario) ? own : Reset(trial, field))];
            yield return ($"scenario.{field.Key}", spec with { Scenario = own, Trials = trials });
        }

        foreach (var field in Changed(spec.Settings))
        {
            yield return ($"policy.{field.Key}", spec with { Settings = Reset(spec.Settings, field) });
        }

        yield return ("evaluationEpisodes", spec with { EvaluationEpisodes = Math.Min(spec.EvaluationEpisodes, new ExperimentHeader().EvaluationEpisodes) });
        yield return ("stress", spec with { Trials = [spec.Scenario] });
    }

    private static IEnumerable<SettingField> Changed(object record)
    {
        var defaults = SettingField.Defaults(record.GetType());
        return SettingField.Of(record.GetType()).Where(field => !Equals(field.Property.GetValue(record), field.Property.GetValue(defaults)));
    }

    private static object Reset(object record, SettingField field)
    {
        var copy = Copy.Invoke(record, null)!;
        field.Property.SetValue(copy, field.Property.GetValue(SettingField.Defaults(record.GetType())));
        return copy;
    }
}
