namespace RidePricing.Core.Contracts;

/// <summary>What the markets that have an upper bound share. See <see cref="Algorithm.Bounds"/>.</summary>
internal static class UpperBound
{
    /// <summary>No agent reports it: results work it out from the runs of a policy and of the bound.</summary>
    public static Metric Share { get; } = new(
        "shareOfBound", "Share of the bound", Metric.Share,
        "The policy's value over the upper bound in the same episodes. The optimum lies between them", Better.Higher);
}
