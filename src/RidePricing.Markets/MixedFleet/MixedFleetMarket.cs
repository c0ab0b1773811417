using RidePricing.Core;
using RidePricing.Core.Contracts;
using static RidePricing.Markets.MixedFleet.FleetMetrics;

namespace RidePricing.Markets.MixedFleet;

/// <summary>Robotaxis beside human drivers, who are steered by commission.</summary>
internal static class MixedFleetMarket
{
    public static Market Definition { get; } = new()
    {
        Name = "mixed-fleet",
        Title = "Mixed human and autonomous fleets",
        Paper = "Xie, Liu and Chen (2023), \"Two-Sided Deep Reinforcement Learning for Dynamic Mobility-on-Demand Management with Mixed Autonomy\"",
        ScenarioType = typeof(MixedFleetScenario),
        UsesTripFares = _ => true,
        Algorithms =
        [
            Learner("macf-1", "Two-sided A2C; one operator network has a relocation head and a commission head", CommissionControl.SecondHead),
            Learner("macf-2", "Two-sided A2C with separate operator networks for relocation and commission", CommissionControl.SecondNetwork),
            Learner("ma", "Two-sided A2C without the dynamic commission", CommissionControl.None),
            new Algorithm<MixedFleetScenario, FlowSettings>(
                "flow", "AVs follow a min-cost flow towards forecast demand, and drivers go where expected income is best", (scenario, settings, run) => new FlowAgent(scenario, settings, run)),
            Baseline("logit", "Drivers follow a logit on match chance and cost, and AVs spread in proportion to requests per vehicle", (scenario, run) => new LogitAgent(scenario, run)),
            Baseline("stay", "Nobody relocates", (scenario, run) => new FleetAgent(scenario, run)),
            Bound.FleetRelaxation.Algorithm,
        ],
        Metrics = Scalars,
        LearningCurves = [Gmv.Name, FulfilmentRate.Name, DriverEarnings.Name, OperatorProfit.Name],
        Series = [FulfilmentRate, Gmv, IdleVehicles],
        SeriesAxis = "Minute",
        MapLayers = [SupplyGap, Demand, CommissionRate],
        Views = [new BarsView("Where the GMV goes", [DriverEarnings.Name, AutonomousProfit.Name, Commissions.Name, TripCost.Name, RelocationCost.Name], IsStacked: true)],
        Control = FleetControl.Problem,
        Cost = FleetCost.Of,
        Grounds = FleetData.Grounds,
        Fitting = FleetData.Fitting,
        CheckTrips = (scenario, trips) => FleetData.Check((MixedFleetScenario)scenario, trips),
    };

    private static Algorithm Baseline(string name, string summary, Func<MixedFleetScenario, RunContext, Agent> create) =>
        new Algorithm<MixedFleetScenario, NoSettings>(name, summary, (scenario, _, run) => create(scenario, run));

    private static Algorithm Learner(string name, string summary, CommissionControl control) =>
        new Algorithm<MixedFleetScenario, TwoSidedSettings>(name, summary, (scenario, settings, run) =>
            settings.IsPublished ? new PublishedAgent(scenario, settings, control, run) : new TwoSidedAgent(scenario, settings, control, run))
        {
            Shape = (scenario, settings) => (settings.IsPublished ? "the published networks for " : "") +
                $"{scenario.Cells} cells of {scenario.CellEdgeKm} km, {scenario.Steps} steps from {scenario.Window} and {Wording.Count(scenario.DriverTypes, "type")} of driver",
        };
}
