using RidePricing.Core.Contracts;

namespace RidePricing.Markets;

/// <summary>The markets that experiment files can name.</summary>
internal sealed record MarketCatalog(IReadOnlyList<Market> Markets)
{
    public static MarketCatalog BuiltIn { get; } = new(
    [
        Competition.CompetitionMarket.Definition,
        Subsidy.SubsidyMarket.Definition,
        Surge.SurgeMarket.Definition,
        MixedFleet.MixedFleetMarket.Definition,
        Pooling.PoolingMarket.Definition,
        City.CityMarket.Definition,
    ]);

    public Market? Find(string? name) => Markets.FirstOrDefault(market => market.Name == name);
}
