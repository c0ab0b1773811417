using RidePricing.Core.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>What a data set's page draws. It covers every kept trip, and is worked out once, at the import.</summary>
/// <param name="ByHour">Starts per hour of the day, from midnight.</param>
/// <param name="ByWeekday">Starts per day of the week, from Monday.</param>
internal sealed record TripProfile(int[] ByHour, int[] ByWeekday, Histogram DistanceKm, Histogram Fare, DensityGrid Density)
{
    public static TripProfile Of(Trip[] trips, TripSample sample, GeoArea usual)
    {
        // Day 0 was a Thursday.
        const int DaysFromMonday = 3;
        int[] byHour = new int[24], byWeekday = new int[7];
        foreach (ref readonly var trip in trips.AsSpan())
        {
            byHour[trip.SecondOfDay / 3600]++;
            byWeekday[(trip.Day + DaysFromMonday) % 7]++;
        }

        return new(
            byHour,
            byWeekday,
            Histogram.Of(trips, sample.Trips, trip => trip.DistanceKm, Estimated.Distance),
            Histogram.Of(trips, sample.Trips, trip => trip.Fare, Estimated.Fare),
            DensityGrid.Of(trips, usual));
    }
}
