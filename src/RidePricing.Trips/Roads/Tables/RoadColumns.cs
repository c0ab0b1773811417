using RidePricing.Trips.Columns;
using RidePricing.Trips.Zones;

namespace RidePricing.Trips.Roads.Tables;

/// <summary>Where a header has the columns of nodes or edges; -1 for one that it lacks. Names go from the surest down.</summary>
internal sealed class RoadColumns(string[] header)
{
    public string[] Header => header;

    public int Id { get; } = Find(header, "nodeindex", "nodeid", "id", "osmid", "node", "nodeno", "index", "name");

    public int X { get; } = Find(header, "x", "posx", "xcoord", "xcoordinate", "easting");

    public int Y { get; } = Find(header, "y", "posy", "ycoord", "ycoordinate", "northing");

    public int Longitude { get; } = Find(header, "lon", "lng", "long", "longitude");

    public int Latitude { get; } = Find(header, "lat", "latitude");

    public int StopOnly { get; } = Find(header, "isstoponly", "stoponly");

    public int From { get; } = Find(
        header, "fromnode", "fromnodeid", "fromid", "u", "from", "sourcenode", "sourceid", "source", "startnode", "startnodeid", "initnode", "anode", "src");

    public int To { get; } = Find(
        header, "tonode", "tonodeid", "toid", "v", "to", "targetnode", "targetid", "target", "endnode", "endnodeid", "termnode", "bnode", "dst");

    public int Length { get; } = Find(
        header, Combine(["length", "distance", "dist", "len"], ["m", "metres", "meters", "km", "kilometres", "kilometers", "mi", "miles", "ft", "feet", ""]));

    public int Time { get; } = Find(
        header, Combine(["traveltime", "freeflowtime", "time", "duration", ""], ["seconds", "minutes", "s", "sec", "min", "hours", "h", ""]));

    public int Speed { get; } = Find(header, Combine(["speed", "freespeed", "freeflowspeed"], ["kph", "kmph", "kmh", "mph", ""]));

    public int Limit { get; } = Find(header, Combine(["maxspeed", "speedlimit"], ["kph", "kmph", "kmh", "mph", ""]));

    public int Highway { get; } = Find(header, "highway", "facilitytype", "linktypename", "roadclass", "roadtype", "fclass");

    public int OneWay { get; } = Find(header, "oneway", "isoneway");

    public int Directed { get; } = Find(header, "directed");

    public int Junction { get; } = Find(header, "junction");

    public int Uses { get; } = Find(header, "alloweduses");

    public int[] Access { get; } = [.. StreetTags.AccessKeys.Select(key => Find(header, ColumnNames.Squash(key))).Where(column => column >= 0)];

    public int Geometry { get; } = Find(header, "geometry", "wkt", "geom");

    /// <summary>FleetPy's converter keeps OpenStreetMap's way in <c>source_edge_id</c>.</summary>
    public bool IsFromOpenStreetMap { get; } = Find(header, "osmid", "osmwayid", "osmnodeid", "highway", "sourceedgeid") >= 0;

    public bool HasXY => X >= 0 && Y >= 0;

    public bool HasDegrees => Longitude >= 0 && Latitude >= 0;

    public bool AreEdges => From >= 0 && To >= 0;

    public bool AreNodes => !AreEdges && Id >= 0 && (HasXY || HasDegrees);

    /// <summary>The column that keeps the header from being one of nodes or edges; null if it is nothing like them.</summary>
    public string? Lack =>
        From >= 0 ? "The edges lack a column for the node that they reach, such as \"to\", \"target\" or \"v\"."
        : To >= 0 ? "The edges lack a column for the node that they leave, such as \"from\", \"source\" or \"u\"."
        : HasXY || HasDegrees ? "The nodes lack a column for their id, such as \"id\" or \"node_id\"."
        : X >= 0 || Longitude >= 0 ? "The nodes lack a column for the latitude, such as \"lat\" or \"y\"."
        : Y >= 0 || Latitude >= 0 ? "The nodes lack a column for the longitude, such as \"lon\" or \"x\"."
        : null;

    /// <summary>A column's name in lower case and without punctuation; empty for one that is lacking.</summary>
    public string NameOf(int column) => column < 0 ? "" : ColumnNames.Squash(header[column]);

    private static int Find(string[] header, params string[] names) => ZoneNames.Find(names, header);

    private static string[] Combine(string[] names, string[] units) =>
        [.. names.SelectMany(name => units.Select(unit => name + unit)).Where(name => name.Length > 3 || name == "len")];
}
