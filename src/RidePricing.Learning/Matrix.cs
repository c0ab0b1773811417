using static TorchSharp.torch;

namespace RidePricing.Learning;

/// <summary>A matrix within a flat tensor on the CPU. The strides say how far apart its rows and its columns lie.</summary>
internal readonly record struct Matrix(MirroredTensor Store, int Offset, int Rows, int Columns, int RowStride, int ColumnStride)
{
    /// <summary>Below this many multiplications, calling torch and its packing of both sides cost more than its kernels gain.</summary>
    private const long TorchFromProducts = 1 << 22;

    /// <summary>A thinner product is bound by memory, where packing only adds traffic.</summary>
    private const int TorchFromSide = 32;

    public Matrix Transposed => new(Store, Offset, Columns, Rows, ColumnStride, RowStride);

    /// <summary>From the first element to the last.</summary>
    public Span<float> Values => Store.OnHost.Slice(Offset, ((Rows - 1) * RowStride) + ((Columns - 1) * ColumnStride) + 1);

    /// <summary>One of a stack of matrices that are stored row by row from the offset on.</summary>
    public static Matrix InStack(MirroredTensor store, int offset, int index, int rows, int columns) => new(store, offset + (index * rows * columns), rows, columns, columns, 1);

    /// <summary>Overwrites this matrix, which must be stored row by row, with left × right.</summary>
    public void SetToProduct(Matrix left, Matrix right)
    {
        if (left.Rows != Rows || right.Columns != Columns || left.Columns != right.Rows || ColumnStride != 1)
        {
            throw new ArgumentException("The shapes of the product do not fit.");
        }

        if ((long)Rows * Columns * left.Columns < TorchFromProducts || Math.Min(left.Columns, Math.Min(Rows, Columns)) < TorchFromSide)
        {
            SmallProduct.Multiply(left, right, this);
            return;
        }

        using Tensor product = View(), first = left.View(), second = right.View();
        product.addmm_(first, second, beta: 0, alpha: 1);
    }

    private Tensor View() => Store.OnDevice.as_strided([Rows, Columns], [RowStride, ColumnStride], Offset);
}
