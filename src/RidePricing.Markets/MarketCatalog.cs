using RidePricing.Core.Contracts;
using RidePricing.Markets.Controllers;

namespace RidePricing.Markets;

/// <summary>The markets that experiment files can name.</summary>
internal sealed record MarketCatalog(IReadOnlyList<Market> Markets)
{
    public static MarketCatalog BuiltIn { get; } = new(
    [
        Competition.CompetitionMarket.Definition.WithControllers(),
        Subsidy.SubsidyMarket.Definition.WithControllers(),
        Surge.SurgeMarket.Definition.WithControllers(),
        MixedFleet.MixedFleetMarket.Definition.WithControllers(),
        Pooling.PoolingMarket.Definition.WithControllers(),
        City.CityMarket.Definition.WithControllers(),
    ]);

    public Market? Find(string? name) => Markets.FirstOrDefault(market => market.Name == name);
}
