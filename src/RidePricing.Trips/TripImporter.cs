using System.Diagnostics.CodeAnalysis;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Cleaning;
using RidePricing.Trips.Columns;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips;

/// <summary>Reads users' trip files into one clean data set. It writes nothing.</summary>
internal static class TripImporter
{
    private const int RowsPerProgressReport = 1 << 16;
    private const int PreviewRows = 10;

    /// <exception cref="InputException">A file cannot be read, is ambiguous or passes a limit, or no row is usable.</exception>
    [SuppressMessage("Design", "CA1068", Justification = "Most files need no zones, so callers name them.")]
    public static ImportedTrips Import(
        IReadOnlyList<TripSource> files, ImportOptions options, IProgress<double>? progress = null, CancellationToken cancellation = default, ZoneTable? zones = null)
    {
        Check(files, options);

        // Every question is asked before the long read begins.
        List<string> notes = [];
        var tables = files.SelectMany(file => TripTables.In(file, options, notes, cancellation)).Take(ImportLimits.Files + 1).ToList();
        List<Plan> plans = tables.Count <= ImportLimits.Files
            ? [.. tables.Select(table => ReadFaults.Guard(table.Name, () => Plan.For(table, options, zones)))]
            : throw new InputException($"With the entries of its archives, the data set passes the limit of {ImportLimits.Files:N0} files.");
        using TripBuffer kept = new();
        DropTally dropped = new();
        List<FileReport> reports = [];
        double allBytes = plans.Sum(plan => plan.Table.Bytes), doneBytes = 0;
        foreach (var plan in plans)
        {
            reports.Add(ReadFaults.Guard(plan.Table.Name, () => Read(plan, kept, dropped, share => progress?.Report((doneBytes + (share * plan.Table.Bytes)) / allBytes))));
            doneBytes += plan.Table.Bytes;
        }

        if (kept.Count == 0)
        {
            throw NothingUsable(dropped, tables.Count == 1 ? tables[0].Name : null);
        }

        notes.AddRange([.. plans.SelectMany(plan => plan.Scales.Notes.Select(note => plans.Count > 1 ? $"{plan.Table.Name}: {note}" : note)), .. Estimates.Fill(kept)]);
        var trips = kept.TakeSorted(cancellation);
        var report = Summarise(trips, dropped, reports) with { Notes = notes };
        progress?.Report(1);
        return new(trips, report);
    }

    /// <summary>Shows a file's columns, whether or not it can be imported as it is.</summary>
    /// <exception cref="InputException">The file holds no table.</exception>
    public static TablePreview Preview(TripSource file, ImportOptions options, CancellationToken cancellation = default) => ReadFaults.Guard(file.Name, () =>
    {
        var table = TripTables.In(file, options, [], cancellation)[0];
        var head = new TableHead(table.Name, SampleRow.Take(table), options.Columns);
        List<IReadOnlyList<string>> rows = [.. head.Sample.Take(PreviewRows).Select(row => head.Names.Select((_, column) => Wording.Shorten(row[column])).ToArray())];
        return new TablePreview(table.Name, head.Names, rows, head.Indexes(), head.Layout?.Name);
    });

    private static void Check(IReadOnlyList<TripSource> files, ImportOptions options)
    {
        if (options.Check().ToList() is [_, ..] problems)
        {
            throw new InputException(problems);
        }

        if (files.Count is 0 or > ImportLimits.Files)
        {
            throw new InputException($"A data set is made of 1 to {ImportLimits.Files:N0} files, not {files.Count:N0}.");
        }

        if (files.Where(file => File.Exists(file.Path)).GroupBy(file => Path.GetFullPath(file.Path)).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException("The file is given twice, which would double its trips.", twice.First().Name);
        }
    }

    private static FileReport Read(Plan plan, TripBuffer kept, DropTally dropped, Action<double> progress)
    {
        var (table, head, parser, scales) = plan;
        var rules = new CleaningRules(scales.Distance ?? DistanceUnit.Km, scales.Duration ?? DurationUnit.Seconds, scales.TypicalFare);
        var keptBefore = kept.Count;
        long count = 0;
        using var rows = table.Open();
        while (rows.Read())
        {
            if (rows.Line <= head.Line)
            {
                continue;
            }

            var reason = parser.Read(rows, out var raw);
            if (reason != DropReason.None || (reason = rules.Clean(raw, out var trip)) != DropReason.None)
            {
                dropped.Add(reason, table.Name, rows.Line);
            }
            else if (kept.Count < ImportLimits.Trips)
            {
                kept.Add(trip);
            }
            else
            {
                throw head.Refusal($"The data set passes the limit of {ImportLimits.Trips:N0} trips. Import a shorter period.", rows.Line);
            }

            if (++count % RowsPerProgressReport == 0)
            {
                progress(rows.Progress);
            }
        }

        return new(table.Name, head.Layout?.Name, count, kept.Count - keptBefore, head.Describe(parser.Roles), plan.Units());
    }

    private static InputException NothingUsable(DropTally dropped, string? file)
    {
        var examples = dropped.Examples();
        var causes = dropped.Counts().Select(reason =>
            $"{Wording.Count(reason.Value, "row")}, first {(file is null ? $"in {examples[reason.Key][0].File} " : "")}on line {examples[reason.Key][0].Line}: {DropReasons.Explain(reason.Key)}.");
        return new(examples.Count == 0 ? "There is a header but no rows." : $"No row is a usable trip. {string.Join(' ', causes)}", file);
    }

    private static ImportReport Summarise(Trip[] trips, DropTally dropped, List<FileReport> files)
    {
        double km = 0, seconds = 0, fares = 0;
        var perFlags = new long[byte.MaxValue + 1];
        foreach (ref readonly var trip in trips.AsSpan())
        {
            km += trip.DistanceKm;
            seconds += trip.DurationSeconds;
            fares += trip.Fare;
            perFlags[(int)trip.Estimated]++;
        }

        return new()
        {
            Rows = files.Sum(file => file.Rows),
            Kept = trips.Length,
            Dropped = dropped.Counts(),
            Examples = dropped.Examples(),
            Estimated = Enum.GetValues<Estimated>()
                .Select(value => KeyValuePair.Create(Wording.Kebab(value), perFlags.Where((_, flags) => (flags & (int)value) != 0).Sum()))
                .Where(count => count.Value > 0).ToDictionary(),
            First = trips[0].Start,
            Last = trips[^1].Start,
            MeanDistanceKm = km / trips.Length,
            MeanDurationSeconds = seconds / trips.Length,
            MeanFare = fares / trips.Length,
            Mapping = files[0].Mapping,
            Units = files[0].Units,
            Files = files,
        };
    }

    /// <summary>All that is settled about a table before its rows are read.</summary>
    private sealed record Plan(Table Table, TableHead Head, RowParser Parser, TableScales Scales)
    {
        public static Plan For(Table table, ImportOptions options, ZoneTable? zones)
        {
            var head = new TableHead(table.Name, SampleRow.Take(table), options.Columns);
            var parser = head.Fault is null ? new RowParser(table, head, options, zones) : throw head.Fault;
            var scales = TableScales.Of(table, head, parser, options);

            // A thousand files would otherwise hold a thousand samples.
            head.Sample.Clear();
            return new(table, head, parser, scales);
        }

        public Dictionary<string, string> Units() =>
            new (string Key, object? Value)[] { ("distance", Scales.Distance), ("duration", Scales.Duration), ("timeZone", Parser.TimeZone), ("dateOrder", Parser.Order) }
                .Where(unit => unit.Value is not null).ToDictionary(unit => unit.Key, unit => unit.Value is Enum choice ? Wording.Kebab(choice) : (string)unit.Value!);
    }
}
