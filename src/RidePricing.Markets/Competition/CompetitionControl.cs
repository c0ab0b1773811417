using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.Competition;

/// <summary>What a controller sees, sets and earns. <see cref="ControlledPricer"/> fills its tables in this order.</summary>
internal static class CompetitionControl
{
    public static ControlProblem Problem { get; } = new()
    {
        Unit = "a provider, at each request",
        Signals =
        [
            new("quality", "", "q = ln(1 + maxPickupSeconds / its pickup time); ln 2 when it cannot bid"),
            new("cost", "per km", "The cost that it prices against: the scenario's, raised or lowered by the load"),
            new("load", Metric.Share, "How much of all the fleets is wanted: 0.33, 0.66 or 1"),
            new("idleShare", Metric.Share, "The share of its fleet that is idle"),
            new("competitiveness", Metric.Share, "Its share of the bidders' cost efficiency, were all to repeat their last prices"),
            new("distanceKm", "km", "The length of the trip"),
            new("canBid", "", "1 if it has a vehicle near enough; else 0, and its price does not count"),
            new("bidders", "providers", "How many can bid"),
        ],
        Controls = [new("price", "per km", "Its bid", "the scenario's prices, not only their steps", "the geometric mean of the lowest and the highest")],
        RewardParts =
        [
            new("utility", "", "The utility SU of its bid, win or lose"),
            new("utilityPerKm", "per km", "That utility over the trip's length, which adds noise and does not move the best price"),
            new("profit", Metric.Money, "(price − cost) × distance, if it wins"),
            new("served", "requests", "1 if it wins"),
        ],
        DefaultReward = "utilityPerKm",
        Learning = new(Episodes: 200, Discount: 0),
        DefaultObjective = "providerUtility",
        Baseline = "{ algorithm: nash }",
        Examples =
        [
            new("The best price when rivals do not matter", """
                name: Square root
                algorithm: formula
                rules: { price: "sqrt(3 * cost * quality)" }
                """),
            new("Fit the factor to provider utility", """
                name: Fitted root
                algorithm: formula
                rules: { price: "k * sqrt(cost * quality)" }
                parameters: { k: { min: 1, max: 3 } }
                objective: providerUtility
                """),
            new("A markup that grows as the fleet runs out, against equilibrium rivals", """
                name: Markup
                algorithm: formula
                rules: { price: "cost + markup * (2 - idleShare)" }
                parameters: { markup: 0.8 }
                rivals: nash
                """),
        ],
        HasRivals = true,
        ShapeOfOthers = (scenario, rivals) => CompetitionMarket.ShapeOf((CompetitionScenario)scenario, null, rivals, LearnerVariant.Improved),
        Open = (scenario, rivals, run) => new CompetitionArena((CompetitionScenario)scenario, rivals, run),
    };
}
