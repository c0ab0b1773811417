using RidePricing.Core.Trips;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Cleaning;

/// <summary>A row's values in the file's own units. A missing one is NaN.</summary>
internal struct RawTrip
{
    /// <summary>The start as it is written, with its date, and the midnight that the row's times of day count from.</summary>
    public Stamp Start;
    public long Midnight;
    public uint StartSeconds;
    public GeoPoint Pickup;
    public GeoPoint Dropoff;

    /// <summary>From the start to the end time, or from a duration written as h:mm:ss.</summary>
    public double ElapsedSeconds;
    public double Duration;
    public double Distance;

    /// <summary>Zero unless the cell names its own unit.</summary>
    public double KmPerUnit;
    public double Fare;

    /// <summary>Where rows count trips: how many, and which of them this is.</summary>
    public int Count, Copy;
    public Estimated Estimated;
}

/// <summary>Converts a row's units and drops what cannot have been a ride.</summary>
internal sealed class CleaningRules(DistanceUnit distanceUnit, DurationUnit durationUnit, double typicalFare)
{
    public const int LongestHours = 6;
    public const int FarthestKm = 300;
    public const int FastestKmPerHour = 200;
    public const int MostTypicalFares = 100;

    private const double LeastShareOfStraightLine = 0.25;

    /// <summary>Points drawn in zones may lie kilometres from the true ends.</summary>
    private const double AcrossTownKm = 1, AcrossZonesKm = 5;

    /// <summary>Holds where no typical fare is known, in any currency.</summary>
    private const double HighestFare = 1e9;

    private readonly double _kmPerUnit = KmPer(distanceUnit);
    private readonly double _secondsPerUnit = SecondsPer(durationUnit);
    private readonly double _highestFare = typicalFare > 0 ? Math.Min(HighestFare, typicalFare * MostTypicalFares) : HighestFare;

    public static double KmPer(DistanceUnit unit) => unit switch { DistanceUnit.Miles => 1.609344, DistanceUnit.Metres => 0.001, _ => 1 };

    public static double SecondsPer(DurationUnit unit) => unit switch { DurationUnit.Hours => 3600, DurationUnit.Minutes => 60, _ => 1 };

    /// <summary>A missing or zero value is marked, and left for <see cref="Estimates"/>.</summary>
    public DropReason Clean(in RawTrip raw, out Trip trip)
    {
        var seconds = raw.Duration is 0 or double.NaN ? raw.ElapsedSeconds : raw.Duration * _secondsPerUnit;
        var straightKm = raw.Pickup.DistanceKm(raw.Dropoff);
        var km = raw.Distance * (raw.KmPerUnit > 0 ? raw.KmPerUnit : _kmPerUnit);

        // A meter that shows a tenth of a mile for a ride across town did not run.
        km = km > 0 && straightKm > ((raw.Estimated & Estimated.Places) == 0 ? AcrossTownKm : AcrossZonesKm) && km < straightKm * LeastShareOfStraightLine ? 0 : km;
        var (duration, distance, fare) = (Known(seconds), Known(km), Known(raw.Fare));
        var missing = (duration == 0 ? Estimated.Duration : 0) | (distance == 0 ? Estimated.Distance : 0) | (fare == 0 ? Estimated.Fare : 0);
        trip = new(raw.StartSeconds, raw.Pickup, raw.Dropoff, duration, distance, fare, raw.Estimated | missing);
        return raw.Fare < 0 ? DropReason.NegativeFare
            : raw.Fare > _highestFare ? DropReason.ExtremeFare
            : seconds < 0 ? DropReason.NegativeDuration
            : km < 0 ? DropReason.NegativeDistance
            : seconds > LongestHours * 3600 ? DropReason.TooLong
            : km > FarthestKm || straightKm > FarthestKm ? DropReason.TooFar
            : seconds > 0 && (km > 0 ? km : straightKm) * 3600 > FastestKmPerHour * seconds ? DropReason.TooFast
            : distance == 0 && straightKm == 0 ? DropReason.NoMovement
            : DropReason.None;
    }

    private static float Known(double value) => value > 0 ? (float)value : 0;
}
