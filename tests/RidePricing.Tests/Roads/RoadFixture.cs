using System.IO.Compression;
using System.Text;
using OsmSharp.Streams;
using RidePricing.Core;
using RidePricing.Trips.Roads;

namespace RidePricing.Tests.Roads;

/// <summary>Writes small road files and reads them.</summary>
public abstract class RoadFixture : IDisposable
{
    /// <summary>Three corners of a square near the equator, 0.01° or 1,112 m apart.</summary>
    protected const string Nodes = "id,x,y\n1,10.00,0.00\n2,10.01,0.00\n3,10.01,0.01\n";
    protected const string Ring = "from,to\n1,2\n2,3\n3,1\n";
    protected const double SideKm = 1.11195;

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static ImportedRoads Read(params string[] paths) => RoadImporter.Import(paths, cancellation: TestContext.Current.CancellationToken);

    private protected ImportedRoads Tables(string nodes, string edges, string? crs = null) => RoadImporter.Import(
        [Folder.Write("nodes.csv", nodes), Folder.Write("edges.csv", edges)], crs, cancellation: TestContext.Current.CancellationToken);

    /// <summary>The message of a refusal, without the scratch folder.</summary>
    protected string Refusal(Func<object> read) => Assert.ThrowsAny<InputException>(read).Message.Replace(Folder.Path + Path.DirectorySeparatorChar, "");

    protected string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(Folder.PathOf(name), bytes);
        return Folder.PathOf(name);
    }

    protected static string Node(long id, double latitude, double longitude) => $"<node id='{id}' lat='{latitude}' lon='{longitude}'/>\n";

    /// <summary>A way with tags such as "highway=primary|oneway=yes".</summary>
    protected static string Way(long id, string tags, params int[] nodes) =>
        $"<way id='{id}'>{string.Concat(nodes.Select(node => $"<nd ref='{node}'/>"))}"
        + $"{string.Concat(tags.Split('|').Select(tag => tag.Split('=')).Select(tag => $"<tag k='{tag[0]}' v='{tag[1]}'/>"))}</way>\n";

    protected static string Osm(params IEnumerable<string> elements) => $"<?xml version='1.0'?>\n<osm version='0.6'>\n{string.Concat(elements)}</osm>";

    /// <summary>The same map, by OsmSharp's own XML reader and writer.</summary>
    protected static byte[] Pbf(string xml)
    {
        using var file = new MemoryStream();
        var target = new PBFOsmStreamTarget(file, compress: true);
        var dated = xml.Replace("<node ", "<node version='1' changeset='1' uid='1' user='u' timestamp='2020-01-01T00:00:00Z' ");
        target.RegisterSource(new XmlOsmStreamSource(new MemoryStream(Encoding.UTF8.GetBytes(dated))));
        target.Pull();
        return file.ToArray();
    }

    protected static byte[] Gzip(string text)
    {
        using var file = new MemoryStream();
        using (var packed = new GZipStream(file, CompressionLevel.Fastest))
        {
            packed.Write(Encoding.UTF8.GetBytes(text));
        }

        return file.ToArray();
    }
}
