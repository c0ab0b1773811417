using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RidePricing.Learning;

/// <summary>Arithmetic on rows in plain SIMD, where a call into torch would cost ten times the arithmetic.</summary>
internal static class DenseRow
{
    /// <summary>output = bias + input × weights, where the weights hold one row per input.</summary>
    public static void Apply(ReadOnlySpan<float> input, ReadOnlySpan<float> weights, ReadOnlySpan<float> bias, Span<float> output)
    {
        int width = output.Length, lanes = Vector<float>.Count, column = 0;
        for (; column + (4 * lanes) <= width; column += 4 * lanes)
        {
            Vector<float> a = new(bias[column..]), b = new(bias[(column + lanes)..]), c = new(bias[(column + (2 * lanes))..]), d = new(bias[(column + (3 * lanes))..]);
            for (var i = 0; i < input.Length; i++)
            {
                var row = weights.Slice((i * width) + column, 4 * lanes);
                var value = new Vector<float>(input[i]);
                a += value * new Vector<float>(row);
                b += value * new Vector<float>(row[lanes..]);
                c += value * new Vector<float>(row[(2 * lanes)..]);
                d += value * new Vector<float>(row[(3 * lanes)..]);
            }

            a.CopyTo(output[column..]);
            b.CopyTo(output[(column + lanes)..]);
            c.CopyTo(output[(column + (2 * lanes))..]);
            d.CopyTo(output[(column + (3 * lanes))..]);
        }

        for (; column + lanes <= width; column += lanes)
        {
            var sum = new Vector<float>(bias[column..]);
            for (var i = 0; i < input.Length; i++)
            {
                sum += input[i] * new Vector<float>(weights[((i * width) + column)..]);
            }

            sum.CopyTo(output[column..]);
        }

        for (; column < width; column++)
        {
            var sum = bias[column];
            for (var i = 0; i < input.Length; i++)
            {
                sum += input[i] * weights[(i * width) + column];
            }

            output[column] = sum;
        }
    }

    /// <summary>sum += scale · values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<float> sum, ReadOnlySpan<float> values, float scale)
    {
        var sums = Vectors(sum);
        var added = Vectors(values)[..sums.Length];
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] = Vector.MultiplyAddEstimate(added[i], new(scale), sums[i]);
        }

        for (var i = sums.Length * Vector<float>.Count; i < sum.Length; i++)
        {
            sum[i] += scale * values[i];
        }
    }

    /// <summary>Overwrites the sum with that of all the rows, which are as long as it is.</summary>
    public static void SumRows(ReadOnlySpan<float> rows, Span<float> sum)
    {
        sum.Clear();
        for (var at = 0; at < rows.Length; at += sum.Length)
        {
            AddScaled(sum, rows.Slice(at, sum.Length), 1);
        }
    }

    /// <summary>Adds the bias to each of the rows, which are as long as it is.</summary>
    public static void AddToEachRow(Span<float> rows, ReadOnlySpan<float> bias)
    {
        for (var at = 0; at < rows.Length; at += bias.Length)
        {
            AddScaled(rows.Slice(at, bias.Length), bias, 1);
        }
    }

    /// <summary>ReLU. NaN gets through.</summary>
    public static void Rectify(Span<float> values) => KeepWhereFired(values, values);

    /// <summary>Zeroes the values whose activation is not above zero: the gradient of ReLU.</summary>
    public static void KeepWhereFired(Span<float> values, ReadOnlySpan<float> activations)
    {
        var kept = Vectors(values);
        var gates = Vectors(activations)[..kept.Length];
        for (var i = 0; i < kept.Length; i++)
        {
            kept[i] = Vector.AndNot(kept[i], Vector.AsVectorSingle(Vector.LessThanOrEqual(gates[i], Vector<float>.Zero)));
        }

        for (var i = kept.Length * Vector<float>.Count; i < values.Length; i++)
        {
            values[i] = activations[i] <= 0 ? 0 : values[i];
        }
    }

    private static Span<Vector<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    private static ReadOnlySpan<Vector<float>> Vectors(ReadOnlySpan<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);
}
