namespace RidePricing.Markets.Bounds;

/// <summary>
/// An episode that is known in advance, as vehicles that flow through nodes of place and time. Its Lagrangian dual gives each
/// node a value: a ride pays that of the node where it takes its vehicle, and is paid that of the node where it leaves it.
/// As long as no idle move gains value, the fleet's first value and the best choice of rides add up to an upper bound.
/// </summary>
internal abstract class Relaxation(int steps, int nodesPerStep)
{
    /// <summary>Where vehicles are once the episode is over. It is worth nothing.</summary>
    public int End { get; } = steps * nodesPerStep;

    /// <summary>Per node, the vehicles that start there.</summary>
    public double[] Supply { get; } = new double[(steps * nodesPerStep) + 1];

    /// <summary>Per node, about how many rides could start or end there. Busy nodes take smaller steps.</summary>
    public double[] Traffic { get; } = new double[(steps * nodesPerStep) + 1];

    /// <summary>What a vehicle can do without a ride. The moves into a node come before those out of it.</summary>
    public List<(int From, int To)> IdleMoves { get; } = [];

    /// <summary>What a typical ride earns.</summary>
    public double RideValue { get; protected init; }

    protected int NodesPerStep => nodesPerStep;

    public int StepsLeft(int node) => steps - (node / nodesPerStep);

    /// <param name="rates">Per node, how readily its value gives way.</param>
    public abstract IdleProjection ProjectionFor(double[] rates);

    /// <summary>The most that rides can gain if vehicles are bought and sold at these values.</summary>
    /// <param name="values">Per node.</param>
    /// <param name="balance">Per node; the chosen rides add the vehicles that they leave, and subtract those that they take.</param>
    public abstract double ChooseRides(double[] values, double[] balance);
}
