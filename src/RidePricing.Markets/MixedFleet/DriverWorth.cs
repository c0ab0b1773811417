using System.Runtime.InteropServices;
using RidePricing.Core;

namespace RidePricing.Markets.MixedFleet;

/// <summary>
/// Works out, backwards through an episode, what one more driver in a cell would have added to the operator's reward, in mean fares.
/// The driver takes the order that the cell served worst, and so either serves one more rider or frees another vehicle.
/// </summary>
internal sealed class DriverWorth(MixedFleetScenario scenario, double discount, HexCity city, Returns returns)
{
    private readonly Table<Margin> _margins = new(scenario.Steps, city.Cells);

    /// <summary>By slot: the worth of a driver who ends the step's relocation in the cell.</summary>
    private readonly Table<double> _worth = new(scenario.Steps, city.Cells);

    public void Note(FleetState state)
    {
        var margins = _margins.Row(state.Step);
        for (var cell = 0; cell < city.Cells; cell++)
        {
            var rate = scenario.CommissionRate(state.Coefficient[cell], state.RequestsPerVehicle(cell));
            var rateWithOneMore = scenario.CommissionRate(state.Coefficient[cell], state.Requests[cell] / (state.Vehicles[cell] + 1.0));
            margins[cell] = new(null, rate, rateWithOneMore, 0);
        }

        foreach (ref readonly var order in CollectionsMarshal.AsSpan(state.Orders))
        {
            ref var margin = ref margins[order.Request.From];
            margin.DriversFares += order.IsByDriver ? order.Request.Fare : 0;
            if (Rank(order.Service) > Rank(margin.Worst?.Service ?? Service.DriverInCell))
            {
                margin.Worst = order;
            }
        }

        static int Rank(Service service) => service == Service.None ? int.MaxValue : (int)service;
    }

    /// <param name="log">Has the AVs' values.</param>
    public void Compute(EpisodeLog log)
    {
        for (var step = scenario.Steps - 1; step > 0; step--)
        {
            for (var cell = 0; cell < city.Cells; cell++)
            {
                _worth[step - 1, cell] = discount * AtMatching(log, step, cell);
            }
        }
    }

    public double AfterMove(int step, int cell) => _worth[step, cell];

    /// <summary>The worth of an idle driver who is about to move as the policy has it.</summary>
    public double BeforeMove(int step, int cell, int type)
    {
        var worth = 0.0;
        for (var move = 0; move < HexCity.Moves; move++)
        {
            var to = city.Destinations(cell)[move];
            worth += to == HexCity.NoCell ? 0 : returns.ChancesOf(step, cell, type)[move] * AfterMove(step, to);
        }

        return worth;
    }

    private double AtMatching(EpisodeLog log, int step, int cell)
    {
        var margin = _margins[step, cell];
        var onOthersFares = margin.DriversFares * (margin.RateWithOneMore - margin.Rate) / returns.Money;
        if (margin.Worst is not { } order)
        {
            return onOthersFares + Spare(log, step, cell, isDriver: true);
        }

        var withDriver = onOthersFares + Serving(log, step, order with { Service = Service.DriverInCell }, margin.RateWithOneMore);
        return order.Service == Service.None ? withDriver
            : withDriver - Serving(log, step, order, margin.RateWithOneMore) + Spare(log, step, order.ServedFrom, order.IsByDriver);
    }

    /// <summary>A vehicle that its own cell does not need takes an unserved order next door, or else moves on.</summary>
    private double Spare(EpisodeLog log, int step, int cell, bool isDriver)
    {
        foreach (var neighbour in city.Destinations(cell)[1..])
        {
            if (neighbour != HexCity.NoCell && _margins[step, neighbour] is { Worst: { Service: Service.None } order } margin)
            {
                return Serving(log, step, order with { Service = isDriver ? Service.DriverNextDoor : Service.AutonomousNextDoor }, margin.Rate);
            }
        }

        var worth = 0.0;
        for (var type = 0; isDriver && type < scenario.DriverTypes; type++)
        {
            worth += BeforeMove(step, cell, type) / scenario.DriverTypes;
        }

        return isDriver ? worth : returns.BeforeMove(log, step, cell, kind: scenario.DriverTypes);
    }

    /// <summary>The operator's reward for an order, and the worth of its vehicle where the trip ends.</summary>
    private double Serving(EpisodeLog log, int step, Order order, double rate)
    {
        var (trip, delay) = (order.Request, order.PickupSteps + order.Request.Steps - 1);
        var reward = scenario.ServiceWeight + (order.IsByDriver ? rate * trip.Fare : trip.Fare - (scenario.CostPerKm * trip.Km));
        var ends = (Math.Min(step + delay, scenario.Steps - 1) * city.Cells) + trip.To;
        var later = order.IsByDriver ? _worth.Flat[ends] : log.Values[(ends * (scenario.DriverTypes + 1)) + scenario.DriverTypes];
        return (reward / returns.Money) + (Math.Pow(discount, delay) * later);
    }

    /// <summary>What one more driver would change in a cell's matching.</summary>
    /// <param name="Worst">Its order of the latest pass, or an unserved one; null when its own drivers served all.</param>
    /// <param name="Rate">The commission rate in force.</param>
    /// <param name="RateWithOneMore">The same with one more vehicle, which lowers DS.</param>
    /// <param name="DriversFares">The fares that the rate was paid on.</param>
    private record struct Margin(Order? Worst, double Rate, double RateWithOneMore, double DriversFares);
}
