namespace RidePricing.Markets.Subsidy;

/// <summary>A single driver's discounted income from each state of a day, by backward induction, with everyone else's behaviour held fixed.</summary>
internal sealed class Valuation(Town town)
{
    /// <summary>A move must beat staying, or an earlier move, by more than rounding.</summary>
    private const double Indifference = 1e-9;

    private readonly ZoneGraph _graph = town.Graph;
    private readonly int _delays = town.Graph.LongestRoad + 1;
    private readonly double[] _annuities = town.FareAnnuities();
    private readonly double[] _settled = new double[town.Horizon * town.Zones], _arrived = new double[town.Horizon * town.Zones];

    /// <summary>By origin and pickup time: what its passengers are worth together, fares and future included.</summary>
    private readonly double[] _worth = new double[town.Zones * (town.Graph.LongestRoad + 1)];

    /// <summary>By origin: the subsidies of its passengers together.</summary>
    private readonly double[] _subsidy = new double[town.Zones];

    /// <summary>By road and periods left: the value of relocating in the following period, until it is overwritten for this one.</summary>
    private readonly double[] _underWay = new double[town.Graph.Roads.Length * (town.Graph.LongestRoad + 1)];

    /// <summary>How much of the best response's income the day's policy gives up, weighted by where idle drivers are.</summary>
    public double Exploitability(Day day) => 1 - (Induce(day, respond: false, 0) / Induce(day, respond: true, 0)) is var gap && double.IsFinite(gap) ? Math.Clamp(gap, 0, 1) : 0;

    /// <summary>What the day's policy is worth to the mean driver at the start.</summary>
    public double StartingValue(Day day)
    {
        Induce(day, respond: false, 0);
        return _settled[..town.Zones].Average();
    }

    /// <summary>Moves the day's policy this share of the way to the best response.</summary>
    public void Respond(Day day, double share) => Induce(day, respond: true, share);

    /// <summary>Returns Σ mass · value over the idle drivers of all periods.</summary>
    private double Induce(Day day, bool respond, double share)
    {
        Array.Clear(_underWay);
        var total = 0.0;
        for (var period = town.Periods - 1; period >= 0; period--)
        {
            ValueRides(day, period);
            for (int zone = 0, slot = period * town.Zones; zone < town.Zones; zone++, slot++)
            {
                var matched = ValueOfMatch(day, period, zone);
                var unmatched = (1 - day.MatchChance[slot]) * town.Scenario.Discount;
                _settled[slot] = matched + (unmatched * ValueOfMove(day, period, zone, respond, share));
                _arrived[slot] = _settled[slot] + (town.PaysOnlyArrivals ? day.OwnReach[slot] * _subsidy[zone] : 0);
                ValueRelocations(day, period, zone, matched, unmatched);
                total += (day.Settled[slot] * _settled[slot]) + (day.Arrived[slot] * _arrived[slot]);
            }
        }

        return total;
    }

    private void ValueRides(Day day, int period)
    {
        Array.Clear(_worth);
        var (rides, first) = day.Demand;
        var discount = town.DiscountAfter;
        for (int origin = 0, slot = period * town.Zones; origin < town.Zones; origin++, slot++)
        {
            _subsidy[origin] = 0;
            for (var index = first[slot]; index < first[slot + 1]; index++)
            {
                ref readonly var ride = ref rides[index];
                var subsidy = day.Passengers[index] * day.Offer(period, ride) * day.PayShare[period];
                _subsidy[origin] += subsidy;
                foreach (var delay in _graph.PickupDelays)
                {
                    var begins = period + 1 + delay;
                    var value = _annuities[town.PaidPeriods(begins, ride.Periods)] + (discount[ride.Periods] * _settled[((begins + ride.Periods) * town.Zones) + ride.To]);
                    _worth[(origin * _delays) + delay] += (day.Passengers[index] * discount[1 + delay] * value) + (town.PaysOnlyArrivals ? 0 : subsidy);
                }
            }
        }
    }

    /// <summary>The chance of each ride times its value, for an idle driver.</summary>
    private double ValueOfMatch(Day day, int period, int zone)
    {
        var value = day.OwnReach[(period * town.Zones) + zone] * _worth[zone * _delays];
        for (var road = _graph.FirstRoad(zone); road < _graph.FirstRoad(zone + 1); road++)
        {
            value += day.Reach[(period * _graph.Roads.Length) + road] * _worth[(_graph.Roads[road].To * _delays) + _graph.Roads[road].Periods];
        }

        return value;
    }

    /// <summary>The next period's value under the policy, or under the best move.</summary>
    private double ValueOfMove(Day day, int period, int zone, bool respond, double share)
    {
        var policy = day.PolicyAt(period, zone);
        var staying = _settled[((period + 1) * town.Zones) + zone];
        var (expected, best, bestMove) = (staying, staying, 0);
        for (int move = 1, road = _graph.FirstRoad(zone); move < policy.Length; move++, road++)
        {
            var value = NextOnRoad(period, road, _graph.Roads[road].Periods);
            expected += policy[move] * (value - staying);
            if (value > best + Indifference)
            {
                (best, bestMove) = (value, move);
            }
        }

        for (var move = 0; share > 0 && move < policy.Length; move++)
        {
            policy[move] += share * ((move == bestMove ? 1 : 0) - policy[move]);
        }

        return respond ? best : expected;
    }

    /// <summary>A relocating driver is matched like an idle one, but is closer to the passengers ahead, and qualifies for their subsidy.</summary>
    private void ValueRelocations(Day day, int period, int zone, double matched, double unmatched)
    {
        for (var road = _graph.FirstRoad(zone); road < _graph.FirstRoad(zone + 1); road++)
        {
            var (_, to, periods) = _graph.Roads[road];
            for (var left = periods - 1; left > 0; left--)
            {
                var gain = _worth[(to * _delays) + left - 1] - _worth[(to * _delays) + periods] + (town.PaysOnlyArrivals ? _subsidy[to] : 0);
                _underWay[(road * _delays) + left] = matched + (day.Reach[(period * _graph.Roads.Length) + road] * gain) + (unmatched * NextOnRoad(period, road, left));
            }
        }
    }

    private double NextOnRoad(int period, int road, int periodsLeft) =>
        periodsLeft == 1 ? _arrived[((period + 1) * town.Zones) + _graph.Roads[road].To] : _underWay[(road * _delays) + periodsLeft - 1];
}
