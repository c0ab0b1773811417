namespace RidePricing.Markets.Subsidy;

/// <summary>
/// One episode: what drivers and platform chose, the matching that resulted, and the books. Both dynamics write it,
/// and valuation and learning read it. Periods count from 0, and a slot is period · zones + zone.
/// </summary>
internal sealed class Day
{
    /// <summary>By zone, while a period is matched: what is on each of its roads.</summary>
    private readonly (double Drivers, double Passengers)[] _perRoad;

    public Day(Town town, DemandTable demand)
    {
        (Town, Demand, _perRoad) = (town, demand, new (double, double)[town.Zones]);
        var (periods, slots, roads) = (town.Periods, town.Periods * town.Zones, town.Periods * town.Graph.Roads.Length);
        (Policy, Rates, Claimable) = (new double[periods * town.Graph.Moves], new double[periods * town.Targets], new double[periods * town.Targets]);
        (Settled, Arrived, Supply, Waiting) = (new double[slots], new double[slots], new double[slots], new double[slots]);
        (OwnReach, MatchChance, Served, Paid) = (new double[slots], new double[slots], new double[slots], new double[slots]);
        (Reach, Departures, PayShare, Fares) = (new double[roads], new double[roads], new double[periods], new double[periods]);
        (Passengers, FaresFrom) = (new double[demand.Rides.Length], new double[slots]);
        SetPassengers(expected => expected);
        Stay();
    }

    public Town Town { get; }

    public DemandTable Demand { get; }

    /// <summary>The chance of each move of an unmatched idle driver, by period.</summary>
    public double[] Policy { get; }

    /// <summary>The subsidy in force, by period and target.</summary>
    public double[] Rates { get; }

    public ref double Rate(int period, int target) => ref Rates[(period * Town.Targets) + target];

    /// <summary>What a rate of 1 would have cost, by period and target.</summary>
    public double[] Claimable { get; }

    /// <summary>Per ride of the demand table.</summary>
    public double[] Passengers { get; }

    public double TotalPassengers { get; private set; }

    /// <summary>N, the passengers of a slot.</summary>
    public double[] Waiting { get; }

    /// <summary>The idle drivers of a slot, apart from those who have just ended a relocation.</summary>
    public double[] Settled { get; }

    public double[] Arrived { get; }

    /// <summary>M: the idle drivers of a slot, and those still relocating out of it.</summary>
    public double[] Supply { get; }

    /// <summary>The chance that a driver of a slot gets any one given passenger of that slot.</summary>
    public double[] OwnReach { get; }

    /// <summary>By period and road: the chance that a driver of its origin gets any one given passenger at its end.</summary>
    public double[] Reach { get; }

    public double[] MatchChance { get; }

    /// <summary>The drivers who start relocating, by period and road.</summary>
    public double[] Departures { get; }

    /// <summary>The rides given out, by the slot of their origin.</summary>
    public double[] Served { get; }

    public double[] Paid { get; }

    /// <summary>The share of each period's subsidies that the budget covered.</summary>
    public double[] PayShare { get; }

    /// <summary>The fares of the rides matched in each period.</summary>
    public double[] Fares { get; }

    /// <summary>The same fares, by the slot of their origin.</summary>
    public double[] FaresFrom { get; }

    /// <summary>When given, the drivers who are delivering in each period up to the town's horizon.</summary>
    public double[]? Deliveries { get; init; }

    public double Subsidies { get; private set; }

    public double DeliveryPeriods { get; private set; }

    public double PickupPeriods { get; private set; }

    /// <summary>The platform's rewards, summed.</summary>
    public double Objective => Enumerable.Range(0, Town.Periods).Sum(PlatformReward);

    /// <summary>A ride's commission is counted when it is matched; with no discount the sum is the same.</summary>
    public double PlatformReward(int period)
    {
        var reward = Town.Scenario.Commission * Fares[period];
        for (var slot = period * Town.Zones; slot < (period + 1) * Town.Zones; slot++)
        {
            reward += (Served[slot] > 0 ? Town.Scenario.ServiceWeight * Served[slot] / TotalPassengers : 0) - Paid[slot];
        }

        return reward;
    }

    public Span<double> PolicyAt(int period, int zone) => Policy.AsSpan((period * Town.Graph.Moves) + Town.Graph.FirstMove(zone), 1 + Town.Graph.Degree(zone));

    public double Idle(int slot) => Settled[slot] + Arrived[slot];

    public void Stay()
    {
        Array.Clear(Policy);
        for (var slot = 0; slot < Waiting.Length; slot++)
        {
            PolicyAt(slot / Town.Zones, slot % Town.Zones)[0] = 1;
        }
    }

    public void SetPassengers(Func<double, double> fromExpected)
    {
        Array.Clear(Waiting);
        for (var slot = 0; slot < Waiting.Length; slot++)
        {
            for (var ride = Demand.First[slot]; ride < Demand.First[slot + 1]; ride++)
            {
                Waiting[slot] += Passengers[ride] = fromExpected(Demand.Rides[ride].Passengers);
            }
        }

        TotalPassengers = Waiting.Sum();
    }

    /// <summary>Empties the books, and keeps the choices.</summary>
    public void Open()
    {
        Array.ForEach([Claimable, Settled, Arrived, Supply, Departures, Served, Paid, Fares, FaresFrom, Deliveries ?? []], Array.Clear);
        Subsidies = DeliveryPeriods = PickupPeriods = 0;
    }

    /// <summary>Works out the chances of a match from the period's supply. Drivers and passengers spread evenly over their zone's edges and meet there.</summary>
    public void Match(int period)
    {
        var graph = Town.Graph;
        var (slots, roads, shares) = (period * graph.Zones, graph.Roads, graph.Shares);
        var reach = Reach.AsSpan(period * roads.Length, roads.Length);
        var perRoad = _perRoad;
        for (var zone = 0; zone < perRoad.Length; zone++)
        {
            perRoad[zone] = (Supply[slots + zone] * shares[zone], Waiting[slots + zone] * shares[zone]);
        }

        for (int zone = 0, road = 0; zone < perRoad.Length; zone++)
        {
            double own = 0, chance = 0, share = shares[zone];
            var (drivers, passengers) = perRoad[zone];
            for (var end = graph.FirstRoad(zone + 1); road < end; road++)
            {
                var other = roads[road].To;
                var waiting = passengers + perRoad[other].Passengers;
                var perPassenger = waiting > 0 ? share / double.MaxNative(waiting, drivers + perRoad[other].Drivers) : 0;
                reach[road] = perPassenger * shares[other];
                own += perPassenger * share;
                chance += perPassenger * waiting;
            }

            (OwnReach[slots + zone], MatchChance[slots + zone]) = (own, double.MinNative(1, chance));
        }
    }

    /// <summary>Books a number of rides, with the periods of pickup and the paid periods of delivery that they come to together.</summary>
    public void Book(int period, int origin, in Ride ride, double count, double pickupPeriods, double paidPeriods)
    {
        Served[(period * Town.Zones) + origin] += count;
        Fares[period] += Town.Scenario.FarePerPeriod * paidPeriods;
        FaresFrom[(period * Town.Zones) + origin] += Town.Scenario.FarePerPeriod * paidPeriods;
        DeliveryPeriods += count * ride.Periods;
        PickupPeriods += pickupPeriods;
    }

    /// <summary>Notes rides whose delivery begins in this period, if <see cref="Deliveries"/> are kept.</summary>
    public void Deliver(int begins, int periods, double count)
    {
        for (var period = begins; Deliveries is not null && period < begins + periods; period++)
        {
            Deliveries[period] += count;
        }
    }

    /// <summary>Books the subsidy of rides whose drivers qualify for it.</summary>
    public void Claim(int period, int origin, in Ride ride, double count)
    {
        Claimable[(period * Town.Targets) + ride.Target] += count * ride.Weight;
        Paid[(period * Town.Zones) + origin] += count * Offer(period, ride);
    }

    /// <summary>The subsidy of a ride before the budget has its say.</summary>
    public double Offer(int period, in Ride ride) => Rate(period, ride.Target) * ride.Weight;

    /// <summary>Cuts the period's claims to what is left of the budget.</summary>
    public void Settle(int period)
    {
        var paid = Paid.AsSpan(period * Town.Zones, Town.Zones);
        var claimed = 0.0;
        foreach (var amount in paid)
        {
            claimed += amount;
        }

        var left = (Town.Scenario.Budget ?? double.PositiveInfinity) - Subsidies;
        var share = PayShare[period] = claimed < 0 ? 1 : left < 1e-9 ? 0 : Math.Min(1, left / claimed);
        Subsidies += claimed * share;
        foreach (ref var amount in paid)
        {
            amount *= share;
        }
    }
}
