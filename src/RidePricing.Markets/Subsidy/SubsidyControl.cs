using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Markets.Subsidy;

/// <summary>What a controller sees, sets and earns. <see cref="SubsidyArena"/> fills its tables in this order.</summary>
internal static class SubsidyControl
{
    public static ControlProblem Problem { get; } = new()
    {
        Unit = "a zone, for each period; drivers then settle against the whole plan",
        Signals =
        [
            new("zone", "", "The zone's place in the town's list, from 1"),
            new("period", "", "The period whose rides are paid, from 1"),
            new("idle", "drivers", "Its idle drivers then, on the usual day with no subsidy"),
            new("passengers", "rides", "Its passengers then, on that day"),
            new("unserved", "rides", "Those of them who get no ride"),
        ],
        Controls =
        [
            new("subsidy", "per ride", "What a ride from the zone earns its driver, as the scenario's scheme and budget pay it",
                "0 to subsidyRate; when that is 0, to twice farePerPeriod", "0"),
        ],
        RewardParts =
        [
            new("served", "rides", "The rides given out from the zone in the period"),
            new("commission", Metric.Money, "The platform's share of their fares"),
            new("serviceValue", Metric.Money, "What they add to μ times the service rate"),
            new("subsidies", Metric.Money, "What is paid for them"),
            new("gain", Metric.Money, "commission + serviceValue − subsidies, less the same on the usual day with no subsidy"),
            new("meanGain", Metric.Money, "The mean gain of all zones and periods, which counts the drivers that a subsidy takes from elsewhere"),
        ],
        DefaultReward = "meanGain",
        Learning = new(Discount: 0.9, RolloutSize: 256, Exploration: 1.5),
        DefaultObjective = "objective",
        Baseline = "{ algorithm: equilibrium }",
        Examples =
        [
            new("Pay where passengers go unserved", """
                name: Pay for shortage
                algorithm: formula
                rules: { subsidy: "if(unserved > 0.3 * passengers, 4, 0)" }
                """),
            new("Follow the shortage, fitted to the platform's objective", """
                name: Fitted subsidy
                algorithm: formula
                rules: { subsidy: "k * max(0, unserved / (passengers + 1) - threshold)" }
                parameters: { k: { min: 0, max: 20 }, threshold: { min: 0, max: 1 } }
                objective: objective
                """),
            new("One zone, for a while", """
                name: Rush-hour bonus
                algorithm: formula
                rules: { subsidy: "if(zone == 4 and period >= 8 and period <= 13, amount, 0)" }
                parameters: { amount: 4 }
                """),
        ],
        Open = (scenario, _, run) => new SubsidyArena((SubsidyScenario)scenario, run),
    };
}
