using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Reference;
using RidePricing.Experiments.Running;
using RidePricing.Markets;
using RidePricing.Markets.Surge;

namespace RidePricing.Tests.Markets;

/// <summary>Follows "Adding an algorithm" in docs/architecture.md.</summary>
public class ExtensionTests
{
    [Fact]
    public void An_added_algorithm_is_validated_swept_run_and_documented_like_any_other()
    {
        var scarcity = new Algorithm<SurgeScenario, ScarcitySettings>("scarcity", "Dear where vehicles are short", (scenario, settings, run) => new ScarcityPricer(scenario, settings, run));
        var catalog = new MarketCatalog([SurgeMarket.Definition with { Algorithms = [.. SurgeMarket.Definition.Algorithms, scarcity] }]);
        const string File = "{ market: surge, scenario: { vehicles: 100, requests: 3000 }, policies: [scarcity], sweep: { policy.markup: [0, 0.5] }, seeds: 1, evaluationEpisodes: 1 }";

        var cells = new Batch(ExperimentReader.Read(File, null, catalog)).Run(threads: 1).Cells;
        Assert.Equal([4, 5.5], cells.Select(cell => Math.Round(cell.Mean("priceWhenShort"), 9)));
        Assert.Contains("policy.markup is 2", Assert.Throws<RidePricing.Core.InputException>(() => ExperimentReader.Read(File.Replace("0.5", "2"), null, catalog)).Message);
        Assert.Contains("| `markup` | `0.5` | 0 to 1 |", ReferencePage.Write(catalog));
    }

    internal sealed record ScarcitySettings
    {
        [Setting("How far up the price range a region goes when it is short", 0, 1)]
        public double Markup { get; init; } = 0.5;
    }

    private sealed class ScarcityPricer(SurgeScenario scenario, ScarcitySettings settings, RunContext run) : Pricer(scenario, run)
    {
        public override void SetPrices(Board board)
        {
            for (var region = 0; region < board.Prices.Length; region++)
            {
                board.Prices[region] = City.PriceAt(board.Idle[region] < board.Requests[region] ? settings.Markup : 0);
            }
        }
    }
}
