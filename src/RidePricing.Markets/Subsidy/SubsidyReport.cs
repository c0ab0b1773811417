using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Subsidy;

/// <summary>What the market reports of a day.</summary>
internal static class SubsidyReport
{
    /// <summary>Arrows for less than this share of the largest flow would only clutter the map.</summary>
    private const double SmallestArrow = 0.02;

    public static readonly Metric ServiceRate = new("serviceRate", "Service rate", Metric.Share, "The share of passengers who get a ride", Better.Higher);
    public static readonly Metric Subsidies = new("subsidies", "Subsidies", Metric.Money, "What the platform pays in all", Better.Lower);
    public static readonly Metric Objective = new("objective", "Platform objective", Metric.Money, "Net revenue plus μ times the service rate", Better.Higher);
    public static readonly Metric NetRevenue = new("netRevenue", "Net revenue", Metric.Money, "The platform's commission less the subsidies", Better.Higher);
    public static readonly Metric DriverIncome = new("driverIncome", "Driver income", "per driver", "A driver's share of the fares plus subsidies", Better.Higher);
    public static readonly Metric FleetIncome = new("fleetIncome", "Income of all drivers", Metric.Money, "Driver income times the number of drivers", Better.Higher);
    public static readonly Metric Fares = new("fares", "Fares", Metric.Money, "What passengers pay: net revenue plus the income of all drivers", Better.Higher);
    public static readonly Metric SubsidyPerOrder = new("subsidyPerOrder", "Subsidy per ride", Metric.Money, "The subsidies over the rides served", Better.Lower);
    public static readonly Metric DeliveryPeriods = new("deliveryPeriods", "Delivery time", "periods", "The mean length of a served ride");
    public static readonly Metric PickupPeriods = new("pickupPeriods", "Pickup time", "periods", "The mean time that a driver takes to reach the passenger", Better.Lower);
    public static readonly Metric DeliveryPerDriver = new(
        "deliveryPerDriver", "Delivering per driver", "periods", "The periods in which the mean driver earns a fare", Better.Higher);

    public static readonly Metric PickupPerDriver = new("pickupPerDriver", "Picking up per driver", "periods", "The periods that the mean driver spends on pickups");
    public static readonly Metric Exploitability = new(
        "exploitability", "Exploitability", Metric.Share, "The share of the best response's income that the drivers' policy gives up; 0 at equilibrium", Better.Lower);

    public static readonly Metric ServedRides = new("servedRides", "Served rides", "rides", "The rides given out in the period", Better.Higher);
    public static readonly Metric Passengers = new("passengers", "Passengers", "rides", "The passengers who ask for a ride in the period");
    public static readonly Metric SubsidisedZones = new("subsidisedZones", "Subsidised zones", "zones", "The zones in which a subsidy is on offer");
    public static readonly Metric IdleDrivers = new("idleDrivers", "Idle drivers", "drivers", "The drivers who are neither on a ride nor relocating");
    public static readonly Metric Unserved = new("unserved", "Unserved passengers", "rides", "The passengers who leave without a ride", Better.Lower);

    public static void RecordTotals(Day day, Recorder recorder)
    {
        var (fares, served, commission) = (day.Fares.Sum(), day.Served.Sum(), day.Town.Scenario.Commission);
        var fleetIncome = ((1 - commission) * fares) + day.Subsidies;
        recorder.Add(
        [
            (ServiceRate, served / day.TotalPassengers), (Subsidies, day.Subsidies), (Objective, day.Objective), (NetRevenue, (commission * fares) - day.Subsidies),
            (DriverIncome, fleetIncome / day.Town.Drivers), (FleetIncome, fleetIncome), (Fares, fares), (SubsidyPerOrder, day.Subsidies / served),
            (DeliveryPeriods, day.DeliveryPeriods / served), (PickupPeriods, day.PickupPeriods / served),
            (DeliveryPerDriver, fares / day.Town.Scenario.FarePerPeriod / day.Town.Drivers), (PickupPerDriver, day.PickupPeriods / day.Town.Drivers),
        ]);
    }

    public static void Record(Day day, double exploitability, bool hasClock, Recorder recorder)
    {
        var (town, periods) = (day.Town, new SeriesPoints(day.Town.Periods));
        RecordTotals(day, recorder);
        recorder.Add(Exploitability.Name, exploitability);
        for (var period = 0; period < town.Periods; period++)
        {
            var slots = Enumerable.Range(period * town.Zones, town.Zones);
            var offered = town.ZoneOfTarget.Where((_, target) => day.Rate(period, target) * day.PayShare[period] != 0);
            recorder.Plot(ServedRides, periods, period, slots.Sum(slot => day.Served[slot]));
            recorder.Plot(Passengers, periods, period, slots.Sum(slot => day.Waiting[slot]));
            recorder.Plot(Subsidies, periods, period, slots.Sum(slot => day.Paid[slot]));
            recorder.Plot(SubsidisedZones, periods, period, offered.Distinct().Count());
            recorder.Plot(IdleDrivers, periods, period, slots.Sum(day.Idle));
        }

        if (recorder.WantsMap)
        {
            recorder.Map = Draw(day, hasClock);
        }
    }

    private static MapFrames Draw(Day day, bool hasClock)
    {
        var (town, roads) = (day.Town, day.Town.Graph.Roads);
        var frames = Enumerable.Range(0, town.Periods).Select(period => hasClock ? town.Scenario.Window.ClockAt(period * SubsidyScenario.PeriodSeconds) : $"Period {period + 1}");
        var smallest = SmallestArrow * day.Departures.Max();
        MapLayer Layer(Metric metric, Func<int, double> valueAt) => new(metric.Name, [.. Enumerable.Range(0, day.Waiting.Length).Select(slot => (float)valueAt(slot))]);
        return town.Graph.ToMap([.. frames]) with
        {
            Layers =
            [
                Layer(IdleDrivers, day.Idle), Layer(Subsidies, slot => day.Paid[slot]), Layer(Passengers, slot => day.Waiting[slot]),
                Layer(Unserved, slot => Math.Max(0, day.Waiting[slot] - day.Served[slot])),
            ],
            Arrows =
            [
                .. from flow in day.Departures.Index()
                   where flow.Item > smallest
                   let road = roads[flow.Index % roads.Length]
                   select new MapArrow(flow.Index / roads.Length, road.From, road.To, (float)flow.Item),
            ],
        };
    }
}
