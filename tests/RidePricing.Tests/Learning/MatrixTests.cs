using CsCheck;
using RidePricing.Core;
using RidePricing.Learning;
using TorchSharp;

namespace RidePricing.Tests.Learning;

public sealed class MatrixTests
{
    private const int Margin = 3;
    private readonly RandomSource _random = new(1, "test");

    [Fact]
    public void A_product_of_any_small_shape_matches_the_plain_sum() =>
        Gen.Select(Gen.Int[1, 21], Gen.Int[1, 150], Gen.Int[1, 40], Gen.Bool, Gen.Bool).Seeded().Sample(Check, iter: 200, threads: 1);

    [Theory]
    [InlineData(8, 300, 130, false, false)] // few rows
    [InlineData(70, 8, 130, true, false)] // few terms
    [InlineData(200, 150, 160, false, true)] // by torch
    [InlineData(200, 150, 160, true, false)]
    public void So_do_thin_and_large_ones(int rows, int inner, int columns, bool transposeLeft, bool transposeRight) => Check(rows, inner, columns, transposeLeft, transposeRight);

    [Fact]
    public void Shapes_that_do_not_fit_are_refused()
    {
        using var store = new MirroredTensor(100, torch.CPU);
        Assert.Throws<ArgumentException>(() => Matrix.InStack(store, 0, 0, 2, 2).SetToProduct(Matrix.InStack(store, 10, 0, 2, 3), Matrix.InStack(store, 20, 0, 4, 2)));
    }

    private static float At(Matrix matrix, int row, int column) => matrix.Values[(row * matrix.RowStride) + (column * matrix.ColumnStride)];

    private void Check(int rows, int inner, int columns, bool transposeLeft, bool transposeRight)
    {
        using MirroredTensor lefts = Noise(rows * inner), rights = Noise(inner * columns), products = Noise(rows * columns);
        var left = transposeLeft ? Matrix.InStack(lefts, Margin, 0, inner, rows).Transposed : Matrix.InStack(lefts, Margin, 0, rows, inner);
        var right = transposeRight ? Matrix.InStack(rights, Margin, 0, columns, inner).Transposed : Matrix.InStack(rights, Margin, 0, inner, columns);
        var expected = products.OnHost.ToArray();
        for (var index = 0; index < rows * columns; index++)
        {
            expected[Margin + index] = (float)Enumerable.Range(0, inner).Sum(term => (double)At(left, index / columns, term) * At(right, term, index % columns));
        }

        // What lay there before must not count, even if it is NaN, and the margins must stay as they were.
        var product = Matrix.InStack(products, Margin, 0, rows, columns);
        product.Values.Fill(float.NaN);
        product.SetToProduct(left, right);
        Assert.Equal(expected, products.OnHost.ToArray(), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    private MirroredTensor Noise(int length)
    {
        var store = new MirroredTensor(length + (2 * Margin), torch.CPU);
        foreach (ref var value in store.OnHost)
        {
            value = (float)_random.Normal();
        }

        return store;
    }
}
