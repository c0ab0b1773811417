using RidePricing.Core.Trips;

namespace RidePricing.Tests.Core;

public class TripSetTests
{
    private static TripSet Make(params int[] tripsPerDay) => new(
        tripsPerDay.SelectMany((count, day) => Enumerable.Range(0, count).Select(i => new Trip((uint)((day * Trip.SecondsPerDay) + i), default, default, 60, 1, 5))).ToArray(),
        new GeoArea { North = 1, East = 1 });

    [Fact]
    public void Several_days_are_split_by_day()
    {
        var pool = Make(100, 100, 100, 100).Pool<int>(trip => trip.Day);
        Assert.Equal([0, 2], pool.Training.Distinct());
        Assert.Equal([1, 3], pool.Evaluation.Distinct());
    }

    [Fact]
    public void One_day_is_split_in_halves_even_with_a_few_trips_after_midnight()
    {
        var pool = Make(1000, 4).Pool<uint>(trip => trip.StartSeconds);
        Assert.Equal((502, 502), (pool.Training.Length, pool.Evaluation.Length));
        Assert.Empty(pool.Training.Intersect(pool.Evaluation));
    }

    [Fact]
    public void The_hash_follows_the_trips()
    {
        Assert.Equal(Make(10).Hash, Make(10).Hash);
        Assert.NotEqual(Make(10).Hash, Make(11).Hash);
    }
}
