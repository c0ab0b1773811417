using RidePricing.Core.Contracts;
using RidePricing.Markets.Bounds;

namespace RidePricing.Markets.MixedFleet.Bound;

/// <summary>
/// Keeps the cells, one hop a step, the step that a pickup from next door takes, patience, and first come, first served.
/// Drivers go where they are told, and the operator chooses how far down each cell's queue to serve, and from where.
/// Each step and cell has two nodes: for its own vehicles, and for those that its neighbours send to its riders.
/// </summary>
internal sealed class FleetRelaxation : Relaxation
{
    /// <summary>What becomes of a cell's new orders in a step. Down the queue, these can only follow in this order.</summary>
    private const int InCell = 0, NextDoor = 1, LaterInCell = 2, LaterNextDoor = 3, Lost = 4;

    /// <summary>Each cell's orders, in the order of service.</summary>
    private readonly Ride[][] _queues;

    /// <summary>By place in a queue, a bit for each fate: whether the best way to it serves this order by an earlier fate.</summary>
    private readonly byte[] _isEarlier;

    public FleetRelaxation(MixedFleetScenario scenario, HexCity city, FleetForesight episode)
        : base(scenario.Steps, 2 * city.Cells)
    {
        int NodeOf(int step, int cell) => Math.Min(End, (step * NodesPerStep) + (2 * cell));
        _queues =
        [
            .. episode.Orders.GroupBy(order => order.Request.From, order => new Ride(
                order.Request.Fare, order.Request.Step, NodeOf(order.Request.Step, order.Request.From),
                NodeOf(order.Request.Step + order.Request.Steps, order.Request.To), order.IsPatient && order.Request.Step + 1 < scenario.Steps))
                .Select(queue => queue.ToArray()),
        ];
        _isEarlier = new byte[_queues.Select(queue => queue.Length).DefaultIfEmpty().Max()];
        RideValue = episode.Orders.Select(order => Math.Max(0.0, order.Request.Fare)).DefaultIfEmpty().Average();
        foreach (var ride in _queues.SelectMany(queue => queue))
        {
            for (var fate = InCell; fate < (ride.CanWait ? Lost : LaterInCell); fate++)
            {
                Traffic[From(ride, fate)]++;
            }

            Traffic[ride.To]++;
        }

        for (var slot = 0; slot < scenario.Steps * city.Cells; slot++)
        {
            var (step, cell) = Math.DivRem(slot, city.Cells);
            Supply[NodeOf(step, cell)] = step == 0 ? episode.Vehicles[cell] : 0;
            foreach (var to in city.Destinations(cell))
            {
                if (to == HexCity.NoCell)
                {
                    continue;
                }

                IdleMoves.Add((NodeOf(step, cell), NodeOf(step + 1, to)));
                if (to != cell && Traffic[NodeOf(step, to) + NextDoor] > 0)
                {
                    IdleMoves.Add((NodeOf(step, cell), NodeOf(step, to) + NextDoor));
                }
            }
        }
    }

    public static Algorithm Algorithm { get; } = BoundAlgorithm.On<MixedFleetScenario>(
        FleetMetrics.Gmv,
        OptionsIn,
        (scenario, run) => episode => new FleetRelaxation(scenario, HexCity.Of(scenario, run.Trips), FleetForesight.Of(scenario, run, episode)));

    /// <summary>The ways to serve a request and the idle moves, at most.</summary>
    public static double OptionsIn(MixedFleetScenario scenario) =>
        (4.0 * scenario.Requests) + (2 * HexCity.Moves * scenario.Steps * scenario.Cells);

    public override IdleProjection ProjectionFor(double[] rates) => new MovingProjection(rates, [.. IdleMoves]);

    public override double ChooseRides(double[] values, double[] balance)
    {
        var total = 0.0;
        foreach (var queue in _queues)
        {
            total += BestFates(queue, values);
            Retrace(queue, balance);
        }

        return total;
    }

    /// <summary>
    /// Those who waited stand before the next step's new orders. So a new order is served in its cell only if they all were,
    /// and at all only if none of them was lost: this is the last fate of one step that allows a fate in the next.
    /// </summary>
    private static int LastBefore(int fate) => Math.Min(Lost, fate + LaterInCell);

    /// <summary>Viterbi's algorithm down a queue. Each sum is the most that the orders so far gain if the last meets that fate or an earlier one.</summary>
    private double BestFates(Ride[] queue, double[] values)
    {
        double inCell = 0, nextDoor = 0, laterInCell = 0, laterNextDoor = 0, lost = 0;
        for (int index = 0, step = queue[0].Step; index < queue.Length; index++)
        {
            ref readonly var ride = ref queue[index];
            for (; step < ride.Step; step++)
            {
                (inCell, nextDoor, laterInCell, laterNextDoor) = (laterInCell, laterNextDoor, lost, lost);
            }

            inCell += Gain(ride, InCell, values);
            nextDoor += Gain(ride, NextDoor, values);
            if (ride.CanWait)
            {
                laterInCell += Gain(ride, LaterInCell, values);
                laterNextDoor += Gain(ride, LaterNextDoor, values);
            }

            var bits = Keep(ref nextDoor, inCell) << NextDoor;
            bits |= Keep(ref laterInCell, nextDoor) << LaterInCell;
            bits |= Keep(ref laterNextDoor, laterInCell) << LaterNextDoor;
            _isEarlier[index] = (byte)(bits | (Keep(ref lost, laterNextDoor) << Lost));
        }

        return lost;

        static int Keep(ref double own, double earlier)
        {
            var isEarlier = earlier > own ? 1 : 0;
            own = double.MaxNative(own, earlier);
            return isEarlier;
        }
    }

    private void Retrace(Ride[] queue, double[] balance)
    {
        for (int index = queue.Length - 1, step = queue[^1].Step, fate = Lost; index >= 0; index--)
        {
            ref readonly var ride = ref queue[index];
            for (; step > ride.Step; step--)
            {
                fate = LastBefore(fate);
            }

            while (((_isEarlier[index] >> fate) & 1) == 1)
            {
                fate--;
            }

            if (fate < (ride.CanWait ? Lost : LaterInCell))
            {
                balance[From(ride, fate)]--;
                balance[To(ride, fate)]++;
            }
        }
    }

    private double Gain(in Ride ride, int fate, double[] values) => ride.Fare - values[From(ride, fate)] + values[To(ride, fate)];

    private int From(in Ride ride, int fate) => ride.From + ((fate >> 1) * NodesPerStep) + (fate & 1);

    /// <summary>Waiting and a pickup from next door each take a step.</summary>
    private int To(in Ride ride, int fate) => Math.Min(End, ride.To + (((fate >> 1) + (fate & 1)) * NodesPerStep));

    /// <summary>An order, with its nodes if it is served at once in its cell.</summary>
    private readonly record struct Ride(float Fare, int Step, int From, int To, bool CanWait);
}
