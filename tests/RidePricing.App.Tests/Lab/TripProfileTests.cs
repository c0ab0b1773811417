using CsCheck;
using RidePricing.Core.Trips;
using RidePricing.Lab.DataSets;
using RidePricing.Trips;

namespace RidePricing.App.Tests.Lab;

public sealed class TripProfileTests
{
    private static readonly Gen<GeoPoint> Points = Gen.Select(Gen.Int[0, 200], Gen.Int[0, 200], (north, east) => new GeoPoint(40.6f + (north * 0.001f), -74 + (east * 0.001f)));

    private static readonly Gen<Trip[]> Trips = Gen.Select(
        Gen.UInt[1_700_000_000, 1_701_000_000], Points, Points, Gen.Int[1, 400], Gen.Bool,
        (start, from, to, tenths, isEstimated) => new Trip(start, from, to, 600, tenths / 10f, tenths, isEstimated ? Estimated.Distance : Estimated.None))
        .Array[2, 300].Select(trips => trips.OrderBy(trip => trip.StartSeconds).ToArray());

    [Fact]
    public void Every_count_is_that_of_the_trips_which_it_stands_for() => Trips.Seeded().Sample(
        trips =>
        {
            var (hours, weekdays, distances, fares, grid) = TripProfile.Of(trips, TripSample.Of(trips), StudySelection.Default(trips).Area!);

            Assert.Equal(Enumerable.Range(0, 24).Select(hour => trips.Count(trip => trip.Start.Hour == hour)), hours);
            Assert.Equal(Enumerable.Range(1, 7).Select(day => trips.Count(trip => (int)trip.Start.DayOfWeek == day % 7)), weekdays);
            var bins = trips.ToLookup(trip => (Math.Min(distances.Given.Length - 1, (int)((decimal)trip.DistanceKm / (decimal)distances.BinWidth)), trip.Estimated));
            Assert.Equal(distances.Given.Select((_, bin) => bins[(bin, Estimated.None)].Count()), distances.Given);
            Assert.Equal(distances.Given.Select((_, bin) => bins[(bin, Estimated.Distance)].Count()), distances.Estimated);
            Assert.Equal((trips.Length, 0), (fares.Given.Sum(), fares.Estimated.Sum()));
            Assert.Equal(2 * trips.Length, grid.Pickups.Sum() + grid.Dropoffs.Sum() + grid.Outside);
        },
        threads: 1);

    [Fact]
    public void A_stray_stretches_neither_the_map_nor_a_histogram()
    {
        var usual = new Trip(1_700_000_000, new(40.7f, -74), new(40.8f, -73.9f), 600, 4, 12);
        Trip[] trips = [.. Enumerable.Repeat(usual, 500), usual with { Dropoff = new(48.9f, 2.3f), Fare = 900 }];

        var (_, _, _, fares, grid) = TripProfile.Of(trips, TripSample.Of(trips), StudySelection.Default(trips).Area!);

        Assert.Equal((0.5, 500, 1, 1), (fares.BinWidth, fares.Given[24], fares.Given[^1], grid.Outside));
        Assert.True(Array.IndexOf(grid.Pickups, 501) < grid.Pickups.Length / 2 && Array.IndexOf(grid.Dropoffs, 500) > grid.Pickups.Length / 2);
    }

    [Fact]
    public void A_sample_tells_a_selection_within_a_percent()
    {
        Trip[] trips = [.. Enumerable.Range(0, 3 * Trip.SecondsPerDay).Select(i => new Trip((uint)((20_000 * Trip.SecondsPerDay) + i), new(40.7f, -74), new(40.8f, -73.9f), 600, 4, 12))];

        var count = TripSample.Of(trips).Count(new() { Window = new() { From = new(7, 0), To = new(8, 0) } });

        Assert.InRange(count!.Value / (3 * 3600.0), 0.99, 1.01);
    }
}
