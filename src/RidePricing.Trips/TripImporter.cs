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
    private const int PreviewRows = 10, MostRemarks = 100;

    /// <exception cref="InputException">A file cannot be read, is ambiguous or passes a limit, or no row is usable.</exception>
    [SuppressMessage("Design", "CA1068", Justification = "Most files need no zones, so callers name them.")]
    public static ImportedTrips Import(
        IReadOnlyList<TripSource> files, ImportOptions options, IProgress<double>? progress = null, CancellationToken cancellation = default, ZoneTable? zones = null)
    {
        Check(files, options);

        // Every question is asked before the long read begins.
        List<string> notes = [];
        var tables = TripTables.In(files, options, notes, cancellation).Take(ImportLimits.Files + 1).ToList();
        ProviderNames providers = new();
        var plans = tables.Count <= ImportLimits.Files
            ? ImportPlan.For(tables, options, zones, providers, notes)
            : throw new InputException($"With the entries of its folders and archives, the data set passes the limit of {ImportLimits.Files:N0} files.");
        using TripBuffer kept = new(hasDetails: plans.Exists(plan => plan.Details is not null));
        var reader = new TableReader(kept);
        List<FileReport> reports = [];
        double allBytes = tables.Sum(table => table.Bytes), doneBytes = 0;
        foreach (var (plan, part) in plans.SelectMany(plan => plan.Parts, (plan, part) => (plan, part)))
        {
            reports.Add(ReadFaults.Guard(part.Table.Name,
                () => reader.Read(plan, part, share => progress?.Report((doneBytes + (share * part.Table.Bytes)) / allBytes))));
            doneBytes += part.Table.Bytes;
            if (plan.Parts.Count > 1)
            {
                progress?.Report(doneBytes / allBytes);
            }
        }

        if (kept.Count == 0)
        {
            throw NothingUsable(reader.Dropped, plans, tables.Count == 1 ? tables[0].Name : null);
        }

        notes.AddRange(Remarks(plans, plan => plan.Head.Notes, (note, file) => $"{file}: {note}"));
        notes.AddRange(reader.LostCopies > 0 ? [$"Left out, as their drawn ends broke a rule: {Wording.Count(reader.LostCopies, "counted trip")}."] : []);
        notes.AddRange(Estimates.Fill(kept));
        var (trips, details) = kept.TakeSorted(providers.Names, cancellation);
        var centre = Plausibility.CentreOf(trips);
        var report = Summarise(trips, reader.Dropped, reports) with
        {
            Notes = notes,
            Centre = centre,
            Unused = [.. plans.SelectMany(plan => plan.Unused).Distinct().Take(ImportLimits.Columns)],
            Warnings =
            [
                .. reader.Plausibility.Warnings(centre, plans[0].Parser.Times.TimeZone),
                .. Remarks(plans, plan => plan.Warnings(), (warning, file) => warning with { Text = $"{file}: {warning.Text}" }),
            ],
        };
        progress?.Report(1);
        return new(trips, report) { Details = details };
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

        if (files.SelectMany(TableFormats.FilesOf).Where(file => File.Exists(file.Path))
            .GroupBy(file => Path.GetFullPath(file.Path)).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException("The file is given twice, which would double its trips.", twice.First().Name);
        }
    }

    /// <summary>Each remark once, under the name of its first file unless it holds for all.</summary>
    private static List<T> Remarks<T>(List<ImportPlan> plans, Func<ImportPlan, IEnumerable<T>> of, Func<T, string, T> inFile) =>
    [
        .. plans.SelectMany(of, (plan, remark) => (Plan: plan, Remark: remark)).GroupBy(made => made.Remark, made => made.Plan).Take(MostRemarks).Select(same =>
            same.Count() == plans.Count ? same.Key
            : inFile(same.Key, same.First().Parts[0].Table.Name + (same.Sum(plan => plan.Parts.Count) - 1 is > 0 and var more ? $" and {more:N0} more" : ""))),
    ];

    private static InputException NothingUsable(DropTally dropped, List<ImportPlan> plans, string? file)
    {
        var examples = dropped.Examples();
        var causes = dropped.Counts().Select(reason =>
            $"{Wording.Count(reason.Value, "row")}, first {(file is null ? $"in {examples[reason.Key][0].File} " : "")}on line {examples[reason.Key][0].Line}: {DropReasons.Explain(reason.Key)}.");
        var message = examples.Count == 0 ? "There is a header but no rows." : $"No row is a usable trip. {string.Join(' ', causes)}";
        return plans.Find(plan => plan.Parser.Unreadable is not null) is { Parser.Unreadable: var (role, text), Head: var head }
            ? head.Ask(TableHead.PathOf(role), $"{message} {Wording.Quote(head.NameOf(role))} holds {Wording.Quote(text)}. Which column, if any, holds the {TableHead.WordsFor(role)}?")
            : new InputException(message, file);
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
}
