using System.Buffers.Text;
using System.Text;
using RidePricing.Core;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;
using RidePricing.Trips.Zones;

namespace RidePricing.Trips;

/// <summary>Where the zones of a city lie, by id. It never changes, so imports may share one.</summary>
internal sealed class ZoneTable
{
    private readonly Dictionary<long, Zone> _numbered = [];
    private readonly Dictionary<string, Zone> _named = new(StringComparer.OrdinalIgnoreCase);

    private ZoneTable(IEnumerable<(string Id, ZonePart Part)> parts)
    {
        foreach (var group in parts.GroupBy(part => NumberOf(part.Id)?.ToString() ?? part.Id.ToUpperInvariant(), part => part.Part))
        {
            var zone = new Zone(group.Key, [.. group]);
            if (NumberOf(group.Key) is { } number)
            {
                _numbered.Add(number, zone);
            }
            else
            {
                _named.Add(group.Key, zone);
            }
        }
    }

    /// <summary>The number of different ids.</summary>
    public int Count => _numbered.Count + _named.Count;

    /// <summary>Reads GeoJSON, or a table of centroids in any format that trips may have.</summary>
    /// <exception cref="InputException">The file is no zone table, or passes a limit.</exception>
    public static ZoneTable Read(TripSource source, CancellationToken cancellation = default) =>
        ReadFaults.Guard(source.Name, () => new ZoneTable(GeoJsonZones.TryRead(source, cancellation) ?? CentroidZones.Read(TableFormats.Find(source, new(), cancellation).MaxBy(table => table.Bytes)!)));

    /// <summary>7, 007 and 7.0 are one id, as they are to a spreadsheet.</summary>
    public Zone? Find(ReadOnlySpan<byte> id) => NumberOf(id) is { } number ? _numbered.GetValueOrDefault(number) : _named.GetValueOrDefault(FieldText.Decode(id));

    private static long? NumberOf(string id) => NumberOf(Encoding.UTF8.GetBytes(id));

    private static long? NumberOf(ReadOnlySpan<byte> id) =>
        Utf8Parser.TryParse(id, out long number, out var length) && id[length..] is [] or [(byte)'.' or (byte)',', (byte)'0'] or [(byte)'.' or (byte)',', (byte)'0', (byte)'0'] ? number : null;
}
