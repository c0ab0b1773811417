using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Competition;

/// <summary>What the market reports.</summary>
internal static class CompetitionMetrics
{
    public static readonly Metric Price = new("price", "Price", "per km", "The winning price, over the served requests");
    public static readonly Metric ProviderUtility = new("providerUtility", "Provider utility", "", "The mean utility SU of a request's bidders", Better.Higher);
    public static readonly Metric Profit = new("profit", "Profit", Metric.Money, "What provider 0 earns: (price − cost) × distance over the requests that it wins", Better.Higher);
    public static readonly Metric Regret = new(
        "regret", "Regret", Metric.Share, "The utility that the algorithm's providers gave up against their exact best responses, as a share of what those would have gained", Better.Lower);

    public static readonly Metric PassengerUtility = new("passengerUtility", "Passenger utility", "", "The passenger's utility BU from the winning offer", Better.Higher);
    public static readonly Metric SocialWelfare = new("socialWelfare", "Social welfare", "", "The winner's profit plus the passenger's utility, per served request", Better.Higher);
    public static readonly Metric TransactionProfit = new("transactionProfit", "Profit per ride", Metric.Money, "The winner's profit, per served request", Better.Higher);
    public static readonly Metric MarketShare = new("marketShare", "Market share", Metric.Share, "Provider 0's share of the served requests");
    public static readonly Metric ServiceDemand = new("serviceDemand", "Service demand", "", "The passenger's demand x towards the winner");
    public static readonly Metric CostEfficiency = new("costEfficiency", "Cost efficiency", "", "The winner's quality per unit of price, weighted by its idle vehicles (ω)", Better.Higher);
    public static readonly Metric ServiceRate = new("serviceRate", "Service rate", Metric.Share, "The share of requests that are served", Better.Higher);
    public static readonly Metric OwnPassengerUtility = new(
        "ownPassengerUtility", "Passenger utility with provider 0", "", "The passenger's utility BU, over the requests that provider 0 wins", Better.Higher);

    public static readonly Metric OwnSocialWelfare = new(
        "ownSocialWelfare", "Social welfare with provider 0", "", "Profit plus the passenger's utility, over the requests that provider 0 wins", Better.Higher);

    public static readonly Metric PassengerRegret = new(
        "passengerRegret", "Passenger's regret", Metric.Share, "The share of their best utility that a learning passenger gave up, over all offers", Better.Lower);

    public static readonly Metric CumulativeProfit = new("cumulativeProfit", "Cumulative profit", Metric.Money, "What provider 0 has earned up to and including this request", Better.Higher);

    public static readonly Metric[] ProfitOf = PerProvider(i => new($"profit{i}", $"Profit of provider {i}", Metric.Money, $"What provider {i} earns"));
    public static readonly Metric[] IdleOf = PerProvider(i => new($"idle{i}", $"Idle vehicles of provider {i}", "vehicles", $"The idle vehicles that provider {i} has left"));

    private static readonly Metric[] OfTheMarket =
        [Price, ProviderUtility, Profit, Regret, PassengerUtility, SocialWelfare, TransactionProfit, MarketShare, ServiceDemand, CostEfficiency, ServiceRate];

    public static IReadOnlyList<Metric> Scalars { get; } = [.. OfTheMarket, .. ProfitOf, .. IdleOf, OwnPassengerUtility, OwnSocialWelfare, PassengerRegret];

    public static IReadOnlyList<Metric> Series { get; } = [Price, CumulativeProfit, .. Scalars.Skip(1)];

    private static Metric[] PerProvider(Func<int, Metric> describe) => [.. Enumerable.Range(0, CompetitionScenario.MaxProviders).Select(describe)];
}
