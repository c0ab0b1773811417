using RidePricing.Core.Contracts;

namespace RidePricing.Markets.City.Books;

/// <summary>What the market reports of an episode's window.</summary>
internal static class CityMetrics
{
    public static readonly Metric Served = new("served", "Rides", "rides", "The requests that got their ride", Better.Higher);
    public static readonly Metric Wait = new("waitMinutes", "Wait", "minutes", "The mean time from a request until its vehicle comes", Better.Lower);
    public static readonly Metric FareRatio = new("fareRatio", "Fares", "times today's", "What riders pay, over what the same rides cost today");
    public static readonly Metric HourlyPay = new("driverPayPerHour", "Hourly pay", Metric.Money,
        "What a driver earns in an hour, after running costs", Better.Higher);
    public static readonly Metric Requests = new("requests", "Requests", "requests", "The riders who ask for an offer");
    public static readonly Metric ServiceRate = new("serviceRate", "Service rate", Metric.Share, "The share of requests that get a ride", Better.Higher);

    private static readonly Metric ObservedRatio = new("observedRatio", "Rides against the data", "times",
        "The rides served, over the trips that the data holds for the same day and window");
    private static readonly Metric Wait90 = new("waitMinutes90", "Long wait", "minutes", "Nine riders in ten wait less than this", Better.Lower);
    private static readonly Metric OutskirtsWait = new("outskirtsWaitMinutes", "Wait in the outskirts", "minutes",
        "The mean wait in the thinnest zones, which hold a fifth of the trips", Better.Lower);
    private static readonly Metric OutskirtsRate = new("outskirtsServiceRate", "Service rate in the outskirts", Metric.Share,
        "The service rate in those zones", Better.Higher);
    private static readonly Metric Fare = new("fare", "Mean fare", Metric.Money, "What a rider pays, fees included");
    private static readonly Metric Fares = new("fares", "Takings", Metric.Money, "What all riders pay, fees included");
    private static readonly Metric DriverPay = new("driverPay", "Driver pay", Metric.Money,
        "What all drivers get before running costs, subsidies and top-ups included", Better.Higher);
    private static readonly Metric Drivers = new("drivers", "Drivers", "drivers", "The human drivers on the road, on average");
    private static readonly Metric Subsidies = new("subsidies", "Subsidies", Metric.Money, "What platforms add to drivers' rides");
    private static readonly Metric TopUps = new("topUps", "Top-ups", Metric.Money, "What platforms add to reach the minimum pay");
    private static readonly Metric RobotaxiCosts = new("robotaxiCosts", "Robotaxis' costs", Metric.Money, "What platforms spend on their robotaxis");
    private static readonly Metric VehicleKm = new("vehicleKm", "Distance driven", "km", "By all vehicles, with and without riders", Better.Lower);
    private static readonly Metric EmptyShare = new("emptyShare", "Empty driving", Metric.Share, "The share of the distance with no rider", Better.Lower);
    private static readonly Metric Utilisation = new("utilisation", "Utilisation", Metric.Share, "The share of their time that vehicles drive a rider");
    private static readonly Metric Occupancy = new("occupancy", "Occupancy", "riders", "The riders on board, over the distance driven with any");
    private static readonly Metric PooledShare = new("pooledShare", "Pooled rides", Metric.Share, "The share of rides that take the pooled offer");
    private static readonly Metric Lost = new("lostOrders", "Lost orders", "orders",
        "Offers that were taken, but that no batch found a vehicle for in time", Better.Lower);
    private static readonly Metric MarketShare = new("marketShare", "Market share", Metric.Share, "The first platform's share of the rides");
    private static readonly Metric WaitRatio = new("waitRatio", "Wait against today's", "times",
        "The mean wait, over that of today's market on the training days", Better.Lower);
    private static readonly Metric BudgetUsed = new("budgetUsed", "Budget used", Metric.Share, "The share of the budget that went to subsidies");
    private static readonly Metric OwnProfit = new("ownProfit", "First platform's profit", Metric.Money,
        "The profit of the platform that the policy plays", Better.Higher);

    public static IReadOnlyList<Metric> All { get; } =
    [
        Served, Wait, FareRatio, HourlyPay, Drivers, ObservedRatio, .. CityGains.Whole.All, Requests, ServiceRate, Wait90,
        OutskirtsWait, OutskirtsRate, Fare, Fares, DriverPay, Subsidies, TopUps, RobotaxiCosts, VehicleKm, EmptyShare, Utilisation,
        Occupancy, PooledShare, Lost, MarketShare, OwnProfit, WaitRatio, BudgetUsed, .. CityGains.Outskirts.All,
    ];

    public static IReadOnlyList<Metric> Totals { get; } =
    [
        Served, Drivers, Requests, Fares, DriverPay, Subsidies, TopUps, RobotaxiCosts, VehicleKm, Lost, OwnProfit,
        .. CityGains.Whole.All, .. CityGains.Outskirts.All,
    ];

    public static IReadOnlyList<Metric> OfIdleVehicles { get; } = [Wait, Wait90, OutskirtsWait, WaitRatio, EmptyShare];

    public static IReadOnlyList<Metric> Series { get; } = [Served with { Unit = "in five minutes" }, Wait, FareRatio, CityMap.Idle];

    public static void Report(CityBooks books, Today today, Recorder recorder)
    {
        var (all, outskirts, accounts) = (books.Total(), books.Total(onlyOutskirts: true), books.Accounts);
        var (windowHours, km) = (books.City.Clock.Window.LengthSeconds / (double)Clock.SecondsPerHour, books.EmptyKm + books.LoadedKm);
        recorder.Add(
            (Requests, all.Requests),
            (Served, all.Rides),
            (ServiceRate, all.Rides / all.Requests),
            (ObservedRatio, all.Rides / books.ObservedRides),
            (Lost, books.LostOrders),
            (Wait, all.WaitMs / all.Rides / Clock.MsPerMinute),
            (WaitRatio, all.WaitMs / all.Rides / today.WaitMs),
            (Wait90, Quantile(books.WaitSeconds, 0.9) / 60),
            (OutskirtsWait, outskirts.WaitMs / outskirts.Rides / Clock.MsPerMinute),
            (OutskirtsRate, outskirts.Rides / outskirts.Requests),
            (Fare, all.Paid / all.Rides),
            (FareRatio, all.Paid / all.TodaysFares),
            (Fares, all.Paid),
            (OwnProfit, accounts[0].Profit),
            (MarketShare, accounts[0].Rides / all.Rides),
            (DriverPay, accounts.Sum(own => own.GrossPay)),
            (HourlyPay, Account.HourlyPay(accounts)),
            (Drivers, accounts.Sum(own => own.DriverHours) / windowHours),
            (Subsidies, accounts.Sum(own => own.Subsidies)),
            (TopUps, accounts.Sum(own => own.TopUps)),
            (RobotaxiCosts, accounts.Sum(own => own.RobotaxiCosts)),
            (VehicleKm, km),
            (EmptyShare, books.EmptyKm / km),
            (Utilisation, books.OccupiedMs / Clock.MsPerHour / accounts.Sum(own => own.DriverHours + own.RobotaxiHours)),
            (Occupancy, books.RiderKm / books.LoadedKm),
            (PooledShare, books.PooledRides / all.Rides));
        CityGains.Report(books, recorder);
        if (books.Budget > 0)
        {
            recorder.Add((BudgetUsed, Math.Min(1, accounts.Sum(own => own.Subsidies) / books.Budget)));
        }

        if (recorder.WantsSeries)
        {
            Plot(books, recorder);
        }

        if (recorder.WantsMap)
        {
            recorder.Map = CityMap.Of(books);
        }
    }

    private static void Plot(CityBooks books, Recorder recorder)
    {
        var points = new SeriesPoints(books.City.Clock.Steps - Clock.OpeningStep, 0, Clock.StepSeconds / 60);
        for (var point = 0; point < points.Count; point++)
        {
            var step = books.Sum(Clock.OpeningStep + point, 1, _ => true);
            recorder.Plot(Served, points, point, step.Rides);
            recorder.Plot(Wait, points, point, step.WaitMs / step.Rides / Clock.MsPerMinute, step.Rides);
            recorder.Plot(FareRatio, points, point, step.Paid / step.TodaysFares, step.TodaysFares);
            recorder.Plot(CityMap.Idle, points, point, step.Idle);
        }
    }

    /// <summary>Of values that are counted by whole numbers, each spread evenly up to the next.</summary>
    private static double Quantile(int[] counts, double share)
    {
        var left = share * counts.Sum();
        for (var value = 0; value < counts.Length; left -= counts[value++])
        {
            if (left < counts[value])
            {
                return value + (left / counts[value]);
            }
        }

        return double.NaN;
    }
}
