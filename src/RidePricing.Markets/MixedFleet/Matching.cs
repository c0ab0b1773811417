using System.Runtime.InteropServices;
using RidePricing.Core;

namespace RidePricing.Markets.MixedFleet;

/// <summary>First come, first served, in four passes: drivers in the cell, AVs in the cell, drivers next door, AVs next door.</summary>
internal sealed class Matching(MixedFleetScenario scenario, HexCity city)
{
    private readonly int[] _drivers = new int[city.Cells], _autonomous = new int[city.Cells];

    /// <summary>Per cell, whether this pass has found that no neighbour has a vehicle left.</summary>
    private readonly bool[] _isBare = new bool[city.Cells];

    /// <summary>Marks each order with who serves it, and takes those vehicles from the idle ones.</summary>
    public void Match(FleetState state, RandomSource random)
    {
        var orders = CollectionsMarshal.AsSpan(state.Orders);
        for (var cell = 0; cell < city.Cells; cell++)
        {
            (_drivers[cell], _autonomous[cell]) = (state.IdleDrivers(cell), state.IdleOf(cell, state.Autonomous));
            (state.Vehicles[cell], state.Requests[cell]) = (_drivers[cell] + _autonomous[cell], 0);
        }

        foreach (ref var order in orders)
        {
            state.Requests[order.Request.From]++;
        }

        // The first two passes cannot affect another cell, so they are made together.
        state.Requests.CopyTo(state.Unserved, 0);
        foreach (ref var order in orders)
        {
            int cell = order.Request.From;
            if (_drivers[cell] + _autonomous[cell] > 0)
            {
                Assign(state, ref order, cell, _drivers[cell] > 0 ? Service.DriverInCell : Service.AutonomousInCell, random);
            }
        }

        MatchNextDoor(state, _drivers, Service.DriverNextDoor, random);
        MatchNextDoor(state, _autonomous, Service.AutonomousNextDoor, random);
    }

    /// <summary>The vehicle comes from the neighbour that has the most.</summary>
    private void MatchNextDoor(FleetState state, int[] idle, Service service, RandomSource random)
    {
        Array.Clear(_isBare);
        foreach (ref var order in CollectionsMarshal.AsSpan(state.Orders))
        {
            if (order.Service != Service.None || _isBare[order.Request.From])
            {
                continue;
            }

            var (fullest, most) = (HexCity.NoCell, 0);
            foreach (var neighbour in city.Destinations(order.Request.From)[1..])
            {
                (fullest, most) = neighbour != HexCity.NoCell && idle[neighbour] > most ? (neighbour, idle[neighbour]) : (fullest, most);
            }

            if (!(_isBare[order.Request.From] = most == 0))
            {
                Assign(state, ref order, fullest, service, random);
            }
        }
    }

    private void Assign(FleetState state, ref Order order, int cell, Service service, RandomSource random)
    {
        (order.Service, order.ServedFrom) = (service, (short)cell);
        var kind = state.Autonomous;
        if (order.IsByDriver)
        {
            // Any of the cell's drivers is as likely as another to be the one.
            kind = 0;
            for (var draw = random.Next(_drivers[cell]--); (draw -= state.IdleOf(cell, kind)) >= 0;)
            {
                kind++;
            }

            order.Commission = (float)(order.Request.Fare * scenario.CommissionRate(state.Coefficient[order.Request.From], state.RequestsPerVehicle(order.Request.From)));
        }
        else
        {
            _autonomous[cell]--;
        }

        order.Kind = (byte)kind;
        state.Idle[(cell * state.Kinds) + kind]--;
        state.Unserved[order.Request.From]--;
    }
}
