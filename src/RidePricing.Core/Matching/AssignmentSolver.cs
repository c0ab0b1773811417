using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RidePricing.Core.Matching;

/// <summary>
/// Exact rectangular assignment by shortest augmenting paths (Jonker and Volgenant; Crouse, "On implementing 2D
/// rectangular assignment algorithms"). Matrices are row by row. An instance keeps its buffers, so it allocates
/// nothing once it has met its largest problem, and serves one thread at a time.
/// </summary>
internal sealed class AssignmentSolver
{
    public const int Unmatched = -1;

    private readonly CostTable _costs = new();

    /// <summary>By row.</summary>
    private double[] _rowPrice = [];

    /// <summary>By slot of a taken column. A free column's price is 0.</summary>
    private double[] _price = [], _openPrice = [], _openDistance = [];
    private int[] _rowIn = [];

    /// <summary>The rows that the present search has been through, in order.</summary>
    private Visit[] _visits = [];

    /// <summary>Finds the matching of the highest total weight. An edge that is NaN, or not above zero, is never used.</summary>
    /// <param name="weights">The weight of each row with each column.</param>
    /// <param name="columnOfRow">Receives each row's column, or <see cref="Unmatched"/>. Its length is the number of rows.</param>
    /// <returns>The total weight.</returns>
    public double Maximise(ReadOnlySpan<double> weights, Span<int> columnOfRow)
    {
        // An edge that is left out costs nothing, so a complete assignment always exists.
        var columns = _costs.Load(weights, columnOfRow.Length, isProfit: true);
        Solve(columnOfRow);
        var total = 0.0;
        for (var row = 0; row < columnOfRow.Length; row++)
        {
            var weight = columnOfRow[row] == Unmatched ? 0 : weights[(row * columns) + columnOfRow[row]];
            (total, columnOfRow[row]) = weight > 0 ? (total + weight, columnOfRow[row]) : (total, Unmatched);
        }

        return total;
    }

    /// <summary>Matches all of the shorter side at the lowest total cost. An edge that is NaN or +∞ is missing.</summary>
    /// <param name="costs">The cost of each row with each column.</param>
    /// <param name="columnOfRow">Receives each row's column, or <see cref="Unmatched"/>. Its length is the number of rows.</param>
    /// <returns>The total cost, or +∞ with nothing matched when the missing edges allow no such assignment.</returns>
    public double Minimise(ReadOnlySpan<double> costs, Span<int> columnOfRow)
    {
        var columns = _costs.Load(costs, columnOfRow.Length, isProfit: false);
        var total = Solve(columnOfRow) ? 0 : double.PositiveInfinity;
        for (var row = 0; row < columnOfRow.Length; row++)
        {
            total += columnOfRow[row] == Unmatched ? 0 : costs[(row * columns) + columnOfRow[row]];
        }

        return total;
    }

    private bool Solve(Span<int> columnOfRow)
    {
        var slots = _costs.SlotStride;
        if (_price.Length < slots)
        {
            var size = 2 * slots;
            (_rowPrice, _price, _openPrice, _openDistance) = (new double[size], new double[size], new double[size], new double[size]);
            (_rowIn, _visits) = (new int[size], new Visit[size]);
        }

        columnOfRow.Fill(Unmatched);
        Array.Clear(_rowPrice, 0, slots);
        Array.Fill(_openPrice, double.NegativeInfinity, 0, slots);
        for (var row = 0; row < _costs.Rows; row++)
        {
            if (!Augment(row))
            {
                return false;
            }
        }

        for (var slot = 0; slot < _costs.Rows; slot++)
        {
            var (row, column) = (_rowIn[slot], _costs.ColumnIn(slot));
            columnOfRow[_costs.IsTransposed ? column : row] = _costs.IsTransposed ? row : column;
        }

        return true;
    }

    /// <summary>Dijkstra's search over reduced costs, from an unmatched row to the nearest free column. Among equals a free one wins, which ends the search.</summary>
    private bool Augment(int start)
    {
        _costs.Enter(start);
        Array.Fill(_openDistance, double.PositiveInfinity, 0, CostTable.WholeVectors(start));
        var (row, slot, reached, nearestFree, visited) = (start, Unmatched, 0.0, double.PositiveInfinity, 0);
        while (true)
        {
            var toRow = reached - _rowPrice[row];
            var toFree = toRow + _costs.LeastFree(row);
            _visits[visited++] = new(row, slot, reached, toRow, toFree);
            nearestFree = double.MinNative(nearestFree, toFree);
            reached = Relax(row, toRow);
            if (nearestFree <= reached)
            {
                break;
            }

            // These infinities keep a closed column out of later scans with no branch in them.
            slot = _costs.FirstSlotWith(_openDistance, reached);
            (_openDistance[slot], _openPrice[slot], row) = (double.PositiveInfinity, double.NegativeInfinity, _rowIn[slot]);
        }

        if (double.IsPositiveInfinity(nearestFree))
        {
            return false;
        }

        var visits = _visits.AsSpan(0, visited);
        TurnPath(visits, nearestFree);
        Reprice(visits, nearestFree);
        return true;
    }

    /// <summary>Shortens the way to each open taken column through this row, and returns the least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Relax(int row, double toRow)
    {
        var taken = _costs.Taken(row);
        ref double costs = ref MemoryMarshal.GetReference(taken), prices = ref _openPrice[0], distances = ref _openDistance[0];
        Vector<double> offset = new(toRow), least = new(double.PositiveInfinity);
        for (nuint at = 0; at < (nuint)taken.Length; at += (nuint)Vector<double>.Count)
        {
            var through = offset + Vector.LoadUnsafe(ref costs, at) - Vector.LoadUnsafe(ref prices, at);
            var known = Vector.MinNative(through, Vector.LoadUnsafe(ref distances, at));
            known.StoreUnsafe(ref distances, at);
            least = Vector.MinNative(least, known);
        }

        return CostTable.Least(least);
    }

    /// <summary>Gives the first free column at this distance a slot, and moves each row on the way to it one column on.</summary>
    private void TurnPath(ReadOnlySpan<Visit> visits, double distance)
    {
        var (column, from) = (int.MaxValue, 0);
        for (var visit = 0; visit < visits.Length; visit++)
        {
            if (visits[visit].ToFree == distance && _costs.FirstFree(visits[visit].Row, visits[visit].ToRow, distance) is var first && first < column)
            {
                (column, from) = (first, visit);
            }
        }

        var slot = _costs.Take(column);
        (_price[slot], _openPrice[slot], _rowIn[slot]) = (0, 0, visits[from].Row);
        while (from > 0)
        {
            // The search keeps no predecessors: finding the few on the path again is cheaper.
            (slot, distance, from) = (visits[from].Slot, visits[from].Distance, 0);
            while (visits[from].ToRow + _costs.Taken(visits[from].Row)[slot] - _price[slot] != distance)
            {
                from++;
            }

            _rowIn[slot] = visits[from].Row;
        }
    }

    private void Reprice(ReadOnlySpan<Visit> visits, double distance)
    {
        _rowPrice[visits[0].Row] += distance;
        foreach (ref readonly var visit in visits[1..])
        {
            var slack = distance - visit.Distance;
            _openPrice[visit.Slot] = _price[visit.Slot] -= slack;
            _rowPrice[visit.Row] += slack;
        }
    }

    /// <summary>A row, reached through the column in <paramref name="Slot"/> at <paramref name="Distance"/>.</summary>
    private readonly record struct Visit(int Row, int Slot, double Distance, double ToRow, double ToFree);
}
