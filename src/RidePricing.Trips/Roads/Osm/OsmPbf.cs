using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using OsmSharp.IO.PBF;
using ProtoBuf;
using RidePricing.Core;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Roads.Osm;

/// <summary>
/// OpenStreetMap's binary format. OsmSharp decodes each block. The blocks are cut out and unpacked here, to hold each to the
/// format's size and to say where a file is damaged.
/// </summary>
internal sealed class OsmPbf(TripSource source, RoadProgress progress) : OsmFile(source)
{
    private const int MostHeaderBytes = 64 << 10;
    private const int MostBlockBytes = 32 << 20;
    private const double DegreesPerUnit = 1e-9;

    /// <summary>The places of the blocks that hold no nodes, which the second reading need not unpack.</summary>
    private readonly HashSet<long> _withoutNodes = [];
    private long _blockStart;

    public override IEnumerable<OsmWay> Highways() => Blocks().SelectMany(block => Checked(() => HighwaysIn(block).ToList()));

    public override IEnumerable<OsmNode> Nodes() => Blocks().SelectMany(block => Checked(() => NodesIn(block).ToList()));

    private static IEnumerable<OsmWay> HighwaysIn(PrimitiveBlock block)
    {
        var texts = block.stringtable.s.ConvertAll(text => Encoding.UTF8.GetString(text, 0, Math.Min(text.Length, RoadLimits.IdLength)));
        foreach (var way in block.primitivegroup.SelectMany(group => group.ways).Where(way => way.keys.Exists(key => texts[(int)key] == "highway")))
        {
            Dictionary<string, string> tags = [];
            for (var i = 0; i < way.keys.Count; i++)
            {
                tags[texts[(int)way.keys[i]]] = texts[(int)way.vals[i]];
            }

            long node = 0;
            yield return new(way.id, way.refs.ConvertAll(step => node += step), tags);
        }
    }

    private static IEnumerable<OsmNode> NodesIn(PrimitiveBlock block)
    {
        foreach (var group in block.primitivegroup)
        {
            foreach (var node in group.nodes)
            {
                yield return Place(node.id, node.lat, node.lon);
            }

            long id = 0, latitude = 0, longitude = 0;
            for (var i = 0; i < group.dense?.id.Count; i++)
            {
                yield return Place(id += group.dense.id[i], latitude += group.dense.lat[i], longitude += group.dense.lon[i]);
            }
        }

        OsmNode Place(long id, long latitude, long longitude) => new(
            id, DegreesPerUnit * (block.lat_offset + (block.granularity * latitude)), DegreesPerUnit * (block.lon_offset + (block.granularity * longitude)));
    }

    private IEnumerable<PrimitiveBlock> Blocks()
    {
        using var file = new RoadStream(Source, progress);
        long unpackedBytes = 0;
        for (_blockStart = 0; Checked(() => ReadBlob(file)) is var (type, blob); _blockStart = file.Position)
        {
            if (type == "OSMHeader")
            {
                RefuseUnknownFeatures(Checked(() => Decode<HeaderBlock>(Unpack(blob))));
            }
            else if (type == "OSMData" && !_withoutNodes.Contains(_blockStart))
            {
                unpackedBytes += Math.Clamp(blob.raw_size, 0, MostBlockBytes);
                var block = unpackedBytes <= RoadLimits.UnpackedBytes
                    ? Checked(() => Decode<PrimitiveBlock>(Unpack(blob)))
                    : throw ReadFaults.TooLarge(Source.Name, RoadLimits.UnpackedBytes);
                if (block.primitivegroup.TrueForAll(group => group.nodes.Count == 0 && group.dense is null))
                {
                    _withoutNodes.Add(_blockStart);
                }

                yield return block;
            }
        }
    }

    private static (string Type, Blob Blob)? ReadBlob(Stream file)
    {
        var length = new byte[sizeof(int)];
        if (file.Read(length, 0, 1) == 0)
        {
            return null;
        }

        file.ReadExactly(length.AsSpan(1));
        var header = Decode<BlobHeader>(Take(file, BinaryPrimitives.ReadInt32BigEndian(length), MostHeaderBytes));
        return (header.type, Decode<Blob>(Take(file, header.datasize, MostBlockBytes)));
    }

    private byte[] Unpack(Blob blob)
    {
        if (blob.zlib_data is null)
        {
            return blob.raw ?? throw new InputException("The blocks are not packed with zlib. Save the file again, as \"osmium cat\" does.", Source.Name);
        }

        using var content = new ZLibStream(new MemoryStream(blob.zlib_data), CompressionMode.Decompress);
        var bytes = Take(content, blob.raw_size, MostBlockBytes);

        // Reading to the end also checks the checksum.
        return content.ReadByte() < 0 ? bytes : throw new InvalidDataException();
    }

    private void RefuseUnknownFeatures(HeaderBlock header)
    {
        if (header.required_features.Find(feature => feature is not ("OsmSchema-V0.6" or "DenseNodes")) is { } unknown)
        {
            throw new InputException($"The file needs {Wording.Quote(unknown)}, which cannot be read. Give a plain extract of today's map.", Source.Name);
        }
    }

    private static byte[] Take(Stream stream, int count, int most)
    {
        var bytes = count > 0 && count <= most ? new byte[count] : throw new InvalidDataException();
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static T Decode<T>(byte[] bytes) => Serializer.Deserialize<T>((ReadOnlyMemory<byte>)bytes);

    private T Checked<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (ReadFaults.IsDamage(error))
        {
            throw new InputException($"The file is damaged or cut short in the block at byte {_blockStart:N0}. Download it again.", Source.Name);
        }
    }
}
