using RidePricing.Core;
using RidePricing.Trips.Cleaning;
using RidePricing.Trips.Columns;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips;

/// <summary>All that is settled about a table before its rows are read. Many small tables with one header share a plan.</summary>
internal sealed record ImportPlan(IReadOnlyList<TablePart> Parts, TableHead Head, RowParser Parser, TableScales Scales, DetailColumns? Details)
{
    /// <summary>So many files with one header are one export. A minute's trips are too few to tell units from, but the day's are not.</summary>
    private const int FewestToJoin = 10;

    public IReadOnlyDictionary<string, string> Mapping { get; } = Head.Describe(Parser.Roles);

    public IReadOnlyList<string> Unused { get; } = [.. Head.Names.Where((_, column) => Parser.Roles.All(role => Head[role] != column))];

    public IReadOnlyDictionary<string, string> Units { get; } = new (string Key, object? Value)[]
        {
            ("distance", Scales.Distance), ("duration", Scales.Duration), ("wait", Details?.WaitUnit),
                ("timeZone", Parser.Times.TimeZone), ("dateOrder", Parser.Times.Order),
        }
        .Where(unit => unit.Value is not null).ToDictionary(unit => unit.Key, unit => unit.Value is Enum choice ? Wording.Kebab(choice) : (string)unit.Value!);

    /// <exception cref="InputException">A table cannot be read, or raises a question.</exception>
    public static List<ImportPlan> For(List<Table> tables, ImportOptions options, ZoneTable? zones, ProviderNames providers, List<string> notes) =>
        [.. Group(tables, options, notes).Select(parts => ReadFaults.Guard(parts[0].Table.Name, () => For(parts, options, zones, providers)))];

    /// <summary>What the reading has shown to be doubtful. Call it after the rows are read.</summary>
    public IEnumerable<ImportWarning> Warnings()
    {
        Parser.Status?.Finish();
        if (Parser.Unreadable is var (column, text))
        {
            Head.Warn("unreadable-number",
                $"{Wording.Quote(Head.NameOf(column))} holds text that is not a number, such as {Wording.Quote(text)}.", TableHead.PathOf(column));
        }

        (Role Role, bool IsRead, string Effect)[] values =
        [
            (Role.Duration, Head.Has(Role.End), "Durations are estimated"),
            (Role.Distance, Parser.Places.Roles.Contains(Role.Route), "Distances are estimated"),
            (Role.Fare, false, "Fares are estimated"),
            (Role.Count, false, "Each row is read as one trip"),
        ];
        foreach (var (role, _, effect) in values.Where(value => !value.IsRead && !Head.Has(value.Role) && !Head.IsDeclined(value.Role)))
        {
            if (Unused.Where(name => ColumnNames.Resembles(role, name)).Take(3).ToList() is [_, ..] alike)
            {
                var held = role == Role.Duration ? "duration or the end time" : TableHead.WordsFor(role);
                Head.Warn($"unused-{Wording.Kebab(role)}",
                    $"{effect}, though the unused {string.Join(" or ", alike.Select(Wording.Quote))} may hold the {held}.", TableHead.PathOf(role));
            }
        }

        return Head.Warnings;
    }

    private static ImportPlan For(List<TablePart> parts, ImportOptions options, ZoneTable? zones, ProviderNames providers)
    {
        var table = JoinedRows.Of(parts);
        try
        {
            var head = new TableHead(table.Name, SampleRow.Take(table), options.Columns);
            var parser = head.Fault is null ? new RowParser(table, head, options, zones) : throw head.Fault;
            Plausibility.CheckPlace(table, head, parser, options);
            var details = DetailColumns.Roles.Any(head.Has) ? new DetailColumns(head, parser.Times, options, providers) : null;
            var plan = new ImportPlan(parts, head, parser, TableScales.Of(table, head, parser, options), details);

            // A thousand files would otherwise hold a thousand samples.
            head.Sample.Clear();
            return plan;
        }
        catch (ImportQuestion question) when (question.Problems[0].Line is { } line && table.Locate?.Invoke(line) is { } place)
        {
            throw new ImportQuestion(question.Key, question.Problems[0].Message, place.File, place.Line);
        }
    }

    private static List<List<TablePart>> Group(List<Table> tables, ImportOptions options, List<string> notes)
    {
        if (tables.Count < FewestToJoin)
        {
            return [.. tables.Select(table => new List<TablePart> { new(table, 0) })];
        }

        var heads = tables.Select(table => ReadFaults.Guard(table.Name, () =>
        {
            var sample = SampleRow.Take(table);
            var (line, names) = sample.Count == 0 ? (0, []) : TableHead.Glance(sample, options.Columns);
            var key = SampleRow.IsWhole(sample) ? string.Join('\n', names) : null;
            return (Part: new TablePart(table, line), Key: key, HasRows: sample.Exists(row => row.Line > line));
        })).ToList();
        if (heads.Count(head => !head.HasRows) is > 0 and var empty && empty < heads.Count)
        {
            notes.Add($"Passed over, as empty: {Wording.Count(empty, "file")}, such as {heads.Find(head => !head.HasRows).Part.Table.Name}.");
            heads.RemoveAll(head => !head.HasRows);
        }

        return [.. heads.GroupBy(head => head.Key, head => head.Part).SelectMany(alike =>
            alike.Key is not null && alike.Count() >= FewestToJoin ? [[.. alike]] : alike.Select(part => new List<TablePart> { part }))];
    }
}
