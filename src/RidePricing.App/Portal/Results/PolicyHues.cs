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
}
