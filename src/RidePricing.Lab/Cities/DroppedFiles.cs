using System.Text.RegularExpressions;
using RidePricing.Core;
using RidePricing.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.Lab.Cities;

/// <summary>Tells apart the files of one drop. Whatever is neither roads nor zones is taken for trips.</summary>
internal static partial class DroppedFiles
{
    /// <summary>Tables of roads are known by their names alone, since trips too may have columns such as "from" and "to".</summary>
    public static bool IsRoads(TripSource file) => RoadName().IsMatch(file.Name) || HasRoadFormat(file);

    public static bool IsZones(TripSource file) => file.Name.EndsWith(".geojson", StringComparison.OrdinalIgnoreCase);

    private static bool HasRoadFormat(TripSource file)
    {
        try
        {
            return RoadFormats.Of(file, new(null, null, CancellationToken.None)) != RoadFormat.Tables;
        }
        catch (Exception error) when (error is InputException or IOException or InvalidDataException or System.Xml.XmlException)
        {
            // The import of trips will say what is wrong with it.
            return false;
        }
    }

    [GeneratedRegex(@"(\.(osm|pbf|graphml)|(^|[-_. ])(node|edge|link)s?\.\w+|^crs\.info)(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex RoadName();
}
