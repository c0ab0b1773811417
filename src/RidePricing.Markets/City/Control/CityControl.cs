using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Markets.City.Control;

/// <summary>One unit's row of signals, in the order of their declaration.</summary>
internal record struct ZoneSignals(
    double Idle, double Requests, double NearIdle, double NearRequests, double UsualRequests, double WaitMinutes, double BusyShare, double Hour,
    double Outskirts, double BudgetPace, double UsualWaitMinutes, double UsualCommission);

/// <summary>One unit's row of controls.</summary>
internal record struct ZoneControls(double Price, double Subsidy, double Commission, double Attraction, double PoolDiscount);

/// <summary>One unit's row of reward parts.</summary>
internal record struct ZoneRewards(double Profit, double Served, double Fares, double DriverPay, double RiderSurplus, double WaitMinutes);

/// <summary>What a controller sees and sets in a city.</summary>
internal static class CityControl
{
    private const double UsualPoolDiscount = 0.25;

    public static ControlProblem Problem { get; } = new()
    {
        Unit = "a platform's zone, every five minutes",
        Signals =
        [
            new("idle", "vehicles", "The platform's vehicles that stand in the zone, or are moving there"),
            new("requests", "requests", "The zone's requests in the last five minutes, times the platform's share"),
            new("nearIdle", "vehicles", "As idle, in the zone and its neighbours together"),
            new("nearRequests", "requests", "As requests, in the zone and its neighbours together"),
            new("usualRequests", "requests", "As requests, on a mean training day at this hour"),
            new("waitMinutes", "minutes", "The mean wait that the platform quoted there in the last five minutes; no offer counts as the longest wait"),
            new("busyShare", Metric.Share, "Of the platform's vehicles whose last stop is in the zone, those with a ride"),
            new("hour", "hours", "The time of day, such as 17.5"),
            new("outskirts", "", "1 in the thinnest zones, which hold a fifth of the trips, and else 0"),
            new("budgetPace", "times", "The share of the platform's budget that is left, over the share of the window that is; 1 with no budget"),
            new("usualWaitMinutes", "minutes", "The mean wait in today's market, over the whole city"),
            new("usualCommission", Metric.Share, "Today's commission"),
        ],
        Controls =
        [
            new("price", "times", "Multiplies the price of an offer", "0.5 to 3", "1"),
            new("subsidy", "mean fares", "Paid to the driver per ride, by the scenario's subsidyScheme", "0 to 2", "0") { ActsBetweenEpisodes = true },
            new("commission", Metric.Share, "What the platform keeps of a fare", "0 to 0.5", "drivers.commission") { ActsBetweenEpisodes = true },
            new("attraction", "", "Draws idle robotaxis: it is added to the logit by which they go as drivers would", "−20 to 20", "0"),
            new("poolDiscount", Metric.Share, "Taken off the price of a pooled ride", "0 to 0.75", "0.25"),
        ],
        RewardParts =
        [
            new("profit", Metric.Money, "What the platform keeps of the rides booked in the zone, less subsidies, top-ups and its robotaxis' costs"),
            new("served", "rides", "The rides booked there"),
            new("fares", Metric.Money, "What their riders pay"),
            new("driverPay", Metric.Money, "What their drivers get"),
            new("riderSurplus", Metric.Money, "What the zone's riders gain, times the platform's share"),
            new("waitedMinutes", "minutes", "The waits of the riders from there, added up"),
        ],
        DefaultReward = "profit",
        Learning = new(Episodes: 40),
        DefaultObjective = "ownProfit",
        Baseline = "{ algorithm: today }",
        Examples =
        [
            new("Surge where requests outrun idle vehicles", """
                algorithm: formula
                rules: { price: "1 + k * max(0, nearRequests - nearIdle) / (nearRequests + nearIdle + 1)" }
                parameters: { k: 0.5 }
                """),
            new("The surge on long waits that serves all sides best", """
                algorithm: formula
                rules: { price: "1 + k * max(0, waitMinutes - 3)" }
                parameters: { k: { min: 0, max: 0.4 } }
                objective: welfare
                """),
            new("A lower commission in the outskirts", """
                algorithm: formula
                rules: { commission: "if(outskirts, usualCommission - 0.1, usualCommission + 0.02)" }
                """),
        ],
        HasRivals = true,
        Open = (scenario, rivals, run) => new CityArena((CityScenario)scenario, run, rivals),
    };

    public static ZoneControls NeutralIn(CityScenario scenario) => new(1, 0, scenario.Drivers.Commission, 0, UsualPoolDiscount);

    public static ControlRange[] RangesIn(CityScenario scenario) =>
        [new(0.5, 3, 1), new(0, 2, 0), new(0, 0.5, scenario.Drivers.Commission), new(-20, 20, 0), new(0, 0.75, UsualPoolDiscount)];
}

/// <summary>Leaves every control neutral.</summary>
internal sealed class NeutralController(Seat seat) : Controller(seat)
{
    public override bool Reads(int signal) => false;

    protected override void Decide(ReadOnlySpan<double> signals, Span<double> controls)
    {
    }
}
