using RidePricing.Core;

namespace RidePricing.Markets.MixedFleet;

/// <summary>
/// Makes the drivers' experience tuples. Vehicles are only counted, so a driver is followed by lot:
/// all drivers of a type in a cell are equally likely to have had each of their orders.
/// </summary>
internal sealed class DriverPaths(MixedFleetScenario scenario, double discount, HexCity city, double relocationCost)
{
    /// <summary>A larger fleet's moves are thinned out to about this many an episode.</summary>
    private const double MostSteps = 100_000;

    /// <summary>By slot and kind, the orders that the drivers there took.</summary>
    private readonly Dictionary<int, List<Order>> _orders = [];
    private readonly List<(int Step, int Cell, int Type, int Move, int Drivers)> _moves = [];

    /// <summary>Notes a step's matching and the moves after it.</summary>
    public void Note(FleetState state)
    {
        foreach (var order in state.Orders.Where(order => order.IsByDriver))
        {
            var place = Place(state.Step, order.ServedFrom, order.Kind);
            (_orders.GetValueOrDefault(place) ?? (_orders[place] = [])).Add(order);
        }

        for (var row = 0; row < city.Cells * scenario.DriverTypes; row++)
        {
            var (cell, type) = Math.DivRem(row, scenario.DriverTypes);
            for (var move = 0; move < HexCity.Moves; move++)
            {
                if (state.RelocationsOf(cell, type)[move] is > 0 and var drivers)
                {
                    _moves.Add((state.Step, cell, type, move, drivers));
                }
            }
        }
    }

    /// <summary>Fills in the driver steps of the episode just noted, and forgets it.</summary>
    public void Follow(Experience experience, RandomSource random)
    {
        experience.DriverSteps.Clear();
        var share = Math.Min(1, MostSteps / _moves.Sum(move => (double)move.Drivers));
        foreach (var (step, cell, type, move, drivers) in _moves)
        {
            for (var left = (int)((drivers * share) + random.NextDouble()); left > 0; left--)
            {
                experience.DriverSteps.Add(FollowOne(experience, step, cell, type, move, random));
            }
        }

        _moves.Clear();
        _orders.Clear();
    }

    private DriverStep FollowOne(Experience experience, int step, int cell, int type, int move, RandomSource random)
    {
        var (now, here, reward) = (step + 1, city.Destinations(cell)[move], move == 0 ? 0 : -relocationCost);
        while (now < scenario.Steps && _orders.TryGetValue(Place(now, here, type), out var orders))
        {
            var lot = random.Next(orders.Count + experience.Idle[Place(now, here, type)]);
            if (lot >= orders.Count)
            {
                break;
            }

            var (order, trip) = (orders[lot], orders[lot].Request);
            reward += Math.Pow(discount, now - step - 1) * (trip.Fare - (scenario.CostPerKm * trip.Km) - order.Commission);
            (now, here) = (now + order.PickupSteps + trip.Steps, trip.To);
        }

        return new((short)step, (short)cell, (short)type, (short)move, (short)now, (short)here, (float)reward);
    }

    private int Place(int step, int cell, int type) => (((step * city.Cells) + cell) * (scenario.DriverTypes + 1)) + type;
}
