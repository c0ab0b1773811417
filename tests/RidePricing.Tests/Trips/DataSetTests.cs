using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Tests.Support;
using RidePricing.Trips;

namespace RidePricing.Tests.Trips;

public class DataSetTests
{
    private static readonly DateOnly Monday = new(2024, 3, 4);
    private static readonly GeoPoint Midtown = new(40.755f, -73.98f), Kennedy = new(40.645f, -73.78f), Boston = new(42.36f, -71.06f);

    [Fact]
    public void Strays_do_not_stretch_a_small_data_set_and_its_airport_stays()
    {
        Trip[] usual = [.. Enumerable.Range(0, 7).Select(hour => At(0, hour)), At(1, 0) with { Dropoff = Kennedy }];
        Trip[] trips = [At(-5000, 0), .. usual, At(1, 1) with { Dropoff = Boston }, At(400, 0)];
        var selection = StudySelection.Default(trips);
        Assert.Equal((Monday, Monday.AddDays(1)), (selection.FirstDay, selection.LastDay));
        Assert.Equal(usual, selection.Apply(trips).Trips.ToArray());
    }

    [Fact]
    public void A_far_airport_stays_and_a_thin_eve_does_not()
    {
        GeoPoint airport = new(41.3f, -73.98f), stray = new(40.2f, -73.98f);
        Trip[] trips = [At(-1, 23), .. Enumerable.Range(0, 2000).Select(i => i % 100 == 0 ? At(0, 8) with { Dropoff = airport } : At(0, 8)), At(0, 9) with { Pickup = stray }];
        Assert.Equal(trips[1..^1], StudySelection.Default(trips).Apply(trips).Trips.ToArray());
    }

    [Fact]
    public void Sparse_trips_over_years_are_not_strays()
    {
        Trip[] trips = [.. Enumerable.Range(0, 30).Select(i => At(i * 40, 8))];
        Assert.Equal(30, StudySelection.Default(trips).Apply(trips).Trips.Length);
    }

    [Fact]
    public void Days_weekdays_and_a_window_past_midnight_select_together()
    {
        Trip[] trips = [.. Enumerable.Range(0, 21 * 24).Select(hour => At(0, hour))];
        var selection = new StudySelection
        {
            FirstDay = Monday.AddDays(1),
            LastDay = Monday.AddDays(14),
            Weekdays = [DayOfWeek.Monday],
            Window = new() { From = new(23, 0), To = new(1, 0) },
        };
        Trip[] expected = [At(7, 0), At(7, 23), At(14, 0), At(14, 23)];
        Assert.Equal(expected, selection.Apply(trips).Trips.ToArray());
        Assert.Equal(At(0, 0), trips[0]);
        Assert.Throws<InputException>(() => (selection with { LastDay = Monday.AddDays(2) }).Apply(trips));
        Assert.Equal(expected, selection.ApplyInPlace(trips).Trips.ToArray());
    }

    [Fact]
    public void A_stored_data_set_reads_back_and_leaves_no_other_file()
    {
        using var folder = new TempFolder();
        Trip[] trips = [.. Enumerable.Range(0, 70_000).Select(hour => At(0, hour))];
        TripFile.Write(folder.PathOf("set"), trips);
        Assert.True(trips.SequenceEqual(TripFile.Read(Directory.GetFiles(folder.Path).Single()).Trips));
    }

    [Fact]
    public void Any_changed_or_missing_byte_of_a_stored_data_set_is_noticed()
    {
        using var folder = new TempFolder();
        var path = folder.PathOf("set");
        TripFile.Write(path, [At(0, 0), At(0, 1)]);
        var bytes = File.ReadAllBytes(path);
        for (var i = 0; i < bytes.Length; i++)
        {
            File.WriteAllBytes(path, [.. bytes[..i], (byte)(bytes[i] ^ 0x41), .. bytes[(i + 1)..]]);
            Assert.Throws<InputException>(() => TripFile.Read(path));
            File.WriteAllBytes(path, bytes[..i]);
            Assert.Throws<InputException>(() => TripFile.Read(path));
        }
    }

    private static Trip At(int day, int hour) =>
        new((uint)(((Monday.DayNumber - UsualExtent.Epoch.DayNumber + day) * Trip.SecondsPerDay) + (hour * 3600)), Midtown, new(40.77f, -73.96f), 600, 3, 12);
}
