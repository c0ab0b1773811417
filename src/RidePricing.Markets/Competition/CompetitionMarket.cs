using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Settings;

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
        Cost = CompetitionCost.Of,
        Grounds = CompetitionData.Grounds,
        Fitting = CompetitionData.Fitting,
        CheckTrips = (_, trips) => RequestSource.Check(trips),
    };

    /// <summary>Rivals that are only named.</summary>
    public static RivalPolicy Named(PricingAlgorithm algorithm) => new(Definition.Algorithms.First(known => known.Name == Wording.Kebab(algorithm)), null);

    /// <summary>Null for rivals that are none of the market's own algorithms.</summary>
    public static PricingAlgorithm? KindOf(RivalPolicy rivals) =>
        Enum.GetValues<PricingAlgorithm>().Cast<PricingAlgorithm?>().FirstOrDefault(kind => Wording.Kebab(kind!.Value) == rivals.Algorithm.Name);

    /// <summary>The sizes that the market's own learners fix. A controller, given as null, is tied to none of them.</summary>
    public static string? ShapeOf(CompetitionScenario scenario, PricingAlgorithm? algorithm, RivalPolicy? rivals, LearnerVariant variant)
    {
        static bool Learns(PricingAlgorithm? played) => played is PricingAlgorithm.Dqn or PricingAlgorithm.QLearning;
        var (own, others) = (Learns(algorithm) ? 1 : 0, Learns(rivals is null ? algorithm : KindOf(rivals)) ? scenario.Fleets.Count - 1 : 0);
        var rivalVariant = (rivals?.Settings as PolicySettings)?.Variant ?? variant;
        var (learners, published) = (own + others, (variant == LearnerVariant.Published ? own : 0) + (rivalVariant == LearnerVariant.Published ? others : 0));
        var (prices, providers) = (scenario.Prices, Wording.Count(learners, "learning provider") + (published > 0 ? $" ({published} as published)" : ""));
        var passenger = "a learning passenger" + ((scenario.PassengerVariant ?? variant) == LearnerVariant.Published ? " as published" : "");
        return (learners, scenario.Passenger) switch
        {
            (0, PassengerModel.BestResponse) => null,
            (0, _) => passenger,
            (_, PassengerModel.BestResponse) => $"{providers} and {prices.Count} prices from {prices.Min} in steps of {prices.Step}",
            _ => $"{providers}, {prices.Count} prices from {prices.Min} in steps of {prices.Step} and {passenger}",
        };
    }

    private static Algorithm Define<TSettings>(PricingAlgorithm algorithm, string summary)
        where TSettings : PolicySettings =>
        new Algorithm<CompetitionScenario, TSettings>(Wording.Kebab(algorithm), summary,
            (scenario, settings, run) => new CompetitionAgent(algorithm, scenario, settings, run))
        {
            Rules = (_, settings) => CheckRivals(settings),
            Shape = (scenario, settings) => ShapeOf(scenario, algorithm, settings.Rivals, settings.Variant),
        };

    private static IEnumerable<Problem> CheckRivals(PolicySettings settings) => settings switch
    {
        { Rivals.Settings: not null, RivalPrice: not null } => [new("rivalPrice", "is given, but the rivals are a whole policy. Write their price there.")],
        { Rivals: { Settings: null } named, RivalPrice: null } and not FixedSettings when KindOf(named) == PricingAlgorithm.Fixed =>
            [new("rivals", "is fixed, which needs a rivalPrice.")],
        _ => [],
    };
}
