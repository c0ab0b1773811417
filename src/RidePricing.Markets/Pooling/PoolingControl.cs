using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Markets.Pooling;

/// <summary>What a controller sees, sets and earns. <see cref="PoolingArena"/> fills its tables in this order.</summary>
internal static class PoolingControl
{
    public static ControlProblem Problem { get; } = new()
    {
        Unit = "the offered request",
        Signals =
        [
            new("wait", "minutes", "The estimated wait now"),
            new("target", "minutes", "The target wait now"),
            new("waitIfAccepted", "minutes", "The mean estimated wait until the next request, if this rider joins"),
            new("waitIfRefused", "minutes", "The same, if this rider does not"),
            new("minute", "minutes", "The time since the start"),
            new("least", Metric.Share, "The lowest acceptance that may be aimed for with this offer: 0.2 or 0.5"),
            new("most", Metric.Share, "The highest: 0.6 or 0.9"),
        ],
        Controls = [new("acceptance", Metric.Share, "The chance of a yes that the tariff aims for. It is then held between least and most", "0 to 1", "0.55")],
        RewardParts =
        [
            new("deviation", "minutes", "The mean gap between the estimated wait and its target, until the next request"),
            new("expectedDeviation", "minutes", "That gap averaged over both answers, which takes out the luck of this one"),
            new("served", "riders", "1 if the rider joins"),
            new("revenue", Metric.Money, "The tariff, if so"),
        ],
        DefaultReward = "-expectedDeviation",
        Learning = new(Episodes: 3000, Discount: 0.8, RolloutSize: 256),
        DefaultObjective = "-waitDeviation",
        Baseline = "{ algorithm: lookahead, steps: 1 }",
        Examples =
        [
            new("Want the rider if that brings the wait nearer its target", """
                name: Nearer the target
                algorithm: formula
                rules: { acceptance: "if(abs(waitIfAccepted - target) < abs(waitIfRefused - target), most, least)" }
                """),
            new("A smooth rule, fitted to the deviation", """
                name: Fitted acceptance
                algorithm: formula
                rules: { acceptance: "1 / (1 + exp(sharpness * ((waitIfAccepted + waitIfRefused) / 2 - target - margin)))" }
                parameters: { sharpness: { min: 0, max: 10 }, margin: { min: -2, max: 2 } }
                objective: -waitDeviation
                """),
        ],
        Open = (scenario, _, run) => new PoolingArena((PoolingScenario)scenario, run),
    };
}
