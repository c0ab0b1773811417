using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Subsidy;

/// <summary>What one driver did in one period.</summary>
/// <param name="Zone">Where the driver chose a move.</param>
/// <param name="Move">The move, or −1 when there was none to choose.</param>
/// <param name="Fares">The driver's share of a ride matched in this period, discounted to it.</param>
/// <param name="Subsidy">That ride's subsidy, before the budget.</param>
internal readonly record struct Footstep(int Zone, int Move, float Fares = 0, float Subsidy = 0);

/// <summary>Whole drivers. They either make the day (the <c>agents</c> dynamics) or represent the mass of a day already played.</summary>
internal sealed class Crowd(Town town, int size, bool keepsFootsteps = false)
{
    private const int NoRoad = -1;
    private readonly ZoneGraph _graph = town.Graph;
    private readonly double[] _annuities = town.FareAnnuities();
    private readonly Driver[] _drivers = new Driver[size];
    private readonly int[] _order = [.. Enumerable.Range(0, size)];
    private readonly double[] _unserved = new double[town.Zones];
    private double[] _left = [];

    /// <summary>The run that hears of the progress, and may be cancelled.</summary>
    public RunContext? Run { get; init; }

    public int Size => _drivers.Length;

    /// <summary>By driver and period.</summary>
    public Footstep[] Footsteps { get; } = new Footstep[keepsFootsteps ? size * town.Periods : 0];

    /// <summary>When given, it is kept for every driver.</summary>
    public DriverDiary? Diary { get; set; }

    /// <summary>Picks the move of a driver in a period and zone. By default it is drawn from the day's policy.</summary>
    public Func<int, int, int, int>? Choose { get; set; }

    /// <summary>Plays a day with whole passengers, of whom none is served twice.</summary>
    public void Play(Day day, RandomSource demand, RandomSource random, Action<int>? decide = null)
    {
        day.SetPassengers(expected => Math.Floor(expected + demand.NextDouble()));
        day.Open();
        _left = _left.Length == day.Passengers.Length ? _left : new double[day.Passengers.Length];
        day.Passengers.CopyTo(_left, 0);
        Reset(random);
        for (var period = 0; period < town.Periods; period++)
        {
            Run?.Reach(period, town.Periods);
            CountSupply(day, period);
            day.Match(period);
            decide?.Invoke(period);
            day.Waiting.AsSpan(period * town.Zones, town.Zones).CopyTo(_unserved);
            random.Shuffle<int>(_order);
            foreach (var driver in _order)
            {
                Run?.Cancellation.ThrowIfCancellationRequested();
                Step(day, period, driver, random, isReal: true);
            }

            day.Settle(period);
        }
    }

    /// <summary>Walks through a day that has been played, with its chances, and changes nothing in it.</summary>
    public void Follow(Day day, RandomSource random)
    {
        Reset(random);
        for (var driver = 0; driver < Size; driver++)
        {
            Run?.Cancellation.ThrowIfCancellationRequested();
            for (var period = 0; period < town.Periods; period++)
            {
                Step(day, period, driver, random, isReal: false);
            }
        }
    }

    /// <summary>Staying takes whatever chance the other moves leave.</summary>
    private static int DrawMove(ReadOnlySpan<double> policy, RandomSource random)
    {
        var (move, draw) = (policy.Length - 1, random.NextDouble());
        while (move > 0 && (draw -= policy[move]) >= 0)
        {
            move--;
        }

        return move;
    }

    private void Reset(RandomSource random)
    {
        // Where drivers do not divide evenly, chance decides which zones get one more.
        var firstZone = Size % town.Zones == 0 ? 0 : random.Next(town.Zones);
        for (var driver = 0; driver < Size; driver++)
        {
            (_drivers[driver], _order[driver]) = (new Driver((firstZone + driver) % town.Zones, 0, NoRoad), driver);
        }

        Array.Fill(Footsteps, new Footstep(0, -1));
    }

    private void CountSupply(Day day, int period)
    {
        foreach (var (zone, idleAt, road) in _drivers)
        {
            if (idleAt <= period)
            {
                (road != NoRoad ? day.Arrived : day.Settled)[(period * town.Zones) + zone]++;
            }

            if (idleAt <= period || road != NoRoad)
            {
                day.Supply[(period * town.Zones) + (idleAt <= period ? zone : _graph.Roads[road].From)]++;
            }
        }
    }

    private void Step(Day day, int period, int index, RandomSource random, bool isReal)
    {
        var driver = _drivers[index];
        var isUnderWay = driver.IdleAt > period;
        if (isUnderWay && driver.Road == NoRoad)
        {
            return;
        }

        var zone = isUnderWay ? _graph.Roads[driver.Road].From : driver.Zone;
        Diary?[index, period] = new(new(DriverTask.Idle, isUnderWay ? driver.IdleAt - period : 0, zone, driver.Zone, driver.Zone));
        var (origin, pickup) = DrawOrigin(day, period, zone, random);
        if (origin >= 0 && (!isReal || _unserved[origin] > 0))
        {
            var isAhead = driver.Road != NoRoad && origin == driver.Zone;
            Serve(day, period, index, origin, isAhead && isUnderWay ? driver.IdleAt - period - 1 : pickup, isAhead || !town.PaysOnlyArrivals, random, isReal);
        }
        else if (!isUnderWay)
        {
            var move = Choose?.Invoke(index, period, zone) ?? DrawMove(day.PolicyAt(period, zone), random);
            var road = _graph.FirstRoad(zone) + move - 1;
            _drivers[index] = move == 0 ? new(zone, period + 1, NoRoad) : new(_graph.Roads[road].To, period + _graph.Roads[road].Periods, road);
            Note(index, period, new(zone, move));
            Diary?[index, period].Move = move;
            if (isReal && move > 0)
            {
                day.Departures[(period * _graph.Roads.Length) + road]++;
            }
        }
    }

    /// <summary>The zone of the passenger that a driver is offered and the way there, or −1 for none.</summary>
    private (int Origin, int PickupPeriods) DrawOrigin(Day day, int period, int zone, RandomSource random)
    {
        var slots = period * town.Zones;
        var draw = random.NextDouble();
        if (draw >= day.MatchChance[slots + zone])
        {
            return (-1, 0);
        }

        for (var road = _graph.FirstRoad(zone); road < _graph.FirstRoad(zone + 1); road++)
        {
            var (_, to, periods) = _graph.Roads[road];
            if ((draw -= day.Reach[(period * _graph.Roads.Length) + road] * day.Waiting[slots + to]) < 0)
            {
                return (to, periods);
            }
        }

        return (day.Waiting[slots + zone] > 0 ? zone : -1, 0);
    }

    private void Serve(Day day, int period, int driver, int origin, int pickupPeriods, bool qualifies, RandomSource random, bool isReal)
    {
        var slot = (period * town.Zones) + origin;
        var passengers = isReal ? _left : day.Passengers;
        var index = day.Demand.First[slot];
        for (var draw = random.NextDouble() * (isReal ? _unserved[origin] : day.Waiting[slot]); index < day.Demand.First[slot + 1] - 1 && (draw -= passengers[index]) >= 0;)
        {
            index++;
        }

        var ride = day.Demand.Rides[index];
        var begins = period + 1 + pickupPeriods;
        _drivers[driver] = new(ride.To, begins + ride.Periods, NoRoad);
        var fares = town.DiscountAfter[1 + pickupPeriods] * _annuities[town.PaidPeriods(begins, ride.Periods)];
        Note(driver, period, new(origin, -1, (float)fares, qualifies ? (float)day.Offer(period, ride) : 0));
        Diary?.NoteRide(driver, period, origin, ride, begins, qualifies ? day.Offer(period, ride) : 0);
        if (isReal)
        {
            day.Deliver(begins, ride.Periods, count: 1);
            _left[index]--;
            _unserved[origin]--;
            day.Book(period, origin, ride, count: 1, pickupPeriods, town.PaidPeriods(period + 1 + pickupPeriods, ride.Periods));
            day.Claim(period, origin, ride, qualifies ? 1 : 0);
        }
    }

    private void Note(int driver, int period, Footstep footstep)
    {
        if (keepsFootsteps)
        {
            Footsteps[(driver * town.Periods) + period] = footstep;
        }
    }

    /// <summary>A driver who is, or will be, idle in a zone from a period on; having come by a road if relocating.</summary>
    private readonly record struct Driver(int Zone, int IdleAt, int Road);
}
