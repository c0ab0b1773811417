using RidePricing.Core;
using RidePricing.Core.Contracts;
using static RidePricing.Markets.Pooling.PoolingBooks;

namespace RidePricing.Markets.Pooling;

/// <summary>Tariffs that hold a shared shuttle's waiting time on target.</summary>
internal static class PoolingMarket
{
    public static Market Definition { get; } = new()
    {
        Name = "pooling",
        Title = "Pooled-ride tariffs",
        Paper = "Guan, Annaswamy and Tseng (2020), \"Towards Dynamic Pricing for Shared Mobility on Demand using Markov Decision Processes and Dynamic Programming\"",
        ScenarioType = typeof(PoolingScenario),
        Algorithms =
        [
            new Algorithm<PoolingScenario, LookaheadSettings>(
                "lookahead", "H-DP: backward induction over the next few requests, known or sampled", (scenario, settings, run) => new LookaheadAgent(scenario, settings, run)),
            new Algorithm<PoolingScenario, NoSettings>(
                "exact-dp", "Backward induction over the whole tree of answers", (scenario, _, run) => new LookaheadAgent(scenario, new() { Steps = scenario.Requests }, run))
            {
                Rules = (scenario, _) => scenario.IsExact ? [] : [new Problem("algorithm", $"is \"exact-dp\", which {WhyNotExact(scenario)}. Use \"lookahead\".")],
            },
            new Algorithm<PoolingScenario, ValueNetworkSettings>(
                "value-network", "One request ahead, then a learned value of the fleet's state", (scenario, settings, run) => new ValueNetworkAgent(scenario, settings, run)),
            new Algorithm<PoolingScenario, FixedSettings>(
                "fixed", "One tariff for everyone: given, or the best on training draws", (scenario, settings, run) => new FixedTariffAgent(scenario, settings, run)),
            new Algorithm<PoolingScenario, NoSettings>("accept-all", "Everyone rides, at the lowest tariff", (scenario, _, run) => new TariffAgent(scenario, run)),
        ],
        Metrics = Metrics,
        LearningCurves = [WaitDeviation.Name, AcceptanceRate.Name],
        Series = [EstimatedWait, AcceptanceRate, MeanTariff, TargetWait],
        SeriesAxis = "Minute",
        Views = [new SeriesView("The wait against its target", [EstimatedWait.Name, TargetWait.Name]), new TradeOffView("Revenue against ridership", Ridership.Name, Revenue.Name)],
        Control = PoolingControl.Problem,
        Cost = PoolingCost.Of,
        KmPerMapUnit = (float)RequestSource.KmPerMile,
        MapOriginKm = (scenario, trips) => RequestSource.CornerKm(trips, ((PoolingScenario)scenario).AreaMiles),
        Grounds = PoolingData.Grounds,
        Fitting = PoolingData.Fitting,
        CheckTrips = (scenario, trips) => PoolingData.Check((PoolingScenario)scenario, trips),
    };

    private static string WhyNotExact(PoolingScenario scenario) => scenario.Information == Information.Online
        ? "must know the future requests, so it needs scenario.information: offline"
        : $"doubles its work with every request and can finish at most {PoolingScenario.MostExactRequests}, not {scenario.Requests:N0}";
}
