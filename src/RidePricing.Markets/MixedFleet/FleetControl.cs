using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Markets.MixedFleet;

/// <summary>What a controller sees, sets and earns. <see cref="FleetArena"/> fills its tables in this order.</summary>
internal static class FleetControl
{
    public static ControlProblem Problem { get; } = new()
    {
        Unit = "a cell, after each matching but the last; drivers act as under flow",
        Signals =
        [
            new("drivers", "vehicles", "The cell's drivers that the matching left idle"),
            new("autonomous", "vehicles", "Its AVs that the matching left idle"),
            new("requests", "requests", "Its requests in that matching"),
            new("usualRequests", "requests", "Its mean requests in the next step, by the training trips"),
            new("step", "", "The step, from 1"),
            new("unserved", "requests", "Its requests that the matching left"),
            new("arriving", "vehicles", "The vehicles whose trips end there at the next step"),
            new("hops", "cells", "How far it is to the nearest cell with unserved requests: 0 in such a cell, and at most 12"),
        ],
        Controls =
        [
            new("attraction", "", "Idle AVs split over their own cell and its neighbours by the softmax of this", "−5 to 5", "0, an even split"),
            new("commission", "", "c, the dynamic part of the cell's commission in the next step. Drivers weigh it when they move",
                "0 to 0.8", "0, the base commission"),
        ],
        RewardParts =
        [
            new("fares", Metric.Money, "The fares of the cell's orders in the next matching"),
            new("served", "orders", "Those orders"),
            new("profit", Metric.Money, "The operator's profit from them, less the cost of the AVs that moved to the cell"),
            new("unserved", "requests", "Its requests that this matching leaves"),
            new("unused", "vehicles", "Its vehicles that this matching leaves idle, which might have served elsewhere"),
            new("gain", "orders", "What the AVs that it drew are worth there, less their worth in the cells that they would else have chosen. " +
                "An AV is worth 1 in or beside a cell with requests that this matching leaves, and a fifth less with each further hop"),
        ],
        DefaultReward = "gain",
        Learning = new(Episodes: 40, Discount: 0),
        DefaultObjective = "gmv",
        Baseline = "{ algorithm: logit }",
        Examples =
        [
            new("Send AVs where requests are usual", """
                name: Towards demand
                algorithm: formula
                rules: { attraction: "log(usualRequests + 0.01)" }
                """),
            new("Send AVs where vehicles will be short, fitted to GMV", """
                name: Fitted shortage
                algorithm: formula
                rules: { attraction: "clamp(a * log(usualRequests + unserved + 0.1) - b * log(drivers + arriving + 1), -5, 5)" }
                parameters: { a: { min: 0, max: 3 }, b: { min: 0, max: 3 } }
                objective: gmv
                """),
            new("Also charge drivers who crowd a cell", """
                name: Crowding charge
                algorithm: formula
                rules: { attraction: "log(usualRequests + 0.01)", commission: "if(drivers + arriving > usualRequests, charge, 0)" }
                parameters: { charge: 0.3 }
                """),
        ],
        Open = (scenario, _, run) => new FleetArena((MixedFleetScenario)scenario, run),
    };
}
