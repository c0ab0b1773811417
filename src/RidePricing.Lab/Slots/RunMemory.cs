namespace RidePricing.Lab.Slots;

/// <summary>How many megabytes one run's process may take.</summary>
internal static class RunMemory
{
    /// <summary>The runtime and libtorch take most of this before a run has begun.</summary>
    public const int Least = 300;

    /// <summary>Enough for a large city. Few runs take it, so many slots may count on the same memory.</summary>
    private const int Ample = 2000;

    /// <summary>An equal share of three quarters of the machine's memory, or of its container's.</summary>
    public static int Usual(int slots)
    {
        var forRuns = (int)(0.75 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e6);
        return Math.Max(Least, Math.Max(forRuns / Math.Max(1, slots), Math.Min(Ample, forRuns)));
    }
}
