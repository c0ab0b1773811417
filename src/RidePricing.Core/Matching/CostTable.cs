using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RidePricing.Core.Matching;

/// <summary>
/// An assignment's costs, with the shorter side as rows. A search goes through taken columns alone and ends at the first free one,
/// so the taken columns are kept side by side, in slots, and of the free ones each row remembers only its cheapest.
/// </summary>
internal sealed class CostTable
{
    private const double Missing = double.PositiveInfinity;
    private const int SlotBits = 20;

    /// <summary>Row by column, and row by slot.</summary>
    private double[] _all = [], _taken = [];

    /// <summary>By row: the cost of its cheapest free column, and whether that may have been taken since.</summary>
    private double[] _leastFree = [];
    private bool[] _isStale = [];

    /// <summary>By column: <see cref="Missing"/> once it is taken, and else 0.</summary>
    private double[] _barrier = [];

    /// <summary>By slot: its column in the high bits and the slot in the low, so that the least of them names both.</summary>
    private double[] _order = [];
    private int[] _columnIn = [];
    private int _stride, _takenCount, _takenLength;

    public int Rows { get; private set; }

    public int SlotStride { get; private set; }

    public bool IsTransposed { get; private set; }

    public static int WholeVectors(int count) => (count + Vector<double>.Count - 1) & -Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Least(Vector<double> values)
    {
        if (Vector<double>.Count == Vector256<double>.Count)
        {
            var half = Vector128.MinNative(values.AsVector256().GetLower(), values.AsVector256().GetUpper());
            return double.MinNative(half[0], half[1]);
        }

        var least = values[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            least = double.MinNative(least, values[lane]);
        }

        return least;
    }

    /// <summary>Copies the matrix as costs, and returns the caller's number of columns.</summary>
    public int Load(ReadOnlySpan<double> values, int rows, bool isProfit)
    {
        var columns = rows == 0 ? 0 : values.Length / rows;
        if (rows * columns != values.Length)
        {
            throw new ArgumentException("The matrix must have whole rows.", nameof(values));
        }

        var longer = Math.Max(rows, columns);
        (Rows, IsTransposed, _takenCount, _takenLength) = (Math.Min(rows, columns), rows > columns, 0, 0);
        (_stride, SlotStride) = (2 * WholeVectors((longer + 1) / 2), WholeVectors(Rows));
        Reserve();
        Array.Clear(_barrier, 0, longer);
        Array.Fill(_barrier, Missing, longer, _stride - longer);
        for (var row = 0; row < Rows; row++)
        {
            var costs = _all.AsSpan(row * _stride, _stride);
            if (IsTransposed)
            {
                Gather(values[row..], columns, costs[..longer]);
            }
            else
            {
                values.Slice(row * columns, columns).CopyTo(costs);
            }

            costs[longer..].Clear();
            if (double.IsNegativeInfinity(TurnIntoCosts(costs, isProfit)))
            {
                throw new ArgumentException("The matrix must have no edge that is infinitely good.", nameof(values));
            }
        }

        return columns;
    }

    /// <summary>The next row joins the search. Until now it needed no slots.</summary>
    public void Enter(int row)
    {
        Span<double> costs = _all.AsSpan(row * _stride, _stride), taken = _taken.AsSpan(row * SlotStride, SlotStride);
        for (var slot = 0; slot < _takenCount; slot++)
        {
            taken[slot] = costs[_columnIn[slot]];
        }

        taken[_takenCount..].Clear();
        _isStale[row] = true;
    }

    /// <summary>Gives a column the next slot. There is one taken column for each row that has entered.</summary>
    public int Take(int column)
    {
        var slot = _takenCount++;
        (_columnIn[slot], _order[slot], _barrier[column]) = (column, ((long)column << SlotBits) + slot, Missing);
        _takenLength = WholeVectors(_takenCount);
        Span<double> from = _all.AsSpan(column), to = _taken.AsSpan(slot);
        var (isStale, leastFree, stride, slotStride) = (_isStale, _leastFree, _stride, SlotStride);
        for (var row = 0; row <= slot; row++)
        {
            var cost = to[row * slotStride] = from[row * stride];
            isStale[row] |= cost == leastFree[row];
        }

        return slot;
    }

    public int ColumnIn(int slot) => _columnIn[slot];

    /// <summary>A row's costs by slot, padded to whole vectors.</summary>
    public ReadOnlySpan<double> Taken(int row) => _taken.AsSpan(row * SlotStride, _takenLength);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeastFree(int row) => _isStale[row] ? FindLeastFree(row) : _leastFree[row];

    /// <summary>The first free column whose cost in this row, added to the offset, gives the sum. There must be one.</summary>
    public int FirstFree(int row, double offset, double sum)
    {
        for (var at = 0; ; at += Vector<double>.Count)
        {
            var sums = new Vector<double>(offset) + new Vector<double>(_all, (row * _stride) + at) + new Vector<double>(_barrier, at);
            if (Vector.EqualsAny(sums, new(sum)))
            {
                return at + Vector.IndexOf(sums, sum);
            }
        }
    }

    /// <summary>Among the slots that have this value, that of the first column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstSlotWith(double[] bySlot, double value)
    {
        ref double values = ref bySlot[0], order = ref _order[0];
        Vector<double> wanted = new(value), none = new(Missing), first = none;
        for (nuint at = 0; at < (nuint)_takenLength; at += (nuint)Vector<double>.Count)
        {
            var isWanted = Vector.Equals(Vector.LoadUnsafe(ref values, at), wanted);
            first = Vector.MinNative(first, Vector.ConditionalSelect(isWanted, Vector.LoadUnsafe(ref order, at), none));
        }

        return (int)(double.ConvertToIntegerNative<long>(Least(first)) & ((1 << SlotBits) - 1));
    }

    private static void Gather(ReadOnlySpan<double> values, int step, Span<double> into)
    {
        for (int at = 0, from = 0; at < into.Length; at++, from += step)
        {
            into[at] = values[from];
        }
    }

    /// <summary>A profit that is left out costs nothing, and a cost that is NaN is missing. Returns the least.</summary>
    private static double TurnIntoCosts(Span<double> row, bool isProfit)
    {
        Vector<double> missing = new(Missing), least = missing;
        foreach (ref var values in MemoryMarshal.Cast<double, Vector<double>>(row))
        {
            values = isProfit
                ? Vector.ConditionalSelect(Vector.GreaterThan(values, Vector<double>.Zero), -values, Vector<double>.Zero)
                : Vector.ConditionalSelect(Vector.IsNaN(values), missing, values);
            least = Vector.MinNative(least, values);
        }

        return Least(least);
    }

    private double FindLeastFree(int row)
    {
        ref double costs = ref _all[row * _stride], barriers = ref _barrier[0];
        var lanes = (nuint)Vector<double>.Count;

        // Two minima at once, since each must wait for the one before.
        Vector<double> even = new(Missing), odd = even;
        for (nuint at = 0; at < (nuint)_stride; at += 2 * lanes)
        {
            even = Vector.MinNative(even, Vector.LoadUnsafe(ref costs, at) + Vector.LoadUnsafe(ref barriers, at));
            odd = Vector.MinNative(odd, Vector.LoadUnsafe(ref costs, at + lanes) + Vector.LoadUnsafe(ref barriers, at + lanes));
        }

        _isStale[row] = false;
        return _leastFree[row] = Least(Vector.MinNative(even, odd));
    }

    private void Reserve()
    {
        if (_all.Length < (long)Rows * _stride)
        {
            _all = new double[checked((int)(1.5 * Rows * _stride))];
        }

        if (_taken.Length < (long)Rows * SlotStride)
        {
            _taken = new double[checked((int)(1.5 * Rows * SlotStride))];
        }

        if (_barrier.Length < _stride)
        {
            var size = 2 * _stride;
            (_barrier, _leastFree, _order) = (new double[size], new double[size], new double[size]);
            (_columnIn, _isStale) = (new int[size], new bool[size]);
        }
    }
}
