using RidePricing.Core;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Roads;

/// <summary>Reports hold these names.</summary>
internal enum RoadFormat
{
    OsmPbf,
    OsmXml,
    Graphml,
    Tables,
}

/// <summary>Tells a road file's format from its content, since names often lie.</summary>
internal static class RoadFormats
{
    public const string Advice = "Give OpenStreetMap (.osm.pbf, or .osm plain or gzipped), GraphML, or tables of nodes and edges.";

    private const int HeadBytes = 512;

    /// <exception cref="InputException">The file has none of the formats. Any text passes as a table.</exception>
    public static RoadFormat Of(TripSource source, RoadProgress progress)
    {
        var buffer = new byte[HeadBytes];
        using var content = new RoadStream(source, progress);
        ReadOnlySpan<byte> head = buffer.AsSpan(0, content.ReadAtLeast(buffer, HeadBytes, throwOnEndOfStream: false));
        if (head is [0, 0, _, _, .. var block] && block.StartsWith("\n\tOSMHeader"u8))
        {
            return RoadFormat.OsmPbf;
        }

        // Byte-order marks, and the zeros of UTF-16, come before the first sign.
        if (head.TrimStart((ReadOnlySpan<byte>)[0, 9, 10, 13, 32, 0xEF, 0xBB, 0xBF, 0xFE, 0xFF]) is [(byte)'<', ..])
        {
            using var xml = new XmlElements(source, progress);
            return (xml.Next() ? xml.Name : "") switch
            {
                "osm" => RoadFormat.OsmXml,
                "graphml" => RoadFormat.Graphml,
                "html" or "HTML" => throw new InputException($"This is a web page, perhaps from a download that failed. {Advice}", source.Name),
                var root => throw new InputException($"This is XML of the kind {Wording.Quote(root)}, which cannot be read. {Advice}", source.Name),
            };
        }

        var other = head switch
        {
            [] => throw new InputException("The file is empty.", source.Name),
            [0, 0, 0x27, 0x0A, ..] => "a shapefile",
            _ when head.StartsWith("SQLite format"u8) => "a GeoPackage or another SQLite database",
            _ => TableFormats.OtherFormat(head),
        };
        return other is null ? RoadFormat.Tables : throw new InputException($"This is {other}, which cannot be read. {Advice}", source.Name);
    }
}
