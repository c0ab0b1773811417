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
        var (slots, roads) = (period * town.Zones, _graph.Roads);
        for (var road = 0; road < roads.Length; road++)
        {
            day.Arrived[slots + roads[road].To] += _arriving[(period * roads.Length) + road];
            for (var left = 1; left < roads[road].Periods; left++)
            {
                day.Supply[slots + roads[road].From] += _arriving[((period + left) * roads.Length) + road];
            }
        }

        for (var slot = slots; slot < slots + town.Zones; slot++)
        {
            day.Settled[slot] = _due[slot];
            day.Supply[slot] += day.Idle(slot);
        }
    }

    /// <summary>Sends the matched mass towards its passengers, and lets the rest stay or relocate.</summary>
    private void MoveDrivers(Day day, int period)
    {
        Array.Clear(_pull);
        Array.Clear(_arrivalPull);
        var roads = _graph.Roads;
        for (int zone = 0, slot = period * town.Zones; zone < town.Zones; zone++, slot++)
        {
            var missed = 1 - day.MatchChance[slot];
            var (unmatched, supply, first) = (day.Idle(slot) * missed, day.Supply[slot], _graph.FirstRoad(zone));
            var policy = day.PolicyAt(period, zone);
            var staying = unmatched;
            _pull[zone * _delays] += supply * day.OwnReach[slot];
            _arrivalPull[zone] += day.Arrived[slot] * day.OwnReach[slot];
            for (var road = first; road < _graph.FirstRoad(zone + 1); road++)
            {
                var (_, to, periods) = roads[road];
                var (reach, heading) = (day.Reach[(period * roads.Length) + road], 0.0);
                for (var left = 1; left < periods; left++)
                {
                    ref var underWay = ref _arriving[((period + left) * roads.Length) + road];
                    _pull[(to * _delays) + left - 1] += underWay * reach;
                    heading += underWay;
                    underWay *= missed;
                }

                _pull[(to * _delays) + periods] += (supply - heading) * reach;
                _arrivalPull[to] += heading * reach;
                staying -= _arriving[((period + periods) * roads.Length) + road] = day.Departures[(period * roads.Length) + road] = unmatched * policy[1 + road - first];
            }

            _due[slot + town.Zones] += Math.Max(0, staying);
        }
    }

    private void GiveOutRides(Day day, int period)
    {
        var (rides, first) = day.Demand;
        for (int origin = 0, slot = period * town.Zones; origin < town.Zones; origin++, slot++)
        {
            for (var index = first[slot]; index < first[slot + 1]; index++)
            {
                ref readonly var ride = ref rides[index];
                var served = 0.0;
                foreach (var delay in _graph.PickupDelays)
                {
                    var count = _pull[(origin * _delays) + delay] * day.Passengers[index];
                    _due[(day.Book(period, origin, ride, delay, count) * town.Zones) + ride.To] += count;
                    served += count;
                }

                day.Claim(period, origin, ride, town.PaysOnlyArrivals ? _arrivalPull[origin] * day.Passengers[index] : served);
            }
        }
    }
}
