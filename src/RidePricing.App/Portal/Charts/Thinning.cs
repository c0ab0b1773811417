namespace RidePricing.App.Portal.Charts;

/// <summary>Cuts a long line down to what a screen can show.</summary>
internal static class Thinning
{
    private const int MostPerStretch = 3;

    /// <summary>Keeps both ends and, of each stretch between, the lowest point, the highest and one gap, so that spikes survive.</summary>
    public static IReadOnlyList<ChartPoint> Thin(IReadOnlyList<ChartPoint> points, int most)
    {
        if (points.Count <= most)
        {
            return points;
        }

        var stretchCount = Math.Max(1, (most - 2) / MostPerStretch);
        var stretchLength = (points.Count + stretchCount - 1) / stretchCount;
        var kept = new SortedSet<int> { 0, points.Count - 1 };
        foreach (var stretch in Enumerable.Range(0, points.Count).Chunk(stretchLength))
        {
            int[] defined = [.. stretch.Where(i => points[i].IsDefined)];
            kept.UnionWith(stretch.Where(i => !points[i].IsDefined).Take(1));
            if (defined.Length > 0)
            {
                kept.Add(defined.MinBy(i => points[i].Y));
                kept.Add(defined.MaxBy(i => points[i].Y));
            }
        }

        return [.. kept.Select(i => points[i])];
    }
}
