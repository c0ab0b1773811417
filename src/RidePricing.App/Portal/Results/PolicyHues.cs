using RidePricing.App.Portal.Charts;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>Gives a policy the hue of its algorithm's place in the market, which is the same in every experiment and comparison.</summary>
internal static class PolicyHues
{
    /// <summary>By policy name. A policy whose hue is taken, as when two share an algorithm, gets the first that is free.</summary>
    public static IReadOnlyDictionary<string, int> Of(IEnumerable<CellResults> cells, Market? market)
    {
        var algorithms = market?.Algorithms.Select(algorithm => algorithm.Name).ToList() ?? [];
        var policies = cells.DistinctBy(cell => cell.Policy).Select(cell => (cell.Policy, Hue: Math.Max(0, algorithms.IndexOf(cell.Algorithm)) % TraceStyle.HueCount)).ToList();
        var hues = policies.DistinctBy(policy => policy.Hue).ToDictionary();
        foreach (var (policy, _) in policies)
        {
            hues.TryAdd(policy, Enumerable.Range(0, policies.Count + 1).Except(hues.Values).First());
        }

        return hues;
    }

    /// <summary>
    /// A style for each series, given its policy. A policy's first series has its hue, and each further one a dash and, while the palette
    /// lasts for all, a hue of its own.
    /// </summary>
    public static IReadOnlyList<TraceStyle> Spread(IReadOnlyList<string> policies, IReadOnlyDictionary<string, int> hues)
    {
        var free = new Queue<int>(Enumerable.Range(0, TraceStyle.HueCount).Except(policies.Select(policy => hues[policy])));
        return
        [
            .. from series in policies.Index()
               let variant = policies.Take(series.Index).Count(policy => policy == series.Item)
               select new TraceStyle(variant == 0 || policies.Count > TraceStyle.HueCount ? hues[series.Item] : free.Dequeue(), variant),
        ];
    }
}
