using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Columns;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Zones;

/// <summary>Reads a table with an id, a latitude and a longitude in each row.</summary>
internal static class CentroidZones
{
    public static IEnumerable<(string Id, ZonePart Part)> Read(Table table, List<(string Id, string Name)> names)
    {
        var header = SampleRow.Take(table).Take(ImportLimits.TitleRows + 1).FirstOrDefault(row => !ColumnsOf(row).Contains(-1))
            ?? throw new InputException("This is not a zone table. Give GeoJSON, or a table with an id, a latitude and a longitude, such as LocationID,lat,lon.", table.Name);
        var columns = ColumnsOf(header);
        var nameColumn = ZoneNames.Find(ZoneNames.Name, header.Fields);
        List<(string Id, GeoPoint Centre)> centroids = [];
        using var rows = table.Open();
        while (rows.Read())
        {
            var id = FieldText.Decode(rows[columns[0]]);
            if (rows.Line <= header.Line || (FieldText.IsMissing(rows[columns[1]]) && FieldText.IsMissing(rows[columns[2]])))
            {
                continue;
            }

            var (latitude, longitude) = (Degrees(rows[columns[1]]), Degrees(rows[columns[2]]));
            var fault = rows.IsBroken || (rows.FieldCount > header.Fields.Length && !rows[header.Fields.Length].IsEmpty) ? "The row does not line up with the header."
                : id.Length == 0 ? "The zone has no id."
                : !(Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 180) ? $"Zone {Wording.Quote(id)} has no latitude and longitude in degrees."
                : centroids.Count == ImportLimits.ZoneParts ? $"The table passes the limit of {ImportLimits.ZoneParts:N0} zones."
                : null;
            centroids.Add(fault is null ? (id, new((float)latitude, (float)longitude)) : throw new InputException([new Problem("", fault, (int)rows.Line)], table.Name));
            names.Add((id, FieldText.Decode(rows[nameColumn])));
        }

        if (centroids.Count == 0)
        {
            throw new InputException("There is a header but no zones.", table.Name);
        }

        var typical = UsualExtent.Median(centroids.Select(zone => zone.Centre.Latitude));
        return CoordinatePlaces.HasCities(typical)
            ? DiscPart.Around(centroids)
            : throw new InputException($"The latitudes lie near {typical:0.#}, where there is no city. If latitude and longitude are swapped, swap their names in the header.", table.Name);
    }

    private static int[] ColumnsOf(SampleRow row) => [.. new[] { ZoneNames.Id, ZoneNames.Latitude, ZoneNames.Longitude }.Select(names => ZoneNames.Find(names, row.Fields))];

    private static double Degrees(ReadOnlySpan<byte> text) =>
        NumberText.TryRead(text, text.Contains((byte)',') ? DecimalMark.Comma : DecimalMark.Point, out var degrees) ? degrees : double.NaN;
}
