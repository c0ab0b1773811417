using RidePricing.Core.Contracts;
using RidePricing.Markets;

namespace RidePricing.Experiments.Reference;

/// <summary>An algorithm that several markets have under one name and with the same settings, so that it is described once.</summary>
internal sealed record SharedAlgorithm(Algorithm Algorithm, IReadOnlyList<Market> Markets)
{
    public static IReadOnlyList<SharedAlgorithm> In(MarketCatalog catalog) =>
    [
        .. from market in catalog.Markets
           from algorithm in market.Algorithms
           where algorithm.SettingsType != typeof(NoSettings) && algorithm.Bounds is null
           group (market, algorithm) by (algorithm.Name, algorithm.SettingsType) into uses
           where uses.Count() > 1
           select new SharedAlgorithm(uses.First().algorithm, [.. uses.Select(use => use.market)]),
    ];

    public bool Is(Algorithm other) => other.Name == Algorithm.Name && other.SettingsType == Algorithm.SettingsType;
}
