using System.Globalization;
using System.Text.RegularExpressions;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;
using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Trips;

/// <summary>A coordinate reference system, which turns a file's x and y into degrees.</summary>
internal sealed partial class CoordinateSystem
{
    private const string Choices = "degrees (EPSG:4326), a UTM zone (such as EPSG:32632), Web Mercator (EPSG:3857), "
        + "or EPSG:2154, 2263, 3435, 27700 or 28992";

    // The datums on this ellipsoid (ETRS89, NAD83, GDA and SIRGAS) lie within two metres of WGS 84.
    private const string Grs80 = "SPHEROID[\"GRS 1980\",6378137,298.257222101]";
    private const string Airy = "SPHEROID[\"Airy 1830\",6377563.396,299.3249646],TOWGS84[446.448,-125.157,542.06,0.15,0.247,0.842,-20.489]";
    private const string Bessel = "SPHEROID[\"Bessel 1841\",6377397.155,299.1528128],TOWGS84[565.417,50.3319,465.552,-0.398957,0.343988,-1.8774,4.0725]";
    private const string Conic = "Lambert_Conformal_Conic_2SP";
    private const string Transverse = "Transverse_Mercator";
    private const double SurveyFoot = 1200.0 / 3937;

    /// <summary>No projection here reaches this many of its units from its origin.</summary>
    private const double FarthestUnits = 2.1e7;

    private readonly MathTransform? _toDegrees;

    private CoordinateSystem(int code, ProjectedCoordinateSystem? projection)
    {
        Name = $"EPSG:{code}";
        _toDegrees = projection is null ? null
            : new CoordinateTransformationFactory().CreateFromCoordinateSystems(projection, GeographicCoordinateSystem.WGS84).MathTransform;
    }

    public static CoordinateSystem Degrees { get; } = new(4326, null);

    public string Name { get; }

    public bool IsDegrees => _toDegrees is null;

    /// <summary>Reads <c>EPSG:32632</c>, the bare number, or the PROJ text that older OSMnx writes.</summary>
    /// <param name="text">The name of the system.</param>
    /// <param name="source">The file or flag that gave it.</param>
    /// <exception cref="InputException">The system is not one of those known.</exception>
    public static CoordinateSystem Parse(string text, string source)
    {
        var code = CodeOf(text.Trim());
        return IsGeographic(code) ? Degrees
            : ProjectionOf(code) is { } projection ? new(code, projection)
            : throw new InputException($"The coordinate system {Wording.Quote(text)} is not known. Use {Choices}.", source);
    }

    /// <summary>Why a name is refused, to follow the option that gave it; null when it is known.</summary>
    public static string? FaultIn(string text) => CodeOf(text.Trim()) is var code && (IsGeographic(code) || ProjectionOf(code) is not null) ? null
        : $"is {Wording.Quote(text)}, which is not known. Use {Choices}.";

    /// <summary>The place at an easting and a northing, or at a longitude and a latitude; null where the earth has none.</summary>
    public GeoPoint? ToPoint(double x, double y)
    {
        if (!(Math.Abs(x) < FarthestUnits && Math.Abs(y) < FarthestUnits))
        {
            return null;
        }

        try
        {
            var (longitude, latitude) = _toDegrees?.Transform(x, y) ?? (x, y);
            return Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 180 ? new((float)latitude, (float)longitude) : null;
        }
        catch (ArgumentException)
        {
            // The inverse of a projection does not converge far outside its area.
            return null;
        }
    }

    private static bool IsGeographic(int code) => code is 4326 or 4258 or 4269 or 4283 or 4674 or 7844;

    private static int CodeOf(string text) =>
        Epsg().Match(text) is { Success: true } epsg ? Number(epsg)
        : text.Contains("+proj=longlat", StringComparison.Ordinal) ? 4326
        : UtmZone().Match(text) is { Success: true } zone ? Number(zone) + (text.Contains("+south", StringComparison.Ordinal) ? 32700 : 32600)
        : 0;

    private static int Number(Match match) => int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture);

    private static ProjectedCoordinateSystem? ProjectionOf(int code) => code switch
    {
        >= 32601 and <= 32660 => Utm(code - 32600, isNorth: true),
        >= 32701 and <= 32760 => Utm(code - 32700, isNorth: false),
        >= 25828 and <= 25837 => Utm(code - 25800, isNorth: true), // ETRS89
        >= 26901 and <= 26923 => Utm(code - 26900, isNorth: true), // NAD83
        >= 28348 and <= 28358 => Utm(code - 28300, isNorth: false), // GDA94
        >= 7846 and <= 7859 => Utm(code - 7800, isNorth: false), // GDA2020
        >= 31965 and <= 31976 => Utm(code - 31954, isNorth: true), // SIRGAS 2000
        >= 31977 and <= 31985 => Utm(code - 31960, isNorth: false),
        3857 or 900913 => ProjectedCoordinateSystem.WebMercator,
        2154 => Grid(Grs80, Conic, (46.5, 3), (700_000, 6_600_000), Parallels(49, 44)), // France
        2263 => Grid(Grs80, Conic, (40 + (10 / 60.0), -74), (984_250, 0), Parallels(41 + (2 / 60.0), 40 + (40 / 60.0)), SurveyFoot), // New York
        3435 => Grid(Grs80, Transverse, (36 + (40 / 60.0), -88 - (20 / 60.0)), (984_250, 0), Scale(0.999975), SurveyFoot), // Chicago
        27700 => Grid(Airy, Transverse, (49, -2), (400_000, -100_000), Scale(0.9996012717)), // Great Britain
        28992 => Grid(Bessel, "Oblique_Stereographic", (52.1561605556, 5.3876388889), (155_000, 463_000), Scale(0.9999079)), // The Netherlands
        _ => null,
    };

    private static ProjectedCoordinateSystem Utm(int zone, bool isNorth) => ProjectedCoordinateSystem.WGS84_UTM(zone, isNorth);

    private static ProjectedCoordinateSystem Grid(
        string datum, string method, (double Latitude, double Longitude) origin, (double East, double North) offset, string shape, double unitMetres = 1) =>
        (ProjectedCoordinateSystem)new CoordinateSystemFactory().CreateFromWkt(
            $"PROJCS[\"grid\",GEOGCS[\"base\",DATUM[\"datum\",{datum}],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]],"
            + $"PROJECTION[\"{method}\"],{Parameter("latitude_of_origin", origin.Latitude)},{Parameter("central_meridian", origin.Longitude)},{shape},"
            + $"{Parameter("false_easting", offset.East)},{Parameter("false_northing", offset.North)},UNIT[\"unit\",{unitMetres}]]");

    private static string Parallels(double first, double second) => $"{Parameter("standard_parallel_1", first)},{Parameter("standard_parallel_2", second)}";

    private static string Scale(double factor) => Parameter("scale_factor", factor);

    private static string Parameter(string name, double value) => $"PARAMETER[\"{name}\",{value}]";

    [GeneratedRegex(@"(?:^|epsg\W{0,4})([0-9]{4,6})(?:\W*$|\s\+)", RegexOptions.IgnoreCase)]
    private static partial Regex Epsg();

    [GeneratedRegex(@"\+proj=utm\s+\+zone=([1-9]|[1-5][0-9]|60)\b")]
    private static partial Regex UtmZone();
}
