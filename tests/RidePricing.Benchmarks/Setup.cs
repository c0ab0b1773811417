using RidePricing.Core.Contracts;
using RidePricing.Experiments.Files;
using RidePricing.Markets;

namespace RidePricing.Benchmarks;

/// <summary>Finds the program, and makes agents as an experiment file would.</summary>
internal static class Setup
{
    private static readonly DirectoryInfo Output = new(AppContext.BaseDirectory);

    public static string Root => Output.Parent!.Parent!.Parent!.Parent!.Parent!.FullName;

    /// <summary>The program as it was built with this benchmark, for <c>dotnet</c> to run.</summary>
    public static string Program => Path.Combine(Root, "src", "RidePricing.App", "bin", Output.Parent!.Name, Output.Name, "ridepricing.dll");

    public static Agent Agent(string market, string scenario, string policy)
    {
        var cell = ExperimentReader.Read($"{{ market: {market}, scenario: {{ {scenario} }}, policies: [{policy}] }}", null, MarketCatalog.BuiltIn).Cells[0];
        return cell.Algorithm.Create(cell.Scenario, cell.Settings, new RunContext(1));
    }
}
