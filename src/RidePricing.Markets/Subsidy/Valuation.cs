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

    /// <summary>By origin: the subsidies of its passengers together, where only arriving drivers get them. Otherwise they are part of the worth.</summary>
    private readonly double[] _arrivalSubsidy = new double[town.Zones];

    /// <summary>By zone: what a match brings a driver on average, and the discounted chance of going without.</summary>
    private readonly (double Matched, double UnmatchedWeight)[] _outcomes = new (double, double)[town.Zones];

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
            ValueMatches(day, period);
            ValueMoves(day, period, respond, share);
            ValueRelocations(day, period);
            for (int zone = 0, slot = period * town.Zones; zone < town.Zones; zone++, slot++)
            {
                _arrived[slot] = _settled[slot] + (day.OwnReach[slot] * _arrivalSubsidy[zone]);
                total += (day.Settled[slot] * _settled[slot]) + (day.Arrived[slot] * _arrived[slot]);
            }
        }

        return total;
    }

    private void ValueRides(Day day, int period)
    {
        Array.Clear(_worth);
        var (rides, first) = day.Demand;
        var (zones, delays, discount, settled, annuities, passengers) = (town.Zones, _graph.PickupDelays, town.DiscountAfter, _settled, _annuities, day.Passengers);
        for (int origin = 0, slot = period * zones; origin < zones; origin++, slot++)
        {
            var (from, until, offered) = (first[slot], first[slot + 1], 0.0);
            for (var index = from; index < until; index++)
            {
                offered += passengers[index] * day.Offer(period, rides[index]);
            }

            var subsidy = offered * day.PayShare[period];
            _arrivalSubsidy[origin] = town.PaysOnlyArrivals ? subsidy : 0;
            for (var kind = 0; from < until && kind < delays.Length; kind++)
            {
                var (begins, worth) = (period + 1 + delays[kind], 0.0);
                for (var index = from; index < until; index++)
                {
                    ref readonly var ride = ref rides[index];
                    worth += passengers[index] * (annuities[town.PaidPeriods(begins, ride.Periods)] + (discount[ride.Periods] * settled[((begins + ride.Periods) * zones) + ride.To]));
                }

                _worth[(origin * _delays) + delays[kind]] = (discount[begins - period] * worth) + subsidy - _arrivalSubsidy[origin];
            }
        }
    }

    /// <summary>The chance of each ride times its value, for an idle driver of each zone.</summary>
    private void ValueMatches(Day day, int period)
    {
        var (roads, delays, worth, outcomes) = (_graph.Roads, _delays, _worth, _outcomes);
        var reach = day.Reach.AsSpan(period * roads.Length, roads.Length);
        for (int zone = 0, slot = period * town.Zones, road = 0; zone < outcomes.Length; zone++, slot++)
        {
            var value = day.OwnReach[slot] * worth[zone * delays];
            for (var end = _graph.FirstRoad(zone + 1); road < end; road++)
            {
                value += reach[road] * worth[(roads[road].To * delays) + roads[road].Periods];
            }

            outcomes[zone] = (value, (1 - day.MatchChance[slot]) * town.Scenario.Discount);
        }
    }

    /// <summary>Adds the next period's value under the policy, or under the best move.</summary>
    private void ValueMoves(Day day, int period, bool respond, double share)
    {
        var (zones, roads, delays, underWay) = (town.Zones, _graph.Roads, _delays, _underWay);
        Span<double> policy = day.Policy.AsSpan(period * _graph.Moves, _graph.Moves), arrived = _arrived.AsSpan((period + 1) * zones, zones);
        for (int zone = 0, slot = period * zones, road = 0; zone < zones; zone++, slot++)
        {
            var staying = _settled[slot + zones];
            var (expected, best, bestMove) = (staying, staying, _graph.FirstMove(zone));
            policy[bestMove] *= 1 - share;
            for (var end = _graph.FirstRoad(zone + 1); road < end; road++)
            {
                var (move, value) = (ZoneGraph.MoveAlong(road, zone), roads[road].Periods == 1 ? arrived[roads[road].To] : underWay[(road * delays) + roads[road].Periods - 1]);
                expected += policy[move] * (value - staying);
                policy[move] *= 1 - share;
                if (value > best + Indifference)
                {
                    (best, bestMove) = (value, move);
                }
            }

            policy[bestMove] += share;
            _settled[slot] = _outcomes[zone].Matched + (_outcomes[zone].UnmatchedWeight * (respond ? best : expected));
        }
    }

    /// <summary>A relocating driver is matched like an idle one, but is closer to the passengers ahead, and qualifies for their subsidy.</summary>
    private void ValueRelocations(Day day, int period)
    {
        var (roads, delays, worth, underWay) = (_graph.Roads, _delays, _worth, _underWay);
        Span<double> reach = day.Reach.AsSpan(period * roads.Length, roads.Length), arrived = _arrived.AsSpan((period + 1) * town.Zones, town.Zones);
        for (var road = 0; road < roads.Length; road++)
        {
            var (from, to, periods) = roads[road];
            for (var left = periods - 1; left > 0; left--)
            {
                var gain = worth[(to * delays) + left - 1] - worth[(to * delays) + periods] + _arrivalSubsidy[to];
                var next = left == 1 ? arrived[to] : underWay[(road * delays) + left - 1];
                underWay[(road * delays) + left] = _outcomes[from].Matched + (reach[road] * gain) + (_outcomes[from].UnmatchedWeight * next);
            }
        }
    }
}
