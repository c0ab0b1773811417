using System.Numerics;
using System.Runtime.CompilerServices;

namespace RidePricing.Learning;

/// <summary>The product of small or thin matrices in plain SIMD, a tile of four rows by two vectors at a time.</summary>
internal static unsafe class SmallProduct
{
    private const int TileRows = 4;

    /// <summary>How much of the inner dimension is summed in one go, so that a panel of the right side stays in the first cache.</summary>
    private const int Depth = 128;

    /// <summary>
    /// A side this short means that the largest matrix comes from memory, or goes there, and is hardly reused.
    /// It is then walked in bands of as many rows as the prefetcher can follow.
    /// </summary>
    private const int ShortSide = 8, Band = 16;

    private static int TileColumns => 2 * Vector<float>.Count;

    /// <summary>product = left × right. <see cref="Matrix.SetToProduct"/> has checked the shapes.</summary>
    [SkipLocalsInit]
    public static void Multiply(Matrix left, Matrix right, Matrix product)
    {
        // Aligned, or half the loads would straddle two cache lines.
        var room = stackalloc float[(Depth + 1) * TileColumns];
        var panel = (float*)(((nint)room | ((TileColumns * sizeof(float)) - 1)) + 1);
        var (depthAtOnce, rowsAtOnce) = (left.Rows <= ShortSide ? Band : Depth, right.Rows <= ShortSide && right.ColumnStride == 1 && right.Columns >= Depth ? Band : left.Rows);
        fixed (float* lefts = left.Values, rights = right.Values, products = product.Values)
        {
            for (var from = 0; from < right.Rows; from += depthAtOnce)
            {
                var depth = Math.Min(depthAtOnce, right.Rows - from);
                for (var firstRow = 0; firstRow < left.Rows; firstRow += rowsAtOnce)
                {
                    var endRow = Math.Min(left.Rows, firstRow + rowsAtOnce);
                    for (var column = 0; column < right.Columns; column += TileColumns)
                    {
                        var width = Math.Min(TileColumns, right.Columns - column);
                        Pack(rights + (from * right.RowStride) + (column * right.ColumnStride), right, depth, width, panel);
                        for (var row = firstRow; row < endRow; row += TileRows)
                        {
                            var tile = new Tile(products + (row * product.RowStride) + column, product.RowStride, Math.Min(TileRows, endRow - row), width, isFresh: from == 0);
                            Sum(lefts + (row * left.RowStride) + (from * left.ColumnStride), left.RowStride, left.ColumnStride, panel, depth, tile);
                        }
                    }
                }
            }
        }
    }

    /// <summary>Copies some columns of the right side so that they lie row by row, padded with zeros to a tile's width.</summary>
    private static void Pack(float* source, in Matrix right, int depth, int width, float* panel)
    {
        nint rowStride = right.RowStride, columnStride = right.ColumnStride;
        if (columnStride == 1 && width == TileColumns)
        {
            for (var row = 0; row < depth; row++, source += rowStride, panel += TileColumns)
            {
                Vector.Load(source).Store(panel);
                Vector.Load(source + Vector<float>.Count).Store(panel + Vector<float>.Count);
            }

            return;
        }

        if (width < TileColumns)
        {
            new Span<float>(panel, depth * TileColumns).Clear();
        }

        for (var column = 0; column < width; column++, source += columnStride)
        {
            for (float* from = source, to = panel + column, end = to + (depth * TileColumns); to < end; from += rowStride, to += TileColumns)
            {
                *to = *from;
            }
        }
    }

    private static void Sum(float* left, nint rowStride, nint step, float* panel, int depth, in Tile tile)
    {
        // A tile that hangs over the last row reads that row again, and its sums are dropped.
        nint second = Math.Min(1, tile.Rows - 1) * rowStride, third = Math.Min(2, tile.Rows - 1) * rowStride, fourth = Math.Min(3, tile.Rows - 1) * rowStride;
        Vector<float> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
        for (var end = panel + (depth * TileColumns); panel < end; panel += TileColumns, left += step)
        {
            Vector<float> low = Vector.Load(panel), high = Vector.Load(panel + Vector<float>.Count), a = new(*left), b = new(left[second]), c = new(left[third]), d = new(left[fourth]);
            a0 = Vector.MultiplyAddEstimate(a, low, a0);
            a1 = Vector.MultiplyAddEstimate(a, high, a1);
            b0 = Vector.MultiplyAddEstimate(b, low, b0);
            b1 = Vector.MultiplyAddEstimate(b, high, b1);
            c0 = Vector.MultiplyAddEstimate(c, low, c0);
            c1 = Vector.MultiplyAddEstimate(c, high, c1);
            d0 = Vector.MultiplyAddEstimate(d, low, d0);
            d1 = Vector.MultiplyAddEstimate(d, high, d1);
        }

        tile.Write(0, a0, a1);
        tile.Write(1, b0, b1);
        tile.Write(2, c0, c1);
        tile.Write(3, d0, d1);
    }

    /// <summary>The part of the product that one call sums into. At the edges it has fewer rows or columns.</summary>
    private readonly struct Tile(float* start, nint rowStride, int rows, int columns, bool isFresh)
    {
        public int Rows => rows;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(int row, Vector<float> low, Vector<float> high)
        {
            if (row >= rows)
            {
                return;
            }

            var target = start + (row * rowStride);
            if (columns == TileColumns)
            {
                (isFresh ? low : low + Vector.Load(target)).Store(target);
                (isFresh ? high : high + Vector.Load(target + Vector<float>.Count)).Store(target + Vector<float>.Count);
                return;
            }

            for (var column = 0; column < columns; column++)
            {
                target[column] = (isFresh ? 0 : target[column]) + (column < Vector<float>.Count ? low[column] : high[column - Vector<float>.Count]);
            }
        }
    }
}
