using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Cleaning;

namespace RidePricing.Tests.Trips;

public sealed class TripBufferTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(32_768)]
    [InlineData(32_769)]
    [InlineData(100_000)]
    public void Every_trip_comes_out_once_in_order_of_time_with_the_changes_made_to_it(int count)
    {
        var random = new RandomSource(1, "buffer");
        Trip[] trips = [.. Enumerable.Range(0, count).Select(index => new Trip((uint)random.Next(50_000), default, default, DurationSeconds: index, DistanceKm: 1, Fare: 0))];
        using var buffer = new TripBuffer();
        Array.ForEach(trips, trip => buffer.Add(trip));
        buffer.ForEach((ref trip) => trip = trip with { Fare = trip.Fare + 5 });

        Assert.Equal(trips.OrderBy(trip => trip.StartSeconds).Select(trip => trip with { Fare = 5 }), buffer.TakeSorted([], CancellationToken.None).Trips);
        Assert.Equal(0, buffer.Count);
    }
}
