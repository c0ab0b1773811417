using System.Numerics;
using RidePricing.Core.Settings;

namespace RidePricing.Core.Trips;

/// <summary>A place in degrees. Single precision resolves about a metre.</summary>
internal readonly record struct GeoPoint(float Latitude, float Longitude)
{
    public const double KmPerDegree = 111.195;

    /// <summary>The straight-line distance, on a flat earth, which is close enough within a city.</summary>
    public double DistanceKm(GeoPoint other)
    {
        double north = other.Latitude - Latitude;
        double east = (other.Longitude - Longitude) * MathF.Cos(float.DegreesToRadians((Latitude + other.Latitude) / 2));
        return KmPerDegree * Math.Sqrt((north * north) + (east * east));
    }
}

/// <summary>A rectangle of latitude and longitude.</summary>
internal sealed record GeoArea : IChecked
{
    [Setting("The southern edge", -90, 90, Unit = "degrees", Required = true)]
    public double South { get; init; }

    [Setting("The northern edge", -90, 90, Unit = "degrees", Required = true)]
    public double North { get; init; }

    [Setting("The western edge", -180, 180, Unit = "degrees", Required = true)]
    public double West { get; init; }

    [Setting("The eastern edge", -180, 180, Unit = "degrees", Required = true)]
    public double East { get; init; }

    /// <summary>Width and height.</summary>
    public Vector2 SizeKm => new((float)((East - West) * KmPerDegreeEast), (float)((North - South) * GeoPoint.KmPerDegree));

    private double KmPerDegreeEast => GeoPoint.KmPerDegree * Math.Cos(double.DegreesToRadians((South + North) / 2));

    public bool Contains(GeoPoint point) => point.Latitude >= South && point.Latitude <= North && point.Longitude >= West && point.Longitude <= East;

    /// <summary>A place as kilometres east and north of the south-western corner.</summary>
    public Vector2 ToKm(GeoPoint point) => new((float)((point.Longitude - West) * KmPerDegreeEast), (float)((point.Latitude - South) * GeoPoint.KmPerDegree));

    /// <summary>The inverse of <see cref="ToKm"/>.</summary>
    public GeoPoint FromKm(Vector2 place) => new((float)(South + (place.Y / GeoPoint.KmPerDegree)), (float)(West + (place.X / KmPerDegreeEast)));

    /// <summary>The square that holds a place, counted row by row from the south-west.</summary>
    public int SquareOf(GeoPoint point, int rows, int columns) =>
        (Math.Clamp((int)((point.Latitude - South) / (North - South) * rows), 0, rows - 1) * columns)
        + Math.Clamp((int)((point.Longitude - West) / (East - West) * columns), 0, columns - 1);

    public IEnumerable<Problem> Check()
    {
        if (!(South < North))
        {
            yield return new("south", $"is {South}, but must lie below north ({North}).");
        }

        if (!(West < East))
        {
            yield return new("west", $"is {West}, but must lie below east ({East}).");
        }
    }
}
