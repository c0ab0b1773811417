using System.Runtime.InteropServices;

namespace RidePricing.Markets.MixedFleet;

/// <summary>
/// Works out, backwards through an episode, what it was worth to be in each cell. A driver counts on the mean of what
/// the cell's drivers got. The operator counts only what one more AV would have added: an order that went unserved.
/// </summary>
internal sealed class Returns(MixedFleetScenario scenario, TwoSidedSettings settings, HexCity city, double relocationCost)
{
    private readonly int _kinds = scenario.DriverTypes + 1;
    private readonly List<Order>[] _orders = [.. Enumerable.Range(0, scenario.Steps).Select(_ => new List<Order>())];

    /// <summary>By slot: the commission rate in force.</summary>
    private readonly float[] _rates = new float[scenario.Steps * city.Cells];

    /// <summary>By cell and kind: the summed returns of the orders that the kind's vehicles there served, and of the cell's unserved orders.</summary>
    private readonly double[] _served = new double[city.Cells * (scenario.DriverTypes + 1)], _missed = new double[city.Cells * (scenario.DriverTypes + 1)];
    private readonly int[] _servedByDrivers = new int[city.Cells];

    /// <summary>By slot, kind and move: the chances that the policies gave.</summary>
    public float[] Chances { get; } = new float[scenario.Steps * city.Cells * (scenario.DriverTypes + 1) * HexCity.Moves];

    /// <summary>A relocation, in mean fares.</summary>
    public float MoveCost { get; } = (float)(relocationCost / Math.Max(0.01, city.MeanFare));

    /// <summary>The unit in which the learners count: a mean fare.</summary>
    public double Money => Math.Max(0.01, city.MeanFare);

    public void Note(FleetState state)
    {
        var slots = state.Step * city.Cells;
        _orders[state.Step].Clear();
        _orders[state.Step].AddRange(state.Orders);
        for (var cell = 0; cell < city.Cells; cell++)
        {
            _rates[slots + cell] = (float)scenario.CommissionRate(state.Coefficient[cell], state.RequestsPerVehicle(cell));
        }
    }

    public ReadOnlySpan<float> ChancesOf(int step, int cell, int kind) =>
        Chances.AsSpan(((((step * city.Cells) + cell) * _kinds) + kind) * HexCity.Moves, HexCity.Moves);

    /// <summary>What a vehicle that the matching left idle goes on to get, as it moves by the policy.</summary>
    public double BeforeMove(EpisodeLog log, int step, int cell, int kind)
    {
        var value = 0.0;
        for (var move = 0; move < HexCity.Moves; move++)
        {
            if (city.Destinations(cell)[move] is not HexCity.NoCell and var to)
            {
                value += ChancesOf(step, cell, kind)[move] * (log.Value(step, to, kind) - (move == 0 ? 0 : MoveCost));
            }
        }

        return value;
    }

    /// <summary>Fills in the log's returns, and blends its values, which come in as the target critics', with them.</summary>
    public void Compute(EpisodeLog log)
    {
        var last = (scenario.Steps - 1) * city.Cells * _kinds;
        log.Returns.AsSpan(last).Clear();
        log.Values.AsSpan(last).Clear();
        for (var step = scenario.Steps - 1; step > 0; step--)
        {
            SumOrders(log, step);
            for (var index = 0; index < city.Cells * _kinds; index++)
            {
                var (cell, kind) = Math.DivRem(index, _kinds);
                var before = ((step - 1) * city.Cells * _kinds) + index;
                log.Returns[before] = (float)(settings.Discount * AtMatching(log, step, cell, kind));
                log.Values[before] += (float)settings.TraceDecay * (log.Returns[before] - log.Values[before]);
            }
        }
    }

    private void SumOrders(EpisodeLog log, int step)
    {
        Array.Clear(_served);
        Array.Clear(_missed);
        Array.Clear(_servedByDrivers);
        foreach (ref readonly var order in CollectionsMarshal.AsSpan(_orders[step]))
        {
            if (order.Service != Service.None && !order.IsByDriver)
            {
                continue;
            }

            var (trip, isMissed) = (order.Request, order.Service == Service.None);
            var (margin, delay) = (trip.Fare - (scenario.CostPerKm * trip.Km), order.PickupSteps + trip.Steps - 1);
            var later = step + delay < scenario.Steps ? Math.Pow(settings.Discount, delay) : 0;
            var ends = ((Math.Min(step + delay, scenario.Steps - 1) * city.Cells) + trip.To) * _kinds;
            _servedByDrivers[order.ServedFrom] += isMissed ? 0 : 1;
            for (var kind = 0; kind < _kinds; kind++)
            {
                var reward = margin + (kind == _kinds - 1 ? scenario.ServiceWeight : -trip.Fare * _rates[(step * city.Cells) + trip.From]);
                (isMissed ? ref _missed[(trip.From * _kinds) + kind] : ref _served[(order.ServedFrom * _kinds) + kind]) += (reward / Money) + (later * log.Values[ends + kind]);
            }
        }
    }

    /// <summary>What a vehicle of this kind, idle in the cell as the step's matching begins, goes on to get.</summary>
    private double AtMatching(EpisodeLog log, int step, int cell, int kind)
    {
        var slots = step * city.Cells;
        var idleDrivers = FleetState.Sum(log.Idle.AsSpan((slots + cell) * _kinds, _kinds - 1));
        var unmatched = BeforeMove(log, step, cell, kind);
        var (nearOrders, nearReturns) = (0, 0.0);
        for (var move = 0; move < HexCity.Moves; move++)
        {
            if (city.Destinations(cell)[move] is not HexCity.NoCell and var to)
            {
                (nearOrders, nearReturns) = (nearOrders + log.Unserved[slots + to], nearReturns + _missed[(to * _kinds) + kind]);
            }
        }

        if (kind < _kinds - 1 && idleDrivers + _servedByDrivers[cell] > 0)
        {
            return (_served[(cell * _kinds) + kind] + (idleDrivers * unmatched)) / (idleDrivers + _servedByDrivers[cell]);
        }

        // An order next door loses a step to the pickup, which costs about as much as a step of the cell's own value.
        return log.Unserved[slots + cell] > 0 ? _missed[(cell * _kinds) + kind] / log.Unserved[slots + cell]
            : nearOrders > 0 ? Math.Max(unmatched, (nearReturns / nearOrders) - (Math.Abs(nearReturns / nearOrders) * PickupLoss(step)))
            : unmatched;
    }

    /// <summary>The share of a vehicle's remaining discounted steps that one step is; none at the very end, where nothing follows the trip.</summary>
    private double PickupLoss(int step)
    {
        var left = scenario.Steps - step;
        return left == 1 ? 0 : settings.Discount < 1 ? (1 - settings.Discount) / (1 - Math.Pow(settings.Discount, left)) * 0.7 : 0.7 / left;
    }
}
