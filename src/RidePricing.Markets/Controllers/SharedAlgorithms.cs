using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Controllers;

/// <summary>The algorithms that are written once, for every market that declares a control problem.</summary>
internal static class SharedAlgorithms
{
    /// <summary>One line each.</summary>
    private static readonly Func<Market, Algorithm>[] All =
    [
        FormulaController.AlgorithmFor,
        PpoController.For,
        ExternalAlgorithm.For,
    ];

    public static Market WithControllers(this Market market) => market.Control is null ? market : market with
    {
        Algorithms = [.. market.Algorithms, .. All.Select(algorithm => algorithm(market))],
        Metrics = [.. market.Metrics, ControllerAgent.Clipped, ControllerAgent.NotFinite],
    };
}
