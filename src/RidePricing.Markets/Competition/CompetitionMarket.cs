using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Competition;

/// <summary>Rival providers price each request, either independently (IPS) or competitively (CPS).</summary>
internal static class CompetitionMarket
{
    public static Market Definition { get; } = new()
    {
        Name = "competition",
        Title = "Competing providers",
        Paper = "Sun, Boateng, Liu, Ayepah-Mensah and Liu (2024), \"Dynamic Pricing for Vehicle Dispatching in Mobility-as-a-Service Market via Multi-Agent Deep Reinforcement Learning\"",
        ScenarioType = typeof(CompetitionScenario),
        Algorithms =
        [
            Define<DqnSettings>(PricingAlgorithm.Dqn, "MADQN: a deep Q-network for each provider, after a common pre-training"),
            Define<QLearningSettings>(PricingAlgorithm.QLearning, "A table of values for each provider, over the binned state"),
            Define<PolicySettings>(PricingAlgorithm.Nash, "The exact equilibrium price of each request"),
            Define<PolicySettings>(PricingAlgorithm.Premium, "10 % above the equilibrium price"),
            Define<PolicySettings>(PricingAlgorithm.Undercut, "10 % below the equilibrium price"),
            Define<PolicySettings>(PricingAlgorithm.Random, "Uniform between the undercut and the premium price"),
            Define<FixedSettings>(PricingAlgorithm.Fixed, "One price for every request"),
        ],
        Metrics = CompetitionMetrics.Scalars,
        LearningCurves = [CompetitionMetrics.ProviderUtility.Name, CompetitionMetrics.Price.Name, CompetitionMetrics.Regret.Name],
        Series = CompetitionMetrics.Series,
        SeriesAxis = "Request number",
        Control = CompetitionControl.Problem,
        CheckTrips = (_, trips) => RequestSource.Check(trips),
    };

    private static Algorithm Define<TSettings>(PricingAlgorithm algorithm, string summary)
        where TSettings : PolicySettings =>
        new Algorithm<CompetitionScenario, TSettings>(Wording.Kebab(algorithm), summary, (scenario, settings, run) => new CompetitionAgent(algorithm, scenario, settings, run))
        {
            Rules = (_, settings) => settings is { Rivals: PricingAlgorithm.Fixed, RivalPrice: null } and not FixedSettings
                ? [new Problem("rivals", "is fixed, which needs a rivalPrice.")]
                : [],
            Shape = (scenario, settings) => ShapeOf(scenario, algorithm, settings.Rivals ?? algorithm),
        };

    private static string? ShapeOf(CompetitionScenario scenario, PricingAlgorithm algorithm, PricingAlgorithm rivals)
    {
        static bool Learns(PricingAlgorithm played) => played is PricingAlgorithm.Dqn or PricingAlgorithm.QLearning;
        var learners = (Learns(algorithm) ? 1 : 0) + (Learns(rivals) ? scenario.Fleets.Count - 1 : 0);
        var (prices, providers) = (scenario.Prices, Wording.Count(learners, "learning provider"));
        return (learners, scenario.Passenger) switch
        {
            (0, PassengerModel.BestResponse) => null,
            (0, _) => "a learning passenger",
            (_, PassengerModel.BestResponse) => $"{providers} and {prices.Count} prices from {prices.Min} in steps of {prices.Step}",
            _ => $"{providers}, {prices.Count} prices from {prices.Min} in steps of {prices.Step} and a learning passenger",
        };
    }
}
