using RidePricing.Core.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>Counts in bins of one width from zero, with given and estimated values apart. The last bin has no upper end.</summary>
internal sealed record Histogram(double BinWidth, int[] Given, int[] Estimated)
{
    private const int MostBins = 24;
    private const double CoveredShare = 0.99;
    private static readonly double[] RoundWidths = [1, 2, 5, 10];

    /// <summary>The bins are sized from the sample, so that a few extreme values do not squeeze the rest into one.</summary>
    public static Histogram Of(ReadOnlySpan<Trip> trips, Trip[] sample, Func<Trip, float> valueOf, Estimated mark)
    {
        var top = sample.Select(valueOf).Order().ElementAt((int)(sample.Length * CoveredShare));
        var least = Math.Max(0.01, (double)top / MostBins);
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        var width = RoundWidths.Select(round => round * power).FirstOrDefault(round => round >= least, 10 * power);
        var last = BinOf(top, width) + 1;
        int[] given = new int[last + 1], estimated = new int[last + 1];
        foreach (ref readonly var trip in trips)
        {
            ((trip.Estimated & mark) == 0 ? given : estimated)[Math.Clamp(BinOf(valueOf(trip), width), 0, last)]++;
        }

        return new(width, given, estimated);
    }

    // In single precision, 0.7 lies just below 0.7, yet belongs to the bin that starts there.
    private static int BinOf(float value, double width) => (int)(value / width * (1 + 1e-6));
}
