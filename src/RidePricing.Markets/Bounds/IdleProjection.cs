namespace RidePricing.Markets.Bounds;

/// <summary>Moves values to the nearest at which no idle move gains. A node gives way in proportion to its rate.</summary>
internal abstract class IdleProjection
{
    /// <param name="values">Per node.</param>
    /// <param name="size">That of the step which led to them.</param>
    public abstract void Apply(double[] values, double size);
}

/// <summary>Exact, for vehicles that can only wait where they are: pools adjacent violators along each place's steps.</summary>
internal sealed class WaitingProjection(double[] rates, int nodesPerStep) : IdleProjection
{
    private readonly Pool[] _pools = new Pool[rates.Length / nodesPerStep];

    public override void Apply(double[] values, double size)
    {
        for (var place = 0; place < nodesPerStep; place++)
        {
            var count = 0;
            for (var node = place; node < values.Length - 1; node += nodesPerStep)
            {
                var pool = new Pool(values[node], 1 / rates[node], 1);
                for (; count > 0 && _pools[count - 1].Value < pool.Value; count--)
                {
                    pool = pool.With(_pools[count - 1]);
                }

                _pools[count++] = pool;
            }

            var next = place;
            foreach (var pool in _pools.AsSpan(0, count))
            {
                for (var step = 0; step < pool.Steps; step++, next += nodesPerStep)
                {
                    values[next] = Math.Max(0, pool.Value);
                }
            }
        }
    }

    /// <summary>Consecutive steps that share one value.</summary>
    private readonly record struct Pool(double Value, double Weight, int Steps)
    {
        public Pool With(Pool other) =>
            new(((Value * Weight) + (other.Value * other.Weight)) / (Weight + other.Weight), Weight + other.Weight, Steps + other.Steps);
    }
}

/// <summary>Approximate, for any moves: sweeps of Hildreth's method, in which idle vehicles take each move until it gains nothing.</summary>
internal sealed class MovingProjection(double[] rates, (int From, int To)[] moves) : IdleProjection
{
    /// <summary>The gain that may be left, as a share of the step.</summary>
    private const double Tolerance = 0.01;

    /// <summary>Quiet cells between busy ones need many sweeps, which a small town can afford.</summary>
    private readonly int _mostSweeps = Math.Clamp(200_000 / moves.Length, 3, 300);

    /// <summary>Per move, the vehicles that make it. The next projection starts from them.</summary>
    private readonly double[] _idle = new double[moves.Length];

    /// <summary>Per move, how many more a unit of gain draws.</summary>
    private readonly double[] _response = Array.ConvertAll(moves, move => 1 / (rates[move.From] + rates[move.To]));

    public override void Apply(double[] values, double size)
    {
        for (var move = 0; move < moves.Length; move++)
        {
            Send(_idle[move], moves[move], values, size);
        }

        var left = double.PositiveInfinity;
        for (var sweep = 0; sweep < _mostSweeps && left > Tolerance * size; sweep++)
        {
            left = Sweep(values, size);
        }
    }

    /// <summary>Returns the largest gain or loss that it evened out.</summary>
    private double Sweep(double[] values, double size)
    {
        var largest = 0.0;
        for (var move = moves.Length - 1; move >= 0; move--)
        {
            var gain = values[moves[move].To] - values[moves[move].From];
            if (gain > 0 || _idle[move] > 0)
            {
                var more = double.MaxNative(-_idle[move], gain * _response[move] / size);
                (_idle[move], largest) = (_idle[move] + more, double.MaxNative(largest, Math.Abs(gain)));
                Send(more, moves[move], values, size);
            }
        }

        return largest;
    }

    private void Send(double vehicles, (int From, int To) move, double[] values, double size)
    {
        values[move.From] += size * rates[move.From] * vehicles;
        values[move.To] -= size * rates[move.To] * vehicles;
    }
}
