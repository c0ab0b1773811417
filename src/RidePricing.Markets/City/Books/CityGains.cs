using RidePricing.Core.Contracts;

namespace RidePricing.Markets.City.Books;

/// <summary>What each side gets from an episode, in the whole city and from the rides that begin in its outskirts.</summary>
internal static class CityGains
{
    public static WelfareSplit Whole { get; } = new(
        "The whole city",
        new("welfare", "Welfare", Metric.Money, "Riders' and drivers' surplus, platform profit and fees", Better.Higher),
        new("riderSurplus", "Rider surplus", Metric.Money, "What their offers are worth to riders, beyond fares and waiting", Better.Higher),
        new("driverSurplus", "Driver surplus", Metric.Money, "Drivers' pay less running costs and the worth of their time", Better.Higher),
        new("platformProfit", "Platform profit", Metric.Money, "Fares less drivers' pay, robotaxis' costs and fees, over all platforms", Better.Higher),
        new("fees", "Fees", Metric.Money, "What the public takes in"));

    public static WelfareSplit Outskirts { get; } = new(
        "The outskirts",
        new("outskirtsWelfare", "Welfare in the outskirts", Metric.Money, "The sum of the four parts for the outskirts", Better.Higher),
        new("outskirtsRiderSurplus", "Rider surplus in the outskirts", Metric.Money, "Of the requests from there", Better.Higher),
        new("outskirtsDriverSurplus", "Driver surplus in the outskirts", Metric.Money,
            "Their part of the whole, by what rides from there pay drivers", Better.Higher),
        new("outskirtsPlatformProfit", "Platform profit in the outskirts", Metric.Money,
            "Of the rides from there, less their part, by fares, of top-ups and robotaxis' costs", Better.Higher),
        new("outskirtsFees", "Fees in the outskirts", Metric.Money, "Of the rides from there"));

    public static void Report(CityBooks books, Recorder recorder)
    {
        static double Share(double part, double whole) => whole > 0 ? part / whole : 0;
        var (accounts, outskirts) = (books.Accounts, books.Outskirts);
        var driverSurplus = accounts.Sum(own => own.NetPay - own.TimeWorth);
        Whole.Report(recorder, books.RiderSurplus, driverSurplus, accounts.Sum(own => own.Profit), accounts.Sum(own => own.Fees));

        var payShare = Share(outskirts.GrossPay, accounts.Sum(own => own.GrossPay - own.TopUps));
        var sharedCosts = Share(outskirts.Fares, accounts.Sum(own => own.Fares)) * accounts.Sum(own => own.TopUps + own.RobotaxiCosts);
        Outskirts.Report(recorder, books.OutskirtsSurplus, payShare * driverSurplus, outskirts.Profit - sharedCosts, outskirts.Fees);
    }
}
