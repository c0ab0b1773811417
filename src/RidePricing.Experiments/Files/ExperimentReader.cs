using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Claims;
using RidePricing.Experiments.Sensitivity;
using RidePricing.Markets;

namespace RidePricing.Experiments.Files;

/// <summary>Checks an experiment file whole, every cell included, so that nothing bad is ever queued.</summary>
internal static class ExperimentReader
{
    public const int MaxRuns = 2000;
    private const int MaxPolicies = 100;
    private const int MaxProblems = 20;
    private static readonly string[] Sections = ["market", "scenario", "policies", "sweep", "stress", SensitivityPlan.Key, "claims", AsPublished.Key];

    public static Experiment Read(string text, string? source, MarketCatalog catalog, DataFit? fit = null) =>
        Read(YamlText.Parse(text, source), source, catalog, fit);

    /// <exception cref="InputException">With every problem found, each with its path and line.</exception>
    public static Experiment Read(MapNode document, string? source, MarketCatalog catalog, DataFit? fit = null)
    {
        var problems = new List<Problem>();
        var experiment = TryRead(document, catalog, fit, problems);
        return problems.Count == 0 ? experiment! : throw new InputException([.. problems.Distinct().Take(MaxProblems)], source);
    }

    /// <summary>The user never saw this text, so its line numbers would only mislead.</summary>
    public static Experiment ReadGenerated(string text, MarketCatalog catalog, DataFit? fit = null)
    {
        try
        {
            return Read(text, null, catalog, fit);
        }
        catch (InputException error)
        {
            throw new InputException([.. error.Problems.Select(problem => problem with { Line = null })]);
        }
    }

    private static Experiment? TryRead(MapNode document, MarketCatalog catalog, DataFit? fit, List<Problem> problems)
    {
        if (document["version"] is ScalarNode { Number: > ExperimentHeader.CurrentVersion } version)
        {
            problems.Add(new("version", $"is {version.Display()}, but this release reads up to {ExperimentHeader.CurrentVersion}. Upgrade RidePricing.", version.Line));
            return null;
        }

        var header = ReadHeader(document, problems);
        var market = Choose(document, "market", "", catalog.Markets, market => market.Name, problems);
        if (market is null)
        {
            return null;
        }

        var builder = new CellBuilder(market, document["scenario"], fit, problems);
        var policies = ReadPolicies(document, market, problems);
        var scenarioPaths = Axis.PathsIn(market.ScenarioType, Axis.ScenarioPrefix).ToList();
        var policyPaths = policies.SelectMany(policy => policy.Paths).Distinct().ToList();
        var sweep = Axis.ReadAll(document["sweep"], "sweep", [.. scenarioPaths, .. policyPaths], problems);
        var stress = Axis.ReadAll(document["stress"], "stress", scenarioPaths, problems);
        foreach (var path in stress.SelectMany(axis => axis.Paths).Intersect(sweep.SelectMany(axis => axis.Paths)))
        {
            problems.Add(new($"stress.{path}", "is in the sweep too; keep it in one of them.", document["stress"]!.Line));
        }

        RefuseOverlaps(document, policies, sweep, problems);
        RefuseOwnScenariosThatVary(policies, [.. sweep, .. stress], problems);
        string[] ranked = [.. policies.Where(policy => policy.Algorithm.Bounds is null).Select(policy => policy.Name)];
        var answerFaults = header?.Answer?.CheckIn(market, ranked, [.. scenarioPaths, .. policyPaths]) ?? [];
        problems.AddRange(answerFaults.Select(problem => SettingsReader.Locate(problem, document["answer"], "answer")));
        var claims = ClaimReader.ReadAll(document["claims"], market, policyPaths, problems);
        problems.AddRange(AsPublished.Check(document));
        var ranges = SensitivityReader.Read(document[SensitivityPlan.Key], market, problems);
        var seeds = header?.Seeds.Full?.Count ?? header?.Seeds.Plain ?? 1;
        if (!IsWithinLimits(document, policies, sweep, stress, seeds, problems))
        {
            return null;
        }

        var cells = builder.Build(policies, sweep, stress);
        var experiment = problems.Count > 0 ? null : new Experiment(document, header!, market, cells, claims) { Fit = fit };
        return experiment is null || ranges.Count == 0 ? experiment : experiment with { Sensitivity = new SensitivityPlanner(experiment, problems).Plan(ranges) };
    }

    /// <summary>A map or a rival that is swept whole would overwrite, unnoticed, what is swept within it.</summary>
    private static void RefuseOverlaps(MapNode document, List<PolicyEntry> policies, IReadOnlyList<Axis> sweep, List<Problem> problems)
    {
        var swept = sweep.SelectMany(axis => axis.Paths).ToList();
        var inRecords = policies.SelectMany(policy => Axis.PathsIn(policy.Algorithm.SettingsType, Axis.PolicyPrefix));
        foreach (var path in swept.Where(path => path.StartsWith(Axis.PolicyPrefix, StringComparison.Ordinal)).Except(inRecords))
        {
            if (swept.Find(other => path.StartsWith(other + ".", StringComparison.Ordinal)) is { } outer)
            {
                var line = ((MapNode)document["sweep"]!).Entries.First(entry => Axis.PathsOf(entry.Key).Contains(path)).Line;
                problems.Add(new($"sweep.{path}", $"lies within {outer}, which the sweep varies too; keep one of them.", line));
            }
        }
    }

    private static void RefuseOwnScenariosThatVary(List<PolicyEntry> policies, IReadOnlyList<Axis> axes, List<Problem> problems)
    {
        static bool Overlap(string one, string other) =>
            $"{one}.".StartsWith($"{other}.", StringComparison.Ordinal) || other.StartsWith($"{one}.", StringComparison.Ordinal);
        problems.AddRange(
            from policy in policies
            from own in policy.Scenario
            where axes.SelectMany(axis => axis.Paths).Any(path => Overlap(path, own.Key))
            select new Problem($"{policy.Path}.{own.Key}", "is varied by the sweep or the stress test too; keep it in one place.", own.Value.Line));
    }

    /// <summary>Each single setting of a group under its whole path, so that it leaves the group's other settings alone.</summary>
    private static IEnumerable<MapEntry> Flatten(string path, Node node) =>
        node is MapNode group ? group.Entries.SelectMany(entry => Flatten($"{path}.{entry.Key}", entry.Value)) : [new(path, node)];

    private static ExperimentHeader? ReadHeader(MapNode document, List<Problem> problems)
    {
        string[] known = [.. SettingField.Of(typeof(ExperimentHeader)).Select(field => field.Key), .. Sections];
        foreach (var entry in document.Entries.Where(entry => !known.Contains(entry.Key)).Take(MaxProblems))
        {
            problems.Add(new(Wording.Shorten(entry.Key), $"is not a key of an experiment. {Wording.Suggest(entry.Key, known)}", entry.Line));
        }

        var own = new MapNode([.. document.Entries.Where(entry => known.Contains(entry.Key))], document.Line).Without(Sections);
        return (ExperimentHeader?)new SettingsReader(problems, "an experiment").Read(typeof(ExperimentHeader), own, "");
    }

    private static List<PolicyEntry> ReadPolicies(MapNode document, Market market, List<Problem> problems)
    {
        if (document["policies"] is not ListNode { Items.Count: > 0 and <= MaxPolicies } list)
        {
            var example = $"{{ algorithm: {market.Algorithms[0].Name} }}";
            problems.Add(new("policies", $"must be a list of 1 to {MaxPolicies} policies, such as [{example}].", document["policies"]?.Line));
            return [];
        }

        var policies = new List<PolicyEntry>();
        foreach (var (index, item) in list.Items.Index())
        {
            var path = $"policies[{index}]";
            var map = item as MapNode ?? new MapNode([new("algorithm", item, item.Line)], item.Line);
            if (Choose(map, "algorithm", path + ".", market.Algorithms, algorithm => algorithm.Name, problems) is not { } algorithm)
            {
                continue;
            }

            var name = map.Text("name") ?? algorithm.Name;
            if (map["name"] is not (null or ScalarNode) || name.Length > 100 || string.IsNullOrWhiteSpace(name))
            {
                problems.Add(new(path + ".name", "must be text of 1 to 100 characters.", map.Line));
            }
            else if (policies.Any(policy => policy.Name == name))
            {
                problems.Add(new(path + ".name", $"is {Wording.Quote(name)}, as another policy's is. Give each a name of its own.", map.Line));
            }

            if (map["scenario"] is not (null or MapNode))
            {
                problems.Add(new(path + ".scenario", "must list the settings that this policy changes, as { key: value }.", map["scenario"]!.Line));
            }

            policies.Add(new(path, name, algorithm, map.Without("name", "algorithm", "scenario"), PolicyPaths.Of(market, algorithm, map))
            {
                Scenario = [.. Flatten("scenario", map["scenario"] as MapNode ?? MapNode.Empty)],
            });
        }

        return policies;
    }

    private static T? Choose<T>(MapNode map, string key, string prefix, IReadOnlyList<T> choices, Func<T, string> nameOf, List<Problem> problems)
        where T : class
    {
        var given = map[key]?.Display();
        var chosen = choices.FirstOrDefault(choice => nameOf(choice).Equals(given, StringComparison.OrdinalIgnoreCase));
        if (chosen is null)
        {
            var fault = given is null ? "is missing." : $"is {Wording.Quote(given)}, which is unknown.";
            problems.Add(new(prefix + key, $"{fault} {Wording.Suggest(given ?? "", choices.Select(nameOf))}", (map[key] ?? map).Line));
        }

        return chosen;
    }

    private static bool IsWithinLimits(MapNode document, List<PolicyEntry> policies, IReadOnlyList<Axis> sweep, IReadOnlyList<Axis> stress, int seeds, List<Problem> problems)
    {
        var swept = sweep.SelectMany(axis => axis.Paths).ToList();
        var cells = policies.GroupBy(policy => string.Join(',', swept.Where(policy.Paths.Contains)))
            .Sum(alike => alike.Count() * Axis.CountCombinations(sweep.Select(axis => axis.For(alike.First()))));
        var trials = Math.Max(cells, 1) * Axis.CountCombinations(stress);
        if (cells * seeds > MaxRuns)
        {
            var key = sweep.Count > 0 ? "sweep" : "seeds";
            problems.Add(new(key, $"makes {cells * seeds:N0} runs ({cells:N0} cells × {Wording.Count(seeds, "seed")}), past the limit of {MaxRuns:N0}. Split the experiment.", document[key]?.Line));
        }
        else if (trials > MaxRuns)
        {
            problems.Add(new("stress", $"makes {trials:N0} cells, past the limit of {MaxRuns:N0}. Split the experiment.", document["stress"]?.Line));
        }

        return cells * seeds <= MaxRuns && trials <= MaxRuns;
    }
}

/// <summary>A policy as the file gives it, before the sweep has set anything.</summary>
/// <remarks><paramref name="Paths"/> are its settings, as a sweep names them.</remarks>
internal sealed record PolicyEntry(string Path, string Name, Algorithm Algorithm, MapNode Settings, IReadOnlySet<string> Paths)
{
    /// <summary>What it changes in the experiment's scenario, under paths such as <c>scenario.scheme</c>.</summary>
    public IReadOnlyList<MapEntry> Scenario { get; init; } = [];
}
