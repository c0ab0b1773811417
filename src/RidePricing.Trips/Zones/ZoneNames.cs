using RidePricing.Trips.Columns;

namespace RidePricing.Trips.Zones;

/// <summary>What zone tables call their columns and properties, from the surest name down.</summary>
internal static class ZoneNames
{
    /// <summary>Chicago's own export cuts "area_number" to the ten letters of a shapefile.</summary>
    public static readonly string[] Id = ["locationid", "zoneid", "taxizoneid", "areanumbe", "areanumber", "communityarea", "areaid", "geoid", "id", "code", "zone", "objectid", "name", "zonename", "nodeindex", "nodeid"];
    public static readonly string[] Name = ["zonename", "name", "zone", "areaname", "community", "ntaname", "neighborhood", "neighbourhood", "district", "label"];
    public static readonly string[] Latitude = ["lat", "latitude", "centroidlat", "centroidlatitude", "centerlat", "centrelat", "y", "posy"];
    public static readonly string[] Longitude =
        ["lon", "lng", "long", "longitude", "centroidlon", "centroidlng", "centroidlongitude", "centerlon", "centerlng", "centrelon", "x", "posx"];

    /// <summary>The index of the name that fits best, or -1.</summary>
    public static int Find(string[] wanted, IEnumerable<string> names)
    {
        string[] squashed = [.. names.Select(ColumnNames.Squash)];
        return wanted.Select(name => Array.IndexOf(squashed, name)).FirstOrDefault(index => index >= 0, -1);
    }
}
