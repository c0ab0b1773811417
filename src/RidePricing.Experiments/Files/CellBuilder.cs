using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Settings;

namespace RidePricing.Experiments.Files;

/// <summary>Resolves the scenario and the policy settings at every point of the sweep and the stress test.</summary>
internal sealed class CellBuilder(Market market, Node? scenarioNode, DataFit? fit, List<Problem> problems)
{
    private readonly Dictionary<string, object?> _scenarios = [];
    private readonly Dictionary<object, IReadOnlyList<FitStep>> _fitted = new(ReferenceEqualityComparer.Instance);

    /// <summary>Says why a policy, or its rivals, cannot run in a scenario.</summary>
    public static IEnumerable<Problem> Check(Algorithm algorithm, object scenario, object settings) =>
        algorithm.Check(scenario, settings).Union(CheckRivals(scenario, settings));

    public IReadOnlyList<Cell> Build(IReadOnlyList<PolicyEntry> policies, IReadOnlyList<Axis> sweep, IReadOnlyList<Axis> stress)
    {
        var cells = new List<Cell>();
        foreach (var policy in policies)
        {
            foreach (var swept in Axis.Combine(sweep.Select(axis => axis.For(policy))))
            {
                // One bad point is enough to report; the rest would mostly repeat it.
                if (BuildCell(policy, swept, stress) is not { } cell)
                {
                    break;
                }

                cells.Add(cell);
            }
        }

        if (policies.Count == 0)
        {
            ScenarioAt(null, [], []);
        }

        return cells;
    }

    private Cell? BuildCell(PolicyEntry policy, IReadOnlyList<MapEntry> swept, IReadOnlyList<Axis> stress)
    {
        var scenario = ScenarioAt(policy, swept, []);
        var node = swept.Where(change => change.Key.StartsWith(Axis.PolicyPrefix, StringComparison.Ordinal)).Aggregate(
            policy.Settings, (changed, change) => PolicyPaths.Set(policy.Algorithm, changed, change.Key[Axis.PolicyPrefix.Length..], change.Value));
        var found = new List<Problem>();
        var settings = new SettingsReader(found, $"\"{policy.Algorithm.Name}\"", market.Algorithms).Read(policy.Algorithm.SettingsType, node, policy.Path);
        problems.AddRange(found.Select(BlameSweep));
        if (scenario is null || settings is null || !Fits(scenario))
        {
            return null;
        }

        var trials = new List<Trial>();
        var shape = policy.Algorithm.ShapeOf(scenario, settings);
        foreach (var stressed in Axis.Combine(stress))
        {
            if (ScenarioAt(policy, swept, stressed) is not { } trial || !Fits(trial))
            {
                return null;
            }

            if (policy.Algorithm.ShapeOf(trial, settings) is var other && other != shape)
            {
                var fault = $"would give {Wording.Quote(policy.Name)}, trained for {shape ?? "nothing"}, a market with {other ?? "nothing to learn"}. Put it in the sweep, which trains anew.";
                problems.Add(new($"stress.{stressed[0].Key}", fault, stressed[0].Value.Line));
                return null;
            }

            trials.Add(new(trial, stressed) { Fitted = _fitted.GetValueOrDefault(trial, []) });
        }

        return new(policy.Name, policy.Algorithm, scenario, settings, swept, trials);

        bool Fits(object candidate)
        {
            var before = problems.Count;
            var faults = Check(policy.Algorithm, candidate, settings);
            problems.AddRange(faults.Select(problem => BlameSweep(SettingsReader.Locate(problem, node, policy.Path))));
            return problems.Count == before;
        }

        Problem BlameSweep(Problem problem) => Blame(problem, "sweep", swept, Axis.PolicyPrefix + problem.Path[policy.Path.Length..].TrimStart('.'));
    }

    /// <summary>A policy that is written in place is checked like any other.</summary>
    private static IEnumerable<Problem> CheckRivals(object scenario, object settings) => SettingField.Of(settings.GetType()).SelectMany(field =>
        field.Property.GetValue(settings) is RivalPolicy rivals
            ? (rivals.Settings is { } own ? rivals.Algorithm.Check(scenario, own) : []).Concat(rivals.Algorithm.CheckAsRival(rivals.Settings))
                .Select(problem => problem with { Path = $"{field.Key}.{problem.Path}".TrimEnd('.') })
            : []);

    private object? ScenarioAt(PolicyEntry? policy, IReadOnlyList<MapEntry> swept, IReadOnlyList<MapEntry> stressed)
    {
        var own = policy?.Scenario ?? [];
        MapEntry[] changes = [.. own, .. swept.Concat(stressed).Where(entry => entry.Key.StartsWith(Axis.ScenarioPrefix, StringComparison.Ordinal))];
        var key = new MapNode(changes).Display();
        if (!_scenarios.TryGetValue(key, out var scenario))
        {
            var node = scenarioNode is null or MapNode ? Apply((MapNode?)scenarioNode ?? MapNode.Empty, changes, Axis.ScenarioPrefix) : scenarioNode;
            var found = new List<Problem>();
            scenario = Read(node, found);
            scenario = _scenarios[key] = scenario is null || fit is null ? scenario : Fitted(key, (MapNode)node, found);
            problems.AddRange(found.Select(problem =>
                Blame(Blame(Blame(problem, policy?.Path ?? "", own, problem.Path), "sweep", swept, problem.Path), "stress", stressed, problem.Path)));
        }

        return scenario;
    }

    private object? Read(Node node, List<Problem> found) => new SettingsReader(found, $"\"{market.Name}\"").Read(market.ScenarioType, node, "scenario");

    private object? Fitted(string key, MapNode given, List<Problem> found)
    {
        try
        {
            var steps = fit!.StepsAt(key, market, (MapNode?)scenarioNode ?? MapNode.Empty, given);
            var scenario = Read(steps.Aggregate(given, (node, step) => step.ApplyTo(node)), found);
            if (scenario is not null)
            {
                _fitted[scenario] = steps;
            }

            return scenario;
        }
        catch (InputException pastLimit)
        {
            found.AddRange(pastLimit.Problems);
            return null;
        }
    }

    private static MapNode Apply(MapNode node, IEnumerable<MapEntry> changes, string prefix) => changes
        .Where(change => change.Key.StartsWith(prefix, StringComparison.Ordinal))
        .Aggregate(node, (changed, change) => changed.WithPath(change.Key[prefix.Length..], change.Value));

    /// <summary>A bad value that came from a sweep is reported there, not where it was put.</summary>
    private static Problem Blame(Problem problem, string section, IReadOnlyList<MapEntry> changes, string path) =>
        changes.FirstOrDefault(change => path.StartsWith(change.Key, StringComparison.Ordinal) && path[change.Key.Length..] is "" or ['.' or '[', ..]) is { } cause
            ? new($"{section}.{path}", problem.Message, cause.Value.Line)
            : problem;
}
