using RidePricing.Core.Contracts;
using RidePricing.Experiments.Files;
using RidePricing.Markets;

namespace RidePricing.Benchmarks;

/// <summary>Makes agents as an experiment file would.</summary>
internal static class Setup
{
    public static Agent Agent(string market, string scenario, string policy)
    {
        var cell = ExperimentReader.Read($"{{ market: {market}, scenario: {{ {scenario} }}, policies: [{policy}] }}", null, MarketCatalog.BuiltIn).Cells[0];
        return cell.Algorithm.Create(cell.Scenario, cell.Settings, new RunContext(1));
    }
}
