using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Cleaning;
using RidePricing.Trips.Columns;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips;

/// <summary>Trips of which only the start time and both ends are read, in the order of their file and with their lines in it.</summary>
/// <param name="Rows">Their durations, distances and fares are zero.</param>
/// <param name="Notes">Sentences on what was left out.</param>
internal sealed record PlannedTrips(IReadOnlyList<(long Line, Trip Trip)> Rows, IReadOnlyList<string> Notes)
{
    private const Estimated Unknown = Estimated.Duration | Estimated.Distance | Estimated.Fare;

    /// <param name="file">One table.</param>
    /// <param name="options">Columns that they name count only if this file has them, since they may be meant for another.</param>
    /// <param name="zones">For a file with zone ids.</param>
    /// <exception cref="InputException">The file cannot be read, is ambiguous, or has no usable row.</exception>
    public static PlannedTrips Read(TripSource file, ImportOptions options, ZoneTable? zones) => ReadFaults.Guard(file.Name, () =>
    {
        List<string> notes = [];
        var table = TripTables.In(file, options, notes, CancellationToken.None) is [var only]
            ? only
            : throw new InputException("The file holds several tables of trips, so a line number would not say which is meant. Give one.", file.Name);
        var head = HeadOf(table, options.Columns);
        var parser = new RowParser(table, head, options, zones);
        notes.AddRange(head.Warnings.Select(warning => warning.Text));
        List<(long, Trip)> trips = [];
        DropTally dropped = new();
        using var rows = table.Open();
        while (rows.Read())
        {
            if (rows.Line <= head.Line)
            {
                continue;
            }

            if (parser.Read(rows, out var raw) is not DropReason.None and var reason)
            {
                dropped.Add(reason, table.Name, rows.Line);
                continue;
            }

            trips.Add(trips.Count < ImportLimits.Trips
                ? (rows.Line, new(raw.StartSeconds, raw.Pickup, raw.Dropoff, 0, 0, 0, raw.Estimated | Unknown))
                : throw head.Refusal($"The file passes the limit of {ImportLimits.Trips:N0} trips.", rows.Line));
        }

        var examples = dropped.Examples();
        notes.AddRange(dropped.Counts().Select(reason =>
            $"Left out {Wording.Count(reason.Value, "row")}, first on line {examples[reason.Key][0].Line}: {DropReasons.Explain(reason.Key)}."));
        return trips.Count > 0
            ? new PlannedTrips(trips, notes)
            : throw head.Refusal(string.Join(' ', ["No row has a start time and both ends.", .. notes]));
    });

    private static TableHead HeadOf(Table table, ColumnMapping given)
    {
        const string None = ColumnMapping.None;
        var sample = SampleRow.Take(table);
        TableHead With(ColumnMapping columns) => new(table.Name, sample, columns with { End = None, Duration = None, Distance = None, Fare = None, Count = None });
        var head = With(given);
        return head.Fault is null ? head : With(new()) is { Fault: null } byItsOwnNames ? byItsOwnNames : throw head.Fault;
    }
}
