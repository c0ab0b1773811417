namespace RidePricing.Markets.Costs;

/// <summary>What all markets' estimates share. Their constants are measured, and the benchmark <c>cost</c> shows when they have drifted.</summary>
internal static class UnitCosts
{
    public const double Nanosecond = 1e-9, Microsecond = 1e-6, Millisecond = 1e-3;

    /// <summary>The calls into torch for one step of an optimiser, however small the network.</summary>
    public const double TorchStep = 0.4 * Millisecond;

    /// <summary>A float of the training state is also in the checkpoint, and in the bytes that are saved.</summary>
    public const double SavedFloatBytes = 3 * sizeof(float);
}

/// <summary>The size of a perceptron, and what follows from it.</summary>
/// <param name="Weights">Its parameters.</param>
/// <param name="Units">Its hidden units and outputs.</param>
internal readonly record struct NetworkSize(double Weights, double Units)
{
    /// <summary>Multiplications a second, for one row at a time and for many.</summary>
    private const double RowRate = 1e10, BatchRate = 2.8e10;

    /// <summary>Forward, backward twice over, and a target's or a critic's pass.</summary>
    private const int PassesPerUpdate = 4;

    /// <summary>The weight, its gradient, the optimiser's two moments, and the copies that a checkpoint makes.</summary>
    private const int BytesPerWeight = 32;

    public double RowSeconds => (0.05 * UnitCosts.Microsecond) + (Weights / RowRate);

    public static NetworkSize Of(double inputs, IReadOnlyList<int> hidden, double outputs)
    {
        double[] widths = [inputs, .. hidden.Select(width => (double)width), outputs];
        return new(widths.Zip(widths.Skip(1), (from, to) => (from + 1) * to).Sum(), widths.Skip(1).Sum());
    }

    public double BatchSeconds(double rows) => rows * Weights / BatchRate;

    public double UpdateSeconds(double rows) => (PassesPerUpdate * BatchSeconds(rows)) + (1.5 * UnitCosts.Nanosecond * Weights);

    /// <summary>With the activations of a batch, and their gradients.</summary>
    public double Bytes(double rows) => (BytesPerWeight * Weights) + (2 * sizeof(float) * rows * Units);
}
