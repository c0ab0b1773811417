using RidePricing.Core.Contracts;
using RidePricing.Markets.City.Control;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Dispatch;
using RidePricing.Markets.City.Offers;
using RidePricing.Markets.City.Supply;
using RidePricing.Markets.City.Vehicles;

namespace RidePricing.Markets.City.Books;

/// <summary>What came of the requests of one zone and step, over all platforms.</summary>
internal record struct Tally(double Requests, double ExpectedRides, double Rides, double WaitMs, double Paid, double TodaysFares, double Idle)
{
    public static Tally operator +(Tally one, Tally other) => new(
        one.Requests + other.Requests, one.ExpectedRides + other.ExpectedRides, one.Rides + other.Rides, one.WaitMs + other.WaitMs,
        one.Paid + other.Paid, one.TodaysFares + other.TodaysFares, one.Idle + other.Idle);
}

/// <summary>Adds up one episode. A ride counts, with all its driving, when it was requested within the window.</summary>
internal sealed class CityBooks(ObservedCity city, CityScenario scenario, Rates rates, Fleet fleet, ObservedDay day, ZoneBoard board)
{
    private readonly int _closingMs = city.Clock.Closing * Clock.MsPerSecond, _stopMs = scenario.StopMs;
    private Mean _busyShare;

    public ObservedCity City => city;

    /// <summary>The rides that the data shows, at the market's scale.</summary>
    public double ObservedRides => day.Rides * scenario.DemandScale;

    /// <summary>The most that all platforms may spend on subsidies; NaN with no budget.</summary>
    public double Budget => (scenario.DemandScale * day.Fares * scenario.Budget) ?? double.NaN;

    /// <summary>The money of the rides from the outskirts alone, over all platforms.</summary>
    public Account Outskirts { get; } = new();

    public double OutskirtsSurplus { get; private set; }

    public Account[] Accounts { get; } = [.. scenario.Platforms.Select(_ => new Account())];

    /// <summary>By step and zone, the warm-up included.</summary>
    public Tally[,] Tallies { get; } = new Tally[city.Clock.Steps, city.Zones.Count];

    /// <summary>Per platform, by hour slot and then zone.</summary>
    public Experience[][] Experiences { get; } = [.. scenario.Platforms.Select(_ => new Experience[city.Clock.Slots * city.Zones.Count])];

    /// <summary>How many riders waited each whole number of seconds.</summary>
    public int[] WaitSeconds { get; } = new int[(scenario.MaxWaitMs / Clock.MsPerSecond) + 1];

    /// <summary>Is given every ride when it ends, those of the warm-up too.</summary>
    public List<Ride>? Rides { get; set; }

    public int PooledRides { get; private set; }

    public int LostOrders { get; private set; }

    public double RiderSurplus { get; private set; }

    public double EmptyKm { get; private set; }

    public double LoadedKm { get; private set; }

    public double RiderKm { get; private set; }

    /// <summary>The time within the window that vehicles drove with a rider.</summary>
    public double OccupiedMs { get; private set; }

    /// <summary>Platform 0's busy share, as riders met it.</summary>
    public double BusyShare => _busyShare.Value;

    public void EnterRequest(in Request request, int zone, Choice choice)
    {
        ref var tally = ref Tallies[Clock.StepAt(request.Trip.Second), zone];
        tally.Requests++;
        tally.ExpectedRides += choice.Chance;
        if (request.IsCounted)
        {
            EnterSurplus(zone, choice.Surplus);
            _busyShare.Add(fleet.BusyShare(0));
        }
    }

    /// <summary>Enters the money of an order that has got its vehicle.</summary>
    public void EnterBooking(in Order order, in Vehicle vehicle, double subsidy)
    {
        if (order.Request.IsCounted)
        {
            var driverFare = vehicle.IsRobotaxi ? 0 : order.Price * (1 - order.Commission);
            Accounts[order.Platform].Enter(order, driverFare, subsidy);
            (city.Zones.IsOutskirts[order.Zone] ? Outskirts : null)?.Enter(order, driverFare, subsidy);
            ref var rewards = ref board.RewardsOf(order.Platform, order.Zone);
            rewards.Served++;
            rewards.Fares += order.Price + order.Fee;
            rewards.DriverPay += driverFare + subsidy;
            rewards.Profit += order.Price - driverFare - subsidy;
        }
    }

    /// <summary>Notes for the drivers' outlook that a vehicle was given a ride from where its last one ends.</summary>
    public void EnterHire(in Order order, in Vehicle vehicle, double km, int ms)
    {
        ref var experience = ref ExperienceOf(vehicle, Math.Min(fleet.NowMs, _closingMs - 1) / Clock.MsPerSecond);
        experience.Hires++;
        experience.Gain += (order.Price / order.Surge * (1 - scenario.Drivers.Commission)) - rates.CostOf(km, ms);
        experience.IdleMs += Math.Max(0, fleet.NowMs - Math.Max(vehicle.FreeAtMs, fleet.NowMs / Clock.StepMs * Clock.StepMs));
    }

    /// <summary>Counts the idle vehicles at the beginning of a step, and the time that they stood during the last.</summary>
    public void EnterIdle(int second)
    {
        for (var number = 0; number < fleet.Count; number++)
        {
            ref readonly var vehicle = ref fleet[number];
            if (vehicle.Duty == Duty.Idle)
            {
                Tallies[Clock.StepAt(second), city.Zones.Of(vehicle.Node)].Idle++;
                ExperienceOf(vehicle, second - 1).IdleMs += Math.Min(Clock.StepMs, fleet.NowMs - vehicle.FreeAtMs);
            }
        }
    }

    public void EnterShifts(int second, int platform, bool areRobotaxis, int vehicles)
    {
        var hours = second < Clock.Opening ? 0 : vehicles * (double)Math.Min(Clock.StepSeconds, city.Clock.Closing - second) / Clock.SecondsPerHour;
        Accounts[platform].RobotaxiHours += areRobotaxis ? hours : 0;
        Accounts[platform].DriverHours += areRobotaxis ? 0 : hours;
    }

    public void Enter(Leg leg)
    {
        if (leg.Riders > 0)
        {
            OccupiedMs += Math.Max(0, Math.Min(leg.ToMs, _closingMs) - Math.Max(leg.FromMs, Clock.Opening * Clock.MsPerSecond));
        }

        if (leg.IsCounted)
        {
            ref readonly var vehicle = ref fleet[leg.Vehicle];
            var (account, cost) = (Accounts[vehicle.Platform], rates.CostPerKm * leg.Km);
            if (vehicle.IsRobotaxi)
            {
                account.RobotaxiCosts += cost;
                board.RewardsOf(vehicle.Platform, city.Zones.Of(vehicle.Node)).Profit -= cost;
            }
            else
            {
                account.DriverCosts += cost;
            }

            EmptyKm += leg.Riders == 0 ? leg.Km : 0;
            LoadedKm += leg.Riders == 0 ? 0 : leg.Km;
            RiderKm += leg.Riders * leg.Km;
        }
    }

    public void Enter(in Ride ride)
    {
        Rides?.Add(ride);
        var (order, request) = (ride.Order, ride.Order.Request);
        var waitMs = ride.PickupMs - request.AtMs;
        ref var tally = ref Tallies[Clock.StepAt(request.Trip.Second), order.Zone];
        tally.Rides++;
        tally.WaitMs += waitMs;
        tally.Paid += order.Price + order.Fee;
        tally.TodaysFares += request.Trip.Fare;
        if (request.IsCounted)
        {
            var detourMs = Math.Max(0, ride.DropoffMs - ride.PickupMs - _stopMs - ride.DirectMs);
            EnterSurplus(order.Zone, rates.WaitValuePerMs * (order.QuotedDelayMs - waitMs - detourMs));
            board.RewardsOf(order.Platform, order.Zone).WaitMinutes += (double)waitMs / Clock.MsPerMinute;
            WaitSeconds[waitMs / Clock.MsPerSecond]++;
            PooledRides += order.IsPooled ? 1 : 0;
        }
    }

    /// <summary>An order that no vehicle reaches gains nothing.</summary>
    public void EnterLoss(in Order order)
    {
        EnterSurplus(order.Zone, order.Request.IsCounted ? -order.Gain : 0);
        LostOrders += order.Request.IsCounted ? 1 : 0;
    }

    /// <summary>Enters what depends on the whole window's hours.</summary>
    public void Close(Drivers drivers)
    {
        var elasticity = scenario.Drivers.Elasticity;
        for (var platform = 0; platform < Accounts.Length; platform++)
        {
            var account = Accounts[platform];
            var todaysPay = rates.PayPerHour * account.DriverHours;
            var standingCosts = scenario.RobotaxiCost * rates.PayPerHour * account.RobotaxiHours;
            account.RobotaxiCosts += standingCosts;
            account.TopUps = scenario.Regulation.MinimumPay is { } least ? Math.Max(0, (least * todaysPay) - account.NetPay) : 0;
            account.TimeWorth = todaysPay * drivers.ReservationOf(platform) * elasticity / (1 + elasticity);
            for (var zone = 0; zone < city.Zones.Count; zone++)
            {
                board.RewardsOf(platform, zone).DriverPay += account.TopUps / city.Zones.Count;
                board.RewardsOf(platform, zone).Profit -= (account.TopUps + standingCosts) / city.Zones.Count;
            }
        }
    }

    /// <summary>The counted <see cref="Rides"/>, in the order of their requests.</summary>
    public IEnumerable<RideRow> RideRows() =>
        from ride in Rides ?? []
        let trip = ride.Order.Request.Trip
        where ride.Order.Request.IsCounted
        orderby trip.Second
        select new RideRow(ride.Order.Platform, ride.Vehicle, city.Model.PlaceOf(trip.From), city.Model.PlaceOf(trip.To))
        {
            IsRobotaxi = fleet[ride.Vehicle].IsRobotaxi,
            IsPooled = ride.Order.IsPooled,
            RequestSeconds = trip.Second - Clock.Opening,
            PickupSeconds = Clock.SecondsSinceOpening(ride.PickupMs),
            DropoffSeconds = Clock.SecondsSinceOpening(ride.DropoffMs),
            Km = trip.Km,
            TodaysFare = trip.Fare,
            Price = ride.Order.Price,
            Fee = ride.Order.Fee,
            Commission = ride.Order.Commission,
        };

    /// <summary>The sum over some steps and zones.</summary>
    public Tally Sum(int firstStep, int steps, Func<int, bool> isZoneIn)
    {
        var sum = default(Tally);
        for (var zone = 0; zone < city.Zones.Count; zone++)
        {
            sum += isZoneIn(zone) ? Sum(firstStep, steps, zone) : default;
        }

        return sum;
    }

    public Tally Sum(int firstStep, int steps, int zone)
    {
        var sum = default(Tally);
        for (var step = firstStep; step < Math.Min(firstStep + steps, city.Clock.Steps); step++)
        {
            sum += Tallies[step, zone];
        }

        return sum;
    }

    /// <summary>The sum over the window.</summary>
    public Tally Total(bool onlyOutskirts = false) => Sum(Clock.OpeningStep, city.Clock.Steps, zone => !onlyOutskirts || city.Zones.IsOutskirts[zone]);

    private void EnterSurplus(int zone, double surplus)
    {
        RiderSurplus += surplus;
        OutskirtsSurplus += city.Zones.IsOutskirts[zone] ? surplus : 0;
        board.ShareSurplus(zone, surplus);
    }

    private ref Experience ExperienceOf(in Vehicle vehicle, int second) =>
        ref Experiences[vehicle.Platform][(city.Clock.SlotAt(second) * city.Zones.Count) + city.Zones.Of(vehicle.Node)];
}
