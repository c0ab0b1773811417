using RidePricing.Core.Contracts;

namespace RidePricing.Markets.MixedFleet;

/// <summary>What the market reports.</summary>
internal static class FleetMetrics
{
    public static readonly Metric Gmv = new("gmv", "GMV", Metric.Money, "The fares of all served orders", Better.Higher);
    public static readonly Metric FulfilmentRate = new("fulfilmentRate", "Fulfilment", Metric.Share, "The share of requests that are served", Better.Higher);
    public static readonly Metric DriverEarnings = new("driverEarnings", "Drivers' earnings", Metric.Money, "All drivers' fares less trip costs, commissions and relocation costs", Better.Higher);
    public static readonly Metric OperatorProfit = new("operatorProfit", "Operator's profit", Metric.Money, "The AVs' fares less their trip and relocation costs, plus the commissions", Better.Higher);
    public static readonly Metric AutonomousProfit = new("autonomousProfit", "AVs' profit", Metric.Money, "The AVs' fares less their trip and relocation costs", Better.Higher);
    public static readonly Metric Commissions = new("commissions", "Commissions", Metric.Money, "What drivers pay the operator");
    public static readonly Metric TripCost = new("tripCost", "Trip costs", Metric.Money, "The running cost of all trips", Better.Lower);
    public static readonly Metric RelocationCost = new("relocationCost", "Relocation costs", Metric.Money, "The running cost of all relocations", Better.Lower);
    public static readonly Metric WaitMinutes = new("waitMinutes", "Wait", "minutes", "A served rider's time from the request to the pickup", Better.Lower);
    public static readonly Metric MatchWaitMinutes = new("matchWaitMinutes", "Wait for a match", "minutes",
        "A served rider's time from the request to the match, which is the paper's waiting time", Better.Lower);
    public static readonly Metric Imbalance = new("imbalance", "Imbalance", "vehicles",
        "The gap between requests and idle vehicles before a matching, of either sign, summed over the cells", Better.Lower);
    public static readonly Metric Utilisation = new("utilisation", "Utilisation", Metric.Share, "The share of the vehicles' steps spent carrying riders", Better.Higher);
    public static readonly Metric DriverUtilisation = Utilisation with { Name = "driverUtilisation", Label = "Drivers' utilisation" };
    public static readonly Metric AutonomousUtilisation = Utilisation with { Name = "autonomousUtilisation", Label = "AVs' utilisation" };
    public static readonly Metric DriverOrders = new("driverOrders", "Drivers' orders", "orders", "The orders that drivers serve", Better.Higher);
    public static readonly Metric AutonomousOrders = new("autonomousOrders", "AVs' orders", "orders", "The orders that AVs serve", Better.Higher);
    public static readonly Metric LostRequests = new("lostRequests", "Lost requests", "requests", "The requests that gave up, or still wait at the end", Better.Lower);
    public static readonly Metric DroppedTrips = new("droppedTrips", "Trips outside the cells", "trips", "The source trips of the window that are left out, as an end lies outside the cells");
    public static readonly Metric Demand = new("demand", "Demand", "requests", "The requests in the matching");
    public static readonly Metric SupplyGap = new("supplyGap", "Supply gap", "vehicles", "Idle vehicles less requests, before the matching");
    public static readonly Metric CommissionRate = new("commissionRate", "Commission rate", Metric.Share, "The share of the fare that a driver pays");
    public static readonly Metric IdleVehicles = new("idleVehicles", "Idle vehicles", "vehicles", "The vehicles that the matching leaves idle", Better.Lower);

    public static readonly Metric[] EarningsOfType =
    [
        .. Enumerable.Range(0, MixedFleetScenario.MaxDriverTypes).Select(type =>
            new Metric($"earningsType{type}", $"Earnings of driver type {type}", "per driver", $"The mean earnings of the drivers with the threshold rationality[{type}]", Better.Higher)),
    ];

    public static IReadOnlyList<Metric> Scalars { get; } =
    [
        Gmv, UpperBound.Share, FulfilmentRate, DriverEarnings, OperatorProfit, Commissions, RelocationCost, WaitMinutes, Utilisation, .. EarningsOfType,
        DriverOrders, AutonomousOrders, DriverUtilisation, AutonomousUtilisation, AutonomousProfit, TripCost, LostRequests, DroppedTrips,
        MatchWaitMinutes, Imbalance,
    ];
}
