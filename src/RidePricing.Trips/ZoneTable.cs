using System.Buffers.Text;
using System.Text;
using RidePricing.Core;
using RidePricing.Trips.Columns;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;
using RidePricing.Trips.Zones;

namespace RidePricing.Trips;

/// <summary>Where the zones of a city lie, by id and by name. It never changes, so imports may share one.</summary>
internal sealed class ZoneTable
{
    private readonly Dictionary<long, Zone> _numbered = [];
    private readonly Dictionary<string, Zone> _named = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>By the letters and digits of their names.</summary>
    private readonly Dictionary<string, Zone> _called = [];

    private ZoneTable(List<(string Id, ZonePart Part)> parts, List<(string Id, string Name)> names)
    {
        var byId = parts.ToLookup(part => KeyOf(part.Id), part => part.Part);
        foreach (var group in byId)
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

        // Zones that share a name, as New York's two of Corona do, are one zone under it.
        var called = names.Concat(_named.Keys.Select(id => (Id: id, Name: id))).Where(zone => byId.Contains(KeyOf(zone.Id)));
        foreach (var same in called.GroupBy(zone => ColumnNames.Squash(zone.Name), zone => KeyOf(zone.Id)).Where(same => same.Key.Any(char.IsLetter)))
        {
            string[] ids = [.. same.Distinct().Order(StringComparer.Ordinal)];
            _called.Add(same.Key, new(string.Join(',', ids), [.. ids.SelectMany(id => byId[id])]));
        }
    }

    /// <summary>The number of different ids.</summary>
    public int Count => _numbered.Count + _named.Count;

    /// <summary>Reads GeoJSON, or a table of centroids in any format that trips may have.</summary>
    /// <exception cref="InputException">The file is no zone table, or passes a limit.</exception>
    public static ZoneTable Read(TripSource source, CancellationToken cancellation = default) => ReadFaults.Guard(source.Name, () =>
    {
        List<(string Id, string Name)> names = [];
        var parts = GeoJsonZones.TryRead(source, names, cancellation)
            ?? [.. CentroidZones.Read(TableFormats.Find(source, new(), cancellation).MaxBy(table => table.Bytes)!, names)];
        return new ZoneTable(parts, names);
    });

    /// <summary>By its id or, failing that, its name. 7, 007 and 7.0 are one id, as they are to a spreadsheet.</summary>
    public Zone? Find(ReadOnlySpan<byte> id) => NumberOf(id) is { } number ? _numbered.GetValueOrDefault(number)
        : FieldText.Decode(id) is var text && _named.TryGetValue(text, out var zone) ? zone
        : FieldText.IsMissing(id) ? null
        : Respelled(text) is { } plain ? _numbered.GetValueOrDefault(plain) : _called.GetValueOrDefault(ColumnNames.Squash(text));

    /// <summary>A number in another script's digits, or as 1.32E+02. A long one in that form has lost its last digits.</summary>
    private static long? Respelled(string id)
    {
        const double LongestExact = 1e5;
        return id.Length > 0 && id.All(char.IsDigit) ? NumberOf(string.Concat(id.Select(digit => (int)char.GetNumericValue(digit))))
            : id.Contains("E+", StringComparison.OrdinalIgnoreCase) && double.TryParse(id, out var number)
                && double.IsInteger(number) && number < LongestExact ? (long)number
            : null;
    }

    private static string KeyOf(string id) => NumberOf(id)?.ToString() ?? id.ToUpperInvariant();

    private static long? NumberOf(string id) => NumberOf(Encoding.UTF8.GetBytes(id));

    private static long? NumberOf(ReadOnlySpan<byte> id) =>
        Utf8Parser.TryParse(id, out long number, out var length) && id[length..] is [] or [(byte)'.' or (byte)',', (byte)'0'] or [(byte)'.' or (byte)',', (byte)'0', (byte)'0'] ? number : null;
}
