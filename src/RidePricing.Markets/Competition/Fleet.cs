using System.Numerics;

namespace RidePricing.Markets.Competition;

/// <summary>One provider's idle vehicles on the grid. Finding the nearest takes the same time for any size of fleet.</summary>
internal sealed class Fleet(int size)
{
    public const int Side = 10;
    public const int Cells = Side * Side;
    public const int MaxDistance = 2 * (Side - 1);

    private readonly int[] _idleInCell = new int[Cells];

    /// <summary>For each row, a bit for every column that holds an idle vehicle.</summary>
    private readonly uint[] _occupied = new uint[Side];
    private double _availability = double.NaN;

    public int Size { get; } = size;

    public int Idle { get; private set; }

    /// <summary>ln(1 + F/V).</summary>
    public double Availability => double.IsNaN(_availability) ? _availability = Math.Log(1 + ((double)Idle / Size)) : _availability;

    public static double PickupSeconds(int distanceCells) => 60 + (340.0 * distanceCells / MaxDistance);

    public void Clear()
    {
        Array.Clear(_idleInCell);
        Array.Clear(_occupied);
        (Idle, _availability) = (0, double.NaN);
    }

    public void Park(int cell)
    {
        _idleInCell[cell]++;
        _occupied[cell / Side] |= 1u << (cell % Side);
        (Idle, _availability) = (Idle + 1, double.NaN);
    }

    public void Dispatch(int cell)
    {
        if (--_idleInCell[cell] == 0)
        {
            _occupied[cell / Side] &= ~(1u << (cell % Side));
        }

        (Idle, _availability) = (Idle - 1, double.NaN);
    }

    /// <summary>The cell of the nearest idle vehicle and its Manhattan distance, which is beyond <see cref="MaxDistance"/> if there is none.</summary>
    public (int Cell, int Distance) Nearest(int origin)
    {
        var (originRow, originColumn) = Math.DivRem(origin, Side);
        var nearest = (Cell: -1, Distance: MaxDistance + 1);

        // Rows are visited outwards (0, +1, −1, +2, …) until they lie further off than the best so far.
        for (var offset = 0; Math.Abs(offset) < Math.Min(nearest.Distance, Side); offset = offset > 0 ? -offset : 1 - offset)
        {
            var row = originRow + offset;
            if (row is < 0 or >= Side)
            {
                continue;
            }

            var east = BitOperations.TrailingZeroCount(_occupied[row] >> originColumn);
            var west = BitOperations.LeadingZeroCount(_occupied[row] << (31 - originColumn));
            var distance = Math.Abs(offset) + Math.Min(east, west);
            if (distance < nearest.Distance)
            {
                nearest = ((row * Side) + originColumn + (east <= west ? east : -west), distance);
            }
        }

        return nearest;
    }
}
