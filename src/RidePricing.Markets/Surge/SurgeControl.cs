using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Markets.Surge;

/// <summary>What a controller sees, sets and earns. <see cref="SurgeArena"/> fills its tables in this order.</summary>
internal static class SurgeControl
{
    public static ControlProblem Problem { get; } = new()
    {
        Unit = "a region, each step",
        Signals =
        [
            new("idle", "vehicles", "The region's idle vehicles"),
            new("requests", "requests", "Its new requests, which are about to be quoted the price"),
            new("nearIdle", "vehicles", "The idle vehicles of the up to eight regions around it"),
            new("nearRequests", "requests", "The new requests of those regions"),
            new("lastPrice", "per km", "Its price in the last step; at first, the middle of the range"),
            new("minute", "minutes", "The time since the window began"),
            new("waiting", "orders", "Its orders of earlier steps that still wait for a vehicle"),
            new("row", "", "Its row, from 1 in the south"),
            new("column", "", "Its column, from 1 in the west"),
        ],
        Controls = [new("price", "per km", "The region's price in this step. With scaleToFares it is scaled like the scenario's prices", "the scenario's prices", "the middle of the range")],
        RewardParts =
        [
            new("profit", Metric.Money, "Fares less costs of the rides that the region matches in this step"),
            new("served", "orders", "The orders that get a vehicle there"),
            new("declined", "requests", "The riders for whom its price is too high"),
            new("expired", "orders", "Its orders that give up waiting"),
            new("vehicleCredit", Metric.Money, "How its rides change what their vehicles can still earn, by where and when they end. Estimated in training"),
        ],
        DefaultReward = "profit + 0.75 * vehicleCredit",
        Learning = new(Episodes: 200),
        DefaultObjective = "profit",
        Baseline = "{ algorithm: fixed, price: 5.5 }",
        Examples =
        [
            new("Dear where vehicles are short", """
                name: Dear when short
                algorithm: formula
                rules: { price: "if(requests > idle, 6.5, 4.5)" }
                """),
            new("Follow the shortage, fitted to profit", """
                name: Fitted surge
                algorithm: formula
                rules: { price: "base + k * (requests - idle) / (requests + idle + 1)" }
                parameters: { base: { min: 4, max: 7 }, k: { min: 0, max: 3 } }
                objective: profit
                """),
            new("Move the price gently", """
                name: Gentle surge
                algorithm: formula
                rules: { price: "lastPrice + pace * (if(requests + waiting > idle, 7, 4) - lastPrice)" }
                parameters: { pace: 0.3 }
                """),
        ],
        Open = (scenario, _, run) => new SurgeArena((SurgeScenario)scenario, run),
    };
}
