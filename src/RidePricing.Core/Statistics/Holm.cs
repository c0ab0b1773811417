namespace RidePricing.Core.Statistics;

/// <summary>Holm's step-down correction, which bounds the chance of any false finding in a family of tests, however they depend on each other.</summary>
internal static class Holm
{
    /// <summary>The adjusted p-values, in the given order. NaN stands for a test that could not be made, and does not count.</summary>
    public static double[] Adjust(IReadOnlyList<double> pValues)
    {
        double[] adjusted = [.. pValues];
        int[] rising = [.. Enumerable.Range(0, pValues.Count).Where(test => !double.IsNaN(pValues[test])).OrderBy(test => pValues[test])];
        var floor = 0.0;
        foreach (var (rank, test) in rising.Index())
        {
            adjusted[test] = floor = Math.Clamp((rising.Length - rank) * pValues[test], floor, 1);
        }

        return adjusted;
    }
}
