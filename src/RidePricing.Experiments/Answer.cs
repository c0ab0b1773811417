using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;

namespace RidePricing.Experiments;

/// <summary>The key <c>answer</c> of an experiment file.</summary>
internal sealed record AnswerSettings
{
    [Setting("The metric that answers the question. Left out, that of the first claim, or else the market's first")]
    public string? Metric { get; init; }

    [Setting("The policy that the question is about. Left out, all but the baseline")]
    public string? Policy { get; init; }

    [Setting("The baseline policy. Left out, the first")]
    public string? Against { get; init; }

    [Setting("A swept setting, such as scenario.scheme. Each cell is then set against its own policy at that setting's first value")]
    public string? Along { get; init; }

    /// <summary>For edits from outside the file's text: taking a policy away, or renaming it, must not leave an answer that names it.</summary>
    public static MapNode DropIfOutdated(MapNode before, MapNode after)
    {
        static IEnumerable<string?> NamesIn(MapNode document) => ((document["policies"] as ListNode)?.Items ?? [])
            .Select(policy => policy is MapNode map ? map.Text("name") ?? map.Text("algorithm") : policy.Display());

        var gone = NamesIn(before).Except(NamesIn(after)).OfType<string>().ToList();
        return after["answer"] is MapNode answer && gone.Exists(name => name == answer.Text("policy") || name == answer.Text("against"))
            ? after.Without("answer")
            : after;
    }

    public IEnumerable<Problem> CheckIn(Market market, IReadOnlyList<string> policies, IReadOnlyList<string> paths)
    {
        IEnumerable<Problem> Unknown(string key, string? name, IReadOnlyList<string> known, string what) =>
            name is null || known.Contains(name) ? [] : [new(key, $"is {Wording.Quote(name)}, which is no {what}. {Wording.Suggest(name, known)}")];

        return
        [
            .. Unknown("metric", Metric, [.. market.Metrics.Select(metric => metric.Name)], $"metric of \"{market.Name}\""),
            .. Unknown("policy", Policy, policies, "policy of the experiment"),
            .. Unknown("against", Against, policies, "policy of the experiment"),
            .. Unknown("along", Along, paths, "setting that can be swept"),
            .. Along is not null && Against is not null ? [new("against", "cannot stand beside \"along\". Keep one of them.")] : Array.Empty<Problem>(),
            .. Along is null && policies.Count > 1 && Policy == (Against ?? policies[0])
                ? [new("policy", "is the baseline itself. Name another under \"against\".")]
                : Array.Empty<Problem>(),
        ];
    }
}

/// <summary>What answers an experiment's question: the change in one metric, in some cells against their baselines.</summary>
/// <param name="Metric">The metric.</param>
/// <param name="Baselines">For each cell of the experiment, the index of its baseline; null for a baseline itself.</param>
/// <param name="Pairs">The cells that the question is about, by index.</param>
internal sealed record Answer(Metric Metric, IReadOnlyList<int?> Baselines, IReadOnlyList<(int Cell, int Baseline)> Pairs)
{
    /// <summary>The index of the first cell that is no bound, or 0 if all are.</summary>
    public int First { get; private init; }

    /// <summary>A cell's baseline is the baseline policy at the same point of the sweep. With one policy, it is its first cell. A bound has none.</summary>
    /// <param name="settings">The file's key.</param>
    /// <param name="market">The experiment's.</param>
    /// <param name="cells">In the file's order.</param>
    /// <param name="claimed">The metric of the first claim, if any.</param>
    public static Answer Of(AnswerSettings settings, Market market, IReadOnlyList<Cell> cells, string? claimed)
    {
        var first = cells.Index().FirstOrDefault(cell => !cell.Item.IsBound).Index;
        var against = settings.Against ?? cells[first].Policy;
        var candidates = cells.Index().Where(cell => cell.Item.Policy == against).ToList();
        var isLone = candidates.Count == cells.Count(cell => !cell.IsBound);
        int? BaselineOf(Cell cell, int index) => cell.IsBound ? null
            : isLone ? (index == first ? null : first)
            : cell.Policy == against ? null
            : candidates.First(baseline => baseline.Item.Swept.All(entry => Agrees(cell, entry))).Index;

        int?[] baselines = settings.Along is { } path && cells.Any(cell => cell.Swept.Any(entry => entry.Key == path))
            ? FirstAlong(path, cells)
            : [.. cells.Select(BaselineOf)];
        return new(
            market.Metrics.FirstOrDefault(metric => metric.Name == (settings.Metric ?? claimed)) ?? market.Metrics[0],
            baselines,
            [
                .. from cell in cells.Index()
                   where baselines[cell.Index] is not null && (settings.Policy ?? cell.Item.Policy) == cell.Item.Policy
                   select (cell.Index, baselines[cell.Index]!.Value),
            ])
        {
            First = first,
        };
    }

    /// <summary>For each cell, the first that differs from it only in this setting and in those that move in step with it.</summary>
    private static int?[] FirstAlong(string path, IReadOnlyList<Cell> cells)
    {
        static string? ValueOf(Cell cell, string key) => cell.Swept.Where(entry => entry.Key == key).Select(entry => entry.Value.Display()).FirstOrDefault();

        var baselines = new int?[cells.Count];
        foreach (var policy in cells.Index().Where(cell => !cell.Item.IsBound).GroupBy(cell => cell.Item.Policy))
        {
            var others = policy.First().Item.Swept.Select(entry => entry.Key)
                .Where(key => policy.GroupBy(cell => ValueOf(cell.Item, path)).Any(same => same.DistinctBy(cell => ValueOf(cell.Item, key)).Skip(1).Any()))
                .ToList();
            foreach (var line in policy.GroupBy(cell => string.Join('\n', others.Select(key => ValueOf(cell.Item, key))), cell => cell.Index))
            {
                foreach (var index in line.Skip(1))
                {
                    baselines[index] = line.First();
                }
            }
        }

        return baselines;
    }

    private static bool Agrees(Cell cell, MapEntry setting) => cell.Swept.All(own => own.Key != setting.Key || own.Value.Display() == setting.Value.Display());
}
