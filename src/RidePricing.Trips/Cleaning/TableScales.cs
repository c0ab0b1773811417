using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Columns;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Cleaning;

/// <summary>A table's units and typical fare: from the user, the header or the layout, and else from its first trips.</summary>
internal sealed record TableScales(DistanceUnit? Distance, DurationUnit? Duration, double TypicalFare)
{
    private const int SampledTrips = 2000;
    private const int FewestToTell = 3;

    /// <summary>Over shorter trips, the error of the coordinates drowns the unit.</summary>
    private const double ShortestKm = 0.3, ShortestBetweenZonesKm = 3;

    /// <summary>Roads are never shorter than the straight line. These bounds leave a gap between miles and kilometres.</summary>
    private const double LeastDetour = 0.99, MostDetourInMiles = 1.52, MostDetour = 2.2;

    private const double SlowestKmPerHour = 3, FastestKmPerHour = 120;

    /// <exception cref="InputException">A unit cannot be told.</exception>
    public static TableScales Of(Table table, TableHead head, RowParser parser, ImportOptions options)
    {
        var distance = !head.Has(Role.Distance) ? null
            : options.DistanceUnit ?? ColumnNames.DistanceUnitOf(head.NameOf(Role.Distance)) ?? head.Layout?.DistanceUnit
                ?? DistanceFromPlaces(head, First(table, head.Line, parser, trip => trip.KmPerUnit > 0 ? 0 : trip.Distance));
        var duration = !head.Has(Role.Duration) ? null
            : options.DurationUnit ?? ColumnNames.DurationUnitOf(head.NameOf(Role.Duration)) ?? head.Layout?.DurationUnit
                ?? DurationFromPace(head, First(table, head.Line, parser, trip => trip.Duration));
        return new(distance, duration, TypicalFareOf(table, head.Line, head, parser));
    }

    public static double TypicalFareOf(Table table, long headerLine, TableHead head, RowParser parser) =>
        head.Has(Role.Fare) ? Typical(First(table, headerLine, parser, trip => trip.Fare).Select(trip => trip.Fare)) : double.NaN;

    /// <summary>The first trips that have a value, however far down they start.</summary>
    private static List<RawTrip> First(Table table, long headerLine, RowParser parser, Func<RawTrip, double> value)
    {
        List<RawTrip> trips = [];
        using var rows = table.Open();
        while (trips.Count < SampledTrips && rows.Read())
        {
            if (rows.Line > headerLine && parser.Read(rows, out var trip) == DropReason.None && value(trip) > 0)
            {
                trips.Add(trip);
            }
        }

        return trips;
    }

    private static DistanceUnit? DistanceFromPlaces(TableHead head, List<RawTrip> trips)
    {
        if (trips.Count == 0)
        {
            return null;
        }

        var ratio = Typical(trips.Where(trip => StraightKm(trip) >= (trip.Estimated.HasFlag(Estimated.Places) ? ShortestBetweenZonesKm : ShortestKm)).Select(trip => trip.Distance / StraightKm(trip)));
        var name = Wording.Quote(head.NameOf(Role.Distance));
        foreach (var unit in Enum.GetValues<DistanceUnit>())
        {
            var detour = ratio * CleaningRules.KmPer(unit);
            if (detour >= LeastDetour && detour <= (unit == DistanceUnit.Miles ? MostDetourInMiles : MostDetour))
            {
                head.Note($"{name} is read as {Wording.Kebab(unit)}, which makes roads {detour:0.00} times the straight line.");
                return unit;
            }
        }

        throw head.Ask("distanceUnit", $"Is {name} in kilometres, miles or metres? Neither its name nor the coordinates tell.");
    }

    private static DurationUnit? DurationFromPace(TableHead head, List<RawTrip> trips)
    {
        if (trips.Count == 0)
        {
            return null;
        }

        var secondsPerUnit = Typical(trips.Select(trip => trip.ElapsedSeconds / trip.Duration));
        var kmPerUnit = Typical(trips.Select(trip => StraightKm(trip) / trip.Duration));
        var name = Wording.Quote(head.NameOf(Role.Duration));
        foreach (var unit in Enum.GetValues<DurationUnit>())
        {
            var seconds = CleaningRules.SecondsPer(unit);
            if (secondsPerUnit > 0 ? secondsPerUnit / seconds is > 0.5 and < 2 : kmPerUnit * 3600 / seconds is > SlowestKmPerHour and < FastestKmPerHour)
            {
                head.Note($"{name} is read as {Wording.Kebab(unit)}, which {(secondsPerUnit > 0 ? "agrees with the start and end times" : "gives the speeds of a car")}.");
                return unit;
            }
        }

        throw head.Ask("durationUnit", $"Is {name} in seconds, minutes or hours? Neither its name nor the trips tell.");
    }

    private static double StraightKm(RawTrip trip) => trip.Pickup.DistanceKm(trip.Dropoff);

    /// <summary>The median of the positive values; NaN when they are too few.</summary>
    private static double Typical(IEnumerable<double> values) =>
        values.Where(value => value > 0 && double.IsFinite(value)).ToList() is { Count: >= FewestToTell } usable ? UsualExtent.Median(usable) : double.NaN;
}
