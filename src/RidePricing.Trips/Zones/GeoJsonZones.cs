using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO.Converters;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Columns;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Zones;

/// <summary>Reads a GeoJSON feature collection of polygons, or of points that stand for centroids.</summary>
internal static class GeoJsonZones
{
    private static readonly JsonSerializerOptions Geometries = new() { Converters = { new GeoJsonConverterFactory() } };

    /// <summary>Null when the file is not JSON.</summary>
    public static List<(string Id, ZonePart Part)>? TryRead(TripSource source, List<(string Id, string Name)> names, CancellationToken cancellation)
    {
        if (JsonOf(source) is not { } json)
        {
            return null;
        }

        try
        {
            using var document = JsonDocument.Parse(json);
            return document.RootElement.TryGetProperty("features", out var features) && features.ValueKind == JsonValueKind.Array
                ? Read(features, source.Name, names, cancellation)
                : throw new InputException("This JSON is not a GeoJSON feature collection.", source.Name);
        }
        catch (Exception error) when (ReadFaults.IsDamage(error))
        {
            throw ReadFaults.Damaged("GeoJSON", source.Name);
        }
    }

    private static ReadOnlyMemory<byte>? JsonOf(TripSource source)
    {
        using var text = new TextStream(TableFormats.OpenFile(source));
        var block = new byte[1 << 16];
        var count = text.Read(block);
        if (block.AsSpan(0, count).TrimStart(" \t\r\n"u8) is not [(byte)'{', ..])
        {
            return null;
        }

        using var json = new MemoryStream();
        for (; count > 0; count = text.Read(block))
        {
            json.Write(block, 0, json.Length + count <= ImportLimits.GeoJsonBytes ? count : throw ReadFaults.TooLarge(source.Name, ImportLimits.GeoJsonBytes));
        }

        return json.GetBuffer().AsMemory(0, (int)json.Length);
    }

    private static List<(string Id, ZonePart Part)> Read(JsonElement features, string name, List<(string Id, string Name)> names, CancellationToken cancellation)
    {
        List<(string Id, ZonePart Part)> parts = [];
        List<(string Id, GeoPoint Centre)> centroids = [];
        foreach (var (index, feature) in features.EnumerateArray().Index())
        {
            if (!feature.TryGetProperty("geometry", out var shape) || shape.Deserialize<Geometry>(Geometries) is not { IsEmpty: false } geometry)
            {
                continue;
            }

            var id = Property(feature, ZoneNames.Id)
                ?? throw new InputException($"Feature {index + 1} has no id. Give each a property named LocationID, zone_id or id.", name);
            if (geometry.EnvelopeInternal is not { MinX: >= -180, MaxX: <= 180, MinY: >= -90, MaxY: <= 90 } bounds || !CoordinatePlaces.HasCities(bounds.MinY))
            {
                throw new InputException($"Zone {Wording.Quote(id)} is not in degrees of longitude, then latitude. Export the zones as WGS 84 (EPSG:4326).", name);
            }

            names.Add((id, Property(feature, ZoneNames.Name) ?? id));
            if (geometry is Point point)
            {
                centroids.Add((id, new((float)point.Y, (float)point.X)));
            }

            var polygons = PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Where(polygon => !polygon.IsEmpty).ToList();
            if (parts.Count + centroids.Count + polygons.Count > ImportLimits.ZoneParts)
            {
                throw new InputException($"The file passes the limit of {ImportLimits.ZoneParts:N0} polygons and points.", name);
            }

            cancellation.ThrowIfCancellationRequested();
            parts.AddRange(polygons.Select(polygon => new PolygonPart(polygon)).Where(part => part.AreaKm2 > 0).Select(part => (id, (ZonePart)part)));
        }

        parts.AddRange(DiscPart.Around(centroids));
        return parts.Count > 0 ? parts : throw new InputException("The GeoJSON holds no polygons or points.", name);
    }

    /// <summary>A feature's own id is often a row number, so a property that names the zone comes first.</summary>
    private static string? Property(JsonElement feature, string[] wanted)
    {
        var own = feature.EnumerateObject().Where(property => property.NameEquals("id"));
        var all = feature.TryGetProperty("properties", out var properties) && properties.ValueKind == JsonValueKind.Object ? properties.EnumerateObject().Concat(own) : own;
        var usable = all.Where(property => property.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number).ToList();
        return ZoneNames.Find(wanted, usable.Select(property => property.Name)) is >= 0 and var best ? usable[best].Value.ToString().Trim() : null;
    }
}
