using System.Globalization;
using RidePricing.Core;

namespace RidePricing.Trips.Roads.Osm;

/// <summary>OpenStreetMap's XML, as its site, Overpass and JOSM write it.</summary>
internal sealed class OsmXml(TripSource source, RoadProgress progress) : OsmFile(source)
{
    private const int MostTags = 1000;

    public override IEnumerable<OsmWay> Highways()
    {
        using var xml = new XmlElements(Source, progress);
        List<long> nodes = [];
        Dictionary<string, string> tags = [];
        while (xml.Next())
        {
            if (xml.Name == "way" && !IsDeleted(xml))
            {
                var id = Id(xml, "id");
                ReadWay(xml, nodes, tags);
                if (tags.ContainsKey("highway"))
                {
                    yield return new(id, nodes, tags);
                }
            }
            else if (xml.Name == "remark" && xml.Text().Trim() is var remark && remark.StartsWith("runtime error", StringComparison.Ordinal))
            {
                // Overpass ends a failed answer as well-formed XML.
                throw xml.Refusal($"The download was cut short by its server: {Wording.Shorten(remark, 160)}");
            }
        }
    }

    public override IEnumerable<OsmNode> Nodes()
    {
        using var xml = new XmlElements(Source, progress);
        while (xml.Next())
        {
            if (xml.Name == "node" && !IsDeleted(xml))
            {
                yield return Node(xml, "id");
            }
            else if (xml.Name == "nd" && xml["lat"] is not null && xml["ref"] is not null)
            {
                // Overpass can write the places into the ways.
                yield return Node(xml, "ref");
            }
        }
    }

    private void ReadWay(XmlElements xml, List<long> nodes, Dictionary<string, string> tags)
    {
        nodes.Clear();
        tags.Clear();
        for (var depth = xml.Depth; xml.Next(depth);)
        {
            if (xml.Name == "nd")
            {
                nodes.Add(nodes.Count < RoadLimits.Points ? Id(xml, "ref") : throw RoadLimits.Passed(RoadLimits.Points, "points", Source.Name));
            }
            else if (xml.Name == "tag" && tags.Count < MostTags && xml["k"] is { Length: <= RoadLimits.IdLength } key && xml["v"] is { } value)
            {
                tags[key] = value[..Math.Min(value.Length, RoadLimits.IdLength)];
            }
        }
    }

    private static bool IsDeleted(XmlElements xml) => xml["action"] == "delete" || xml["visible"] == "false";

    private static OsmNode Node(XmlElements xml, string id) => new(Id(xml, id), Degrees(xml, "lat", 90), Degrees(xml, "lon", 180));

    private static long Id(XmlElements xml, string attribute) =>
        long.TryParse(xml[attribute], CultureInfo.InvariantCulture, out var id) ? id : throw Wrong(xml, attribute, "a whole number");

    private static double Degrees(XmlElements xml, string attribute, int most) =>
        double.TryParse(xml[attribute], NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees) && Math.Abs(degrees) <= most
            ? degrees
            : throw Wrong(xml, attribute, $"degrees from -{most} to {most}");

    private static InputException Wrong(XmlElements xml, string attribute, string wanted) =>
        xml.Refusal($"The \"{attribute}\" of <{xml.Name}> is {(xml[attribute] is { } text ? Wording.Quote(text) : "missing")}, but must be {wanted}.");
}
