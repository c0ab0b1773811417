using RidePricing.Core;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Columns;

/// <summary>Picks the trips from a folder, archive or workbook, which may also hold a read-me, a summary or a table of zones.</summary>
internal static class TripTables
{
    private const int MostNamed = 10;

    /// <summary>At least one table: where none looks like trips, the largest, whose refusal will say why.</summary>
    public static IReadOnlyList<Table> In(TripSource file, ImportOptions options, List<string> notes, CancellationToken cancellation) =>
        Among(Find(file, options, cancellation), options, notes);

    /// <summary>The tables of all files. Those that came as one folder are chosen among together.</summary>
    public static IEnumerable<Table> In(IReadOnlyList<TripSource> files, ImportOptions options, List<string> notes, CancellationToken cancellation)
    {
        List<Table> ofFolder = [.. files.Where(file => file.IsOfFolder).SelectMany(file => Find(file, options, cancellation))];
        return files.Where(file => !file.IsOfFolder).SelectMany(file => In(file, options, notes, cancellation)).Concat(Among(ofFolder, options, notes));
    }

    private static IReadOnlyList<Table> Find(TripSource file, ImportOptions options, CancellationToken cancellation) =>
        ReadFaults.Guard(file.Name, () => TableFormats.Find(file, options, cancellation));

    private static IReadOnlyList<Table> Among(IReadOnlyList<Table> tables, ImportOptions options, List<string> notes)
    {
        if (tables.Count <= 1)
        {
            return tables;
        }

        HashSet<string> tripHeaders = [];
        List<Table> chosen = [.. tables.Where(table => table.Bytes > 0 && ReadFaults.Guard(table.Name, () => HoldsTrips(table, options, tripHeaders))).DefaultIfEmpty(tables.MaxBy(table => table.Bytes)!)];
        if (tables.Except(chosen).Select(table => table.Name).ToList() is [_, ..] others)
        {
            notes.Add($"Not read, as hidden or not a table of trips: {string.Join("; ", others.Take(MostNamed))}{(others.Count > MostNamed ? $" and {others.Count - MostNamed:N0} more" : "")}.");
        }

        return chosen;
    }

    private static bool HoldsTrips(Table table, ImportOptions options, HashSet<string> tripHeaders)
    {
        // Damage and limits refuse the import; only a file that is read and holds no table is passed over.
        var rows = SampleRow.Take(table);
        var firstLine = string.Join('\n', rows.FirstOrDefault()?.Fields ?? []);
        if (tripHeaders.Contains(firstLine))
        {
            return true;
        }

        try
        {
            var head = new TableHead(table.Name, rows, options.Columns);
            var holdsTrips = head.Has(Role.PickupLatitude) || head.Has(Role.PickupLongitude) || head.Has(Role.DropoffZone) || head.HasPoints
                || (head.Has(Role.Start) && (head.Has(Role.End) || head.Has(Role.Route)));
            tripHeaders.UnionWith(holdsTrips && head.Line == rows[0].Line ? [firstLine] : []);
            return holdsTrips;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
