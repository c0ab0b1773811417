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
        CheckTrips = (_, trips) => RequestSource.Check(trips),
    };

    private static Algorithm Define<TSettings>(PricingAlgorithm algorithm, string summary)
        where TSettings : PolicySettings =>
        new Algorithm<CompetitionScenario, TSettings>(Wording.Kebab(algorithm), summary, (scenario, settings, run) => new CompetitionAgent(algorithm, scenario, settings, run))
        {
            Rules = (_, settings) => settings is { Rivals: PricingAlgorithm.Fixed, RivalPrice: null } and not FixedSettings
                ? [new Problem("rivals", "is fixed, which needs a rivalPrice.")]
                : [],
        };
}
