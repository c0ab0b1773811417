using RidePricing.Core;
using RidePricing.Learning;

namespace RidePricing.Markets.MixedFleet;

/// <summary>Turns the chances of a cell's moves into whole vehicles. None is made or lost, and none takes a move without a chance.</summary>
internal static class Moves
{
    /// <summary>The operator's split: each move gets its share, rounded up or down at random.</summary>
    public static void Split(int vehicles, ReadOnlySpan<float> shares, RandomSource random, Span<int> counts)
    {
        double total = 0, reached = 0, offset = random.NextDouble();
        foreach (var share in shares)
        {
            total += share;
        }

        for (int move = 0, given = 0; move < shares.Length; move++)
        {
            reached += shares[move];
            counts[move] = Math.Min(vehicles, (int)((vehicles * (reached / total)) + offset)) - given;
            given += counts[move];
        }
    }

    /// <summary>Drivers choose one by one.</summary>
    public static void Sample(int drivers, ReadOnlySpan<float> chances, RandomSource random, Span<int> counts)
    {
        counts.Clear();
        for (var driver = 0; driver < drivers; driver++)
        {
            counts[SoftPolicy.Sample(chances, random)]++;
        }
    }

    /// <summary>Bounded rationality: even chances for the moves that reach the threshold, or else only the likeliest.</summary>
    public static void ApplyThreshold(Span<float> chances, double threshold)
    {
        var likeliest = SoftPolicy.Likeliest(chances);
        var kept = 0;
        for (var move = 0; move < chances.Length; move++)
        {
            var isKept = move == likeliest || (chances[move] > 0 && chances[move] >= (float)threshold);
            (chances[move], kept) = isKept ? (1, kept + 1) : (0, kept);
        }

        foreach (ref var chance in chances)
        {
            chance /= kept;
        }
    }
}
