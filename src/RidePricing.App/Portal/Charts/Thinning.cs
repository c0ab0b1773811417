namespace RidePricing.App.Portal.Charts;

/// <summary>Cuts a long line down to what a screen can show.</summary>
internal static class Thinning
{
    private const int MostPerStretch = 3;
    private const int MostJumps = 2000;
    private const double JumpFactor = 6;

    /// <summary>
    /// Keeps both ends and, of each stretch between, the lowest point, the highest and one gap. Both sides of every jump
    /// come on top of <paramref name="most"/>, so that a spike survives beside a taller one.
    /// </summary>
    public static IReadOnlyList<ChartPoint> Thin(IReadOnlyList<ChartPoint> points, int most)
    {
        if (points.Count <= most)
        {
            return points;
        }

        var stretchCount = Math.Max(1, (most - 2) / MostPerStretch);
        var stretchLength = (points.Count + stretchCount - 1) / stretchCount;
        var kept = new SortedSet<int>(Jumps(points)) { 0, points.Count - 1 };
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

    /// <summary>The ends of the steps that are far larger than nine in ten of the line's steps.</summary>
    private static IEnumerable<int> Jumps(IReadOnlyList<ChartPoint> points)
    {
        int[] defined = [.. Enumerable.Range(0, points.Count).Where(i => points[i].IsDefined)];
        var steps = defined.Zip(defined.Skip(1), (from, to) => (From: from, To: to, Size: Math.Abs(points[to].Y - points[from].Y))).OrderByDescending(step => step.Size).ToList();
        return steps.Take(MostJumps).TakeWhile(step => step.Size > JumpFactor * steps[steps.Count / 10].Size).SelectMany(step => new[] { step.From, step.To });
    }
}
