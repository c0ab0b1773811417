using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;

namespace RidePricing.Trips;

/// <summary>The part of a data set that studies run on.</summary>
internal sealed record StudySelection : IChecked
{
    [Setting("The area that holds both ends of a trip; left out, the area that holds all but stray points")]
    public GeoArea? Area { get; init; }

    [Setting("The first day")]
    public DateOnly? FirstDay { get; init; }

    [Setting("The last day")]
    public DateOnly? LastDay { get; init; }

    [Setting("The days of the week; left out, all of them", MaxItems = 7)]
    public IReadOnlyList<DayOfWeek>? Weekdays { get; init; }

    [Setting("The time of day in which a trip starts; left out, the whole day")]
    public TimeWindow? Window { get; init; }

    /// <summary>The area and days that hold all trips but the strays.</summary>
    public static StudySelection Default(ReadOnlySpan<Trip> trips)
    {
        if (trips.IsEmpty)
        {
            return new();
        }

        var (first, last) = UsualExtent.Days(trips);
        return new() { Area = UsualExtent.Area(trips), FirstDay = first, LastDay = last };
    }

    /// <summary>This selection, with the default area and days where it names none. Those never cut into days that it does name.</summary>
    public StudySelection OrDefault(ReadOnlySpan<Trip> trips)
    {
        var usual = Default(trips);
        return this with
        {
            Area = Area ?? usual.Area,
            FirstDay = FirstDay ?? (LastDay < usual.FirstDay ? null : usual.FirstDay),
            LastDay = LastDay ?? (FirstDay > usual.LastDay ? null : usual.LastDay),
        };
    }

    /// <summary>Selects from trips in order of time, and leaves them as they are. They are copied unless the selection is one stretch.</summary>
    /// <exception cref="InputException">Fewer than two trips are selected.</exception>
    public TripSet Apply(Trip[] trips)
    {
        var area = Area ?? UsualExtent.Area(trips);
        var isSelected = Filter(area);
        var count = trips.Count(isSelected.Invoke);
        var first = Math.Max(0, Array.FindIndex(trips, isSelected));
        if (count == 0 || Array.FindLastIndex(trips, isSelected) == first + count - 1)
        {
            return new(trips.AsMemory(first, count), area);
        }

        return new(CopySelected(trips, GC.AllocateUninitializedArray<Trip>(count), isSelected), area);
    }

    /// <summary>As <see cref="Apply"/> with no second copy, for a caller that gives the array up: it is overwritten.</summary>
    public TripSet ApplyInPlace(Trip[] trips, TripDetails? details = null)
    {
        var area = Area ?? UsualExtent.Area(trips);
        var isSelected = Filter(area);
        if (details is not null)
        {
            var rows = details.Rows.Span;
            var count = 0;
            for (var i = 0; i < trips.Length; i++)
            {
                if (isSelected(trips[i]))
                {
                    rows[count++] = rows[i];
                }
            }

            details = details with { Rows = details.Rows[..count] };
        }

        return new(CopySelected(trips, trips, isSelected), area) { Details = details };
    }

    public TripSet ApplyInPlace(StoredTrips stored) => ApplyInPlace(stored.Trips, stored.Details);

    public IEnumerable<Problem> Check() =>
        FirstDay > LastDay ? [new Problem("firstDay", $"is {FirstDay:yyyy-MM-dd}, after lastDay ({LastDay:yyyy-MM-dd}).")] : [];

    private static Memory<Trip> CopySelected(Trip[] from, Trip[] to, Predicate<Trip> isSelected)
    {
        var count = 0;
        foreach (var trip in from)
        {
            if (isSelected(trip))
            {
                to[count++] = trip;
            }
        }

        return to.AsMemory(0, count);
    }

    private Predicate<Trip> Filter(GeoArea area)
    {
        var first = (FirstDay ?? DateOnly.MinValue).DayNumber - UsualExtent.Epoch.DayNumber;
        var last = (LastDay ?? DateOnly.MaxValue).DayNumber - UsualExtent.Epoch.DayNumber;
        bool[] weekdays = [.. Enumerable.Range(0, 7).Select(day => Weekdays?.Contains(UsualExtent.Epoch.AddDays(day).DayOfWeek) ?? true)];
        return trip => trip.Day >= first && trip.Day <= last && weekdays[trip.Day % 7]
            && (Window?.Contains(trip.SecondOfDay) ?? true) && area.Contains(trip.Pickup) && area.Contains(trip.Dropoff);
    }
}
