namespace RidePricing.Markets.Subsidy;

/// <summary>The deterministic flow of driver mass through a day.</summary>
internal sealed class MeanFieldFlow(Town town)
{
    private readonly ZoneGraph _graph = town.Graph;
    private readonly int _delays = town.Graph.LongestRoad + 1;

    /// <summary>By period and zone: the drivers who will be idle there then, after a ride or after staying.</summary>
    private readonly double[] _due = new double[town.Horizon * town.Zones];

    /// <summary>By period and road: the relocating drivers who arrive then.</summary>
    private readonly double[] _arriving = new double[(town.Periods + town.Graph.LongestRoad) * town.Graph.Roads.Length];

    /// <summary>By origin and pickup time: the drivers matched to each of its passengers.</summary>
    private readonly double[] _pull = new double[town.Zones * (town.Graph.LongestRoad + 1)];

    /// <summary>The part of an origin's pull that is relocating into it or has just arrived.</summary>
    private readonly double[] _arrivalPull = new double[town.Zones];

    /// <summary>All the driver mass that is idle, relocating or on a ride from a period on.</summary>
    public double MassFrom(int period) => _due[(period * town.Zones)..].Sum() + _arriving[(period * _graph.Roads.Length)..].Sum();

    /// <param name="day">Gives the choices, and receives what happens.</param>
    /// <param name="decide">Is called in each period once its supply is known, and may set its policy and the next period's rates.</param>
    public void Play(Day day, Action<int>? decide = null)
    {
        day.Open();
        Array.Clear(_due);
        Array.Clear(_arriving);
        _due.AsSpan(0, town.Zones).Fill((double)town.Drivers / town.Zones);
        for (var period = 0; period < town.Periods; period++)
        {
            CountSupply(day, period);
            day.Match(period);
            decide?.Invoke(period);
            MoveDrivers(day, period);
            GiveOutRides(day, period);
            day.Settle(period);
        }
    }

    private void CountSupply(Day day, int period)
    {
        var (zones, roads) = (town.Zones, _graph.Roads);
        Span<double> arrived = day.Arrived.AsSpan(period * zones, zones), supply = day.Supply.AsSpan(period * zones, zones), settled = day.Settled.AsSpan(period * zones, zones);
        var arriving = _arriving.AsSpan(period * roads.Length);
        for (var road = 0; road < roads.Length; road++)
        {
            var (from, to, periods) = roads[road];
            arrived[to] += arriving[road];
            for (var left = 1; left < periods; left++)
            {
                supply[from] += arriving[(left * roads.Length) + road];
            }
        }

        _due.AsSpan(period * zones, zones).CopyTo(settled);
        for (var zone = 0; zone < zones; zone++)
        {
            supply[zone] += settled[zone] + arrived[zone];
        }
    }

    /// <summary>Sends the matched mass towards its passengers, and lets the rest stay or relocate.</summary>
    private void MoveDrivers(Day day, int period)
    {
        var (zones, roads, delays, pull, arrivalPull) = (town.Zones, _graph.Roads, _delays, _pull, _arrivalPull);
        Span<double> arriving = _arriving.AsSpan(period * roads.Length), reaches = day.Reach.AsSpan(period * roads.Length, roads.Length), departures = day.Departures.AsSpan(period * roads.Length, roads.Length);
        var policy = day.Policy.AsSpan(period * _graph.Moves);
        Array.Clear(pull);
        Array.Clear(arrivalPull);
        for (int zone = 0, slot = period * zones, road = 0; zone < zones; zone++, slot++)
        {
            var missed = 1 - day.MatchChance[slot];
            var (unmatched, supply) = (day.Idle(slot) * missed, day.Supply[slot]);
            var staying = unmatched;
            pull[zone * delays] += supply * day.OwnReach[slot];
            arrivalPull[zone] += day.Arrived[slot] * day.OwnReach[slot];
            for (var end = _graph.FirstRoad(zone + 1); road < end; road++)
            {
                var (_, to, periods) = roads[road];
                var (reach, heading) = (reaches[road], 0.0);
                for (var left = 1; left < periods; left++)
                {
                    ref var underWay = ref arriving[(left * roads.Length) + road];
                    pull[(to * delays) + left - 1] += underWay * reach;
                    heading += underWay;
                    underWay *= missed;
                }

                pull[(to * delays) + periods] += (supply - heading) * reach;
                arrivalPull[to] += heading * reach;
                staying -= arriving[(periods * roads.Length) + road] = departures[road] = unmatched * policy[ZoneGraph.MoveAlong(road, zone)];
            }

            _due[slot + zones] += double.MaxNative(0, staying);
        }
    }

    private void GiveOutRides(Day day, int period)
    {
        var (rides, first) = day.Demand;
        var (zones, delays, due, passengers) = (town.Zones, _graph.PickupDelays, _due, day.Passengers);
        for (int origin = 0, slot = period * zones; origin < zones; origin++, slot++)
        {
            var pull = _pull.AsSpan(origin * _delays, _delays);
            for (var index = first[slot]; index < first[slot + 1]; index++)
            {
                ref readonly var ride = ref rides[index];
                double waiting = passengers[index], served = 0, pickupPeriods = 0, paidPeriods = 0;
                foreach (var delay in delays)
                {
                    var (count, begins) = (pull[delay] * waiting, period + 1 + delay);
                    due[((begins + ride.Periods) * zones) + ride.To] += count;
                    day.Deliver(begins, ride.Periods, count);
                    served += count;
                    pickupPeriods += count * delay;
                    paidPeriods += count * town.PaidPeriods(begins, ride.Periods);
                }

                day.Book(period, origin, ride, served, pickupPeriods, paidPeriods);
                day.Claim(period, origin, ride, town.PaysOnlyArrivals ? _arrivalPull[origin] * waiting : served);
            }
        }
    }
}
