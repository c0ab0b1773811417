using RidePricing.Cities.Network;
using RidePricing.Core.Trips;

namespace RidePricing.Cities.Fitting;

/// <summary>A trip between two nodes, in an hour of the week. Its seconds and kilometres are zero where the file did not give them.</summary>
internal readonly record struct Observation(int From, int To, int Slot, float Seconds, float Km)
{
    public static Observation Of(Trip trip, Layout layout, Periods periods) => new(
        layout.Nearest(trip.Pickup).Node,
        layout.Nearest(trip.Dropoff).Node,
        periods.SlotOf(trip.Start),
        trip.Records(Estimated.Duration) ? trip.DurationSeconds : 0,
        trip.Records(Estimated.Distance) ? trip.DistanceKm : 0);
}
