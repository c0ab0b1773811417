using System.Numerics;

namespace RidePricing.Core.Matching;

/// <summary>
/// Exact rectangular assignment by shortest augmenting paths (Jonker and Volgenant; Crouse, "On implementing 2D
/// rectangular assignment algorithms"). Matrices are row by row. An instance keeps its buffers, so it allocates
/// nothing once it has met its largest problem, and serves one thread at a time.
/// </summary>
internal sealed class AssignmentSolver
{
    public const int Unmatched = -1;

    private double[] _costs = [], _rowPrice = [], _columnPrice = [], _openPrice = [], _openDistance = [], _distance = [], _takenPenalty = [];
    private long[] _cameFrom = [];
    private int[] _columnOf = [], _rowOf = [], _closed = [];

    /// <summary>The shorter side, the longer side, and the longer padded to whole vectors.</summary>
    private int _rows, _columns, _stride;

    /// <summary>Finds the matching of the highest total weight. An edge that is NaN, or not above zero, is never used.</summary>
    /// <param name="weights">The weight of each row with each column.</param>
    /// <param name="columnOfRow">Receives each row's column, or <see cref="Unmatched"/>. Its length is the number of rows.</param>
    /// <returns>The total weight.</returns>
    public double Maximise(ReadOnlySpan<double> weights, Span<int> columnOfRow)
    {
        // An edge that is left out costs nothing, so a complete assignment always exists.
        var columns = Load(weights, columnOfRow.Length, isProfit: true);
        Solve(columnOfRow, columns);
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
        var columns = Load(costs, columnOfRow.Length, isProfit: false);
        var total = Solve(columnOfRow, columns) ? 0 : double.PositiveInfinity;
        for (var row = 0; row < columnOfRow.Length; row++)
        {
            total += columnOfRow[row] == Unmatched ? 0 : costs[(row * columns) + columnOfRow[row]];
        }

        return total;
    }

    /// <summary>Copies the matrix as costs, with the shorter side as its rows, and returns the caller's number of columns.</summary>
    private int Load(ReadOnlySpan<double> values, int rows, bool isProfit)
    {
        var columns = rows == 0 ? 0 : values.Length / rows;
        if (rows * columns != values.Length || values.Contains(isProfit ? double.PositiveInfinity : double.NegativeInfinity))
        {
            throw new ArgumentException("The matrix must have whole rows, and no edge that is infinitely good.", nameof(values));
        }

        var lanes = Vector<double>.Count;
        (_rows, _columns) = (Math.Min(rows, columns), Math.Max(rows, columns));
        _stride = (_columns + lanes - 1) / lanes * lanes;
        Reserve();
        for (var row = 0; row < _rows; row++)
        {
            var costs = _costs.AsSpan(row * _stride, _stride);
            if (rows <= columns)
            {
                values.Slice(row * columns, columns).CopyTo(costs);
            }

            for (var column = 0; rows > columns && column < rows; column++)
            {
                costs[column] = values[(column * columns) + row];
            }

            for (var column = 0; isProfit && column < _stride; column += lanes)
            {
                var weights = new Vector<double>(costs[column..]);
                Vector.ConditionalSelect(Vector.GreaterThan(weights, Vector<double>.Zero), -weights, Vector<double>.Zero).CopyTo(costs[column..]);
            }

            costs[_columns..].Fill(double.PositiveInfinity);
        }

        return columns;
    }

    private void Reserve()
    {
        if (_costs.Length < (long)_rows * _stride)
        {
            _costs = new double[checked((int)(1.5 * _rows * _stride))];
        }

        if (_rowOf.Length < _stride)
        {
            var size = 2 * _stride;
            (_rowPrice, _columnPrice, _openPrice) = (new double[size], new double[size], new double[size]);
            (_openDistance, _distance, _takenPenalty) = (new double[size], new double[size], new double[size]);
            (_cameFrom, _columnOf, _rowOf, _closed) = (new long[size], new int[size], new int[size], new int[size]);
        }
    }

    private bool Solve(Span<int> columnOfRow, int columns)
    {
        columnOfRow.Fill(Unmatched);
        Array.Clear(_rowPrice, 0, _rows);
        Array.Clear(_columnPrice, 0, _stride);
        Array.Clear(_openPrice, 0, _stride);
        Array.Clear(_takenPenalty, 0, _stride);
        Array.Fill(_columnOf, Unmatched, 0, _rows);
        Array.Fill(_rowOf, Unmatched, 0, _stride);
        for (var row = 0; row < _rows; row++)
        {
            if (!Augment(row))
            {
                return false;
            }
        }

        for (var row = 0; row < _rows; row++)
        {
            var (callersRow, callersColumn) = columnOfRow.Length <= columns ? (row, _columnOf[row]) : (_columnOf[row], row);
            columnOfRow[callersRow] = callersColumn;
        }

        return true;
    }

    /// <summary>Dijkstra's search over reduced costs, from an unmatched row to the nearest free column.</summary>
    private bool Augment(int start)
    {
        Array.Fill(_openDistance, double.PositiveInfinity, 0, _stride);
        var (row, closed, reached, column) = (start, 0, 0.0, Unmatched);
        while (row != Unmatched)
        {
            column = Relax(row, reached - _rowPrice[row], out reached);
            if (column == Unmatched)
            {
                return false;
            }

            // These infinities keep a closed column out of later scans with no branch in them.
            (_distance[column], _openDistance[column], _openPrice[column]) = (reached, double.PositiveInfinity, double.NegativeInfinity);
            _closed[closed++] = column;
            row = _rowOf[column];
        }

        _rowPrice[start] += reached;
        _takenPenalty[column] = double.PositiveInfinity;
        foreach (var passed in _closed.AsSpan(0, closed))
        {
            var slack = reached - _distance[passed];
            _openPrice[passed] = _columnPrice[passed] -= slack;
            if (passed != column)
            {
                _rowPrice[_rowOf[passed]] += slack;
            }
        }

        while (row != start)
        {
            row = _rowOf[column] = (int)_cameFrom[column];
            (_columnOf[row], column) = (column, _columnOf[row]);
        }

        return true;
    }

    /// <summary>Shortens the way to each open column through this row, and returns the nearest. Among equals it takes a free one, which ends the search.</summary>
    private int Relax(int row, double toRow, out double nearest)
    {
        ref double costs = ref _costs[row * _stride], prices = ref _openPrice[0], distances = ref _openDistance[0], penalties = ref _takenPenalty[0];
        ref var cameFrom = ref _cameFrom[0];
        Vector<double> offset = new(toRow), least = new(double.PositiveInfinity), leastFree = least;
        var from = new Vector<long>(row);
        for (nuint at = 0; at < (nuint)_stride; at += (nuint)Vector<double>.Count)
        {
            var known = Vector.LoadUnsafe(ref distances, at);
            var through = offset + Vector.LoadUnsafe(ref costs, at) - Vector.LoadUnsafe(ref prices, at);
            var isShorter = Vector.LessThan(through, known);
            known = Vector.ConditionalSelect(isShorter, through, known);
            known.StoreUnsafe(ref distances, at);
            Vector.ConditionalSelect(isShorter, from, Vector.LoadUnsafe(ref cameFrom, at)).StoreUnsafe(ref cameFrom, at);
            least = Vector.MinNative(least, known);
            leastFree = Vector.MinNative(leastFree, known + Vector.LoadUnsafe(ref penalties, at));
        }

        nearest = Least(least);
        var wantsFree = Least(leastFree) == nearest;
        var wanted = new Vector<double>(nearest);
        for (var at = 0; at < _stride && nearest < double.PositiveInfinity; at += Vector<double>.Count)
        {
            var candidates = Vector.LoadUnsafe(ref distances, (nuint)at) + (wantsFree ? Vector.LoadUnsafe(ref penalties, (nuint)at) : Vector<double>.Zero);
            if (Vector.EqualsAny(candidates, wanted))
            {
                return at + Vector.IndexOf(candidates, nearest);
            }
        }

        return Unmatched;
    }

    private static double Least(Vector<double> values)
    {
        var least = values[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            least = double.MinNative(least, values[lane]);
        }

        return least;
    }
}
