using System.Numerics;

namespace RidePricing.Learning;

/// <summary>One row through one layer in plain SIMD, where a call into torch would cost ten times the arithmetic.</summary>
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
    public static void AddScaled(Span<float> sum, ReadOnlySpan<float> values, float scale)
    {
        var i = 0;
        for (; i + Vector<float>.Count <= sum.Length; i += Vector<float>.Count)
        {
            (new Vector<float>(sum[i..]) + (scale * new Vector<float>(values[i..]))).CopyTo(sum[i..]);
        }

        for (; i < sum.Length; i++)
        {
            sum[i] += scale * values[i];
        }
    }

    /// <summary>The values where the activation is above zero, and zero elsewhere: ReLU, or its gradient. NaN gets through.</summary>
    public static void KeepWhereFired(ReadOnlySpan<float> values, ReadOnlySpan<float> activations, Span<float> output)
    {
        var i = 0;
        for (; i + Vector<float>.Count <= output.Length; i += Vector<float>.Count)
        {
            var isSilent = Vector.LessThanOrEqual(new Vector<float>(activations[i..]), Vector<float>.Zero);
            Vector.ConditionalSelect(isSilent, Vector<float>.Zero, new Vector<float>(values[i..])).CopyTo(output[i..]);
        }

        for (; i < output.Length; i++)
        {
            output[i] = activations[i] <= 0 ? 0 : values[i];
        }
    }
}
