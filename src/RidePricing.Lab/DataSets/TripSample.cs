using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>Trips spread evenly through a data set, which tell at once about how many a selection would leave.</summary>
/// <param name="Total">The trips in the data set.</param>
internal sealed record TripSample(Trip[] Trips, int Total)
{
    public const int MaxTrips = 100_000;

    public bool IsWhole => Trips.Length == Total;

    public static TripSample Of(Trip[] trips)
    {
        var count = Math.Min(MaxTrips, trips.Length);
        return new([.. Enumerable.Range(0, count).Select(i => trips[(long)i * trips.Length / count])], trips.Length);
    }

    /// <summary>Null when fewer than two sampled trips are selected, which is too few to tell.</summary>
    public int? Count(StudySelection selection)
    {
        try
        {
            return (int)((long)selection.Apply(Trips).Trips.Length * Total / Trips.Length);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
