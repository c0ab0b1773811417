using System.Text.Json;
using RidePricing.Core;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columns;

/// <summary>A table's header, the column of each role, and the first rows below.</summary>
internal sealed class TableHead
{
    private static readonly Role[] Roles = Enum.GetValues<Role>();

    private readonly int[] _columns = [.. Roles.Select(_ => -1)];
    private readonly string _file;
    private readonly ColumnMapping _mapping;

    /// <exception cref="InputException">There is no table.</exception>
    public TableHead(string file, List<SampleRow> rows, ColumnMapping mapping)
    {
        (_file, _mapping) = (file, mapping);
        if (rows.Count == 0)
        {
            throw Refusal("The file is empty.");
        }

        var header = FindHeader(rows, mapping);
        Line = header?.Line ?? 0;
        Sample = rows.FindAll(row => row.Line > Line);
        Names = NamesOf(header, Sample);
        string[] squashed = [.. Names.Select(ColumnNames.Squash)];
        Layout = KnownLayout.OfHeader(squashed);
        if (header is null && rows.Count(KnownLayout.IsDidiOrder) * 2 > rows.Count)
        {
            Layout = KnownLayout.Didi;
            squashed = [.. KnownLayout.DidiColumns.Take(Names.Length).Select(ColumnNames.Squash)];
        }

        Assign(squashed, mapping);
        if (Fault is null && Roles.All(role => role > Role.Fare || !Has(role)))
        {
            Fault = rows.Take(ImportLimits.TitleRows).Any(row => row.Fields.Any(field => field.Contains('\0'))) ? throw Refusal("This is not a text file. Save the trips as CSV.")
                : Names.Length < 3 ? Refusal("No table was found: the lines have no fields between commas, semicolons, tabs or pipes.")
                : header is null ? Ask(PathOf(Role.Start), $"No header names the columns. {FirstRows()} Which column, by number, holds what?")
                : AskForColumn(Role.Start, "No column is named as a trip's time or place.");
        }
    }

    /// <summary>Why the roles could not be settled, if they could not. A preview shows the table all the same.</summary>
    public InputException? Fault { get; private set; }

    /// <summary>The line of the header; 0 when there is none.</summary>
    public long Line { get; }

    public string[] Names { get; }

    public List<SampleRow> Sample { get; }

    public KnownLayout? Layout { get; }

    public List<string> Notes { get; } = [];

    public List<ImportWarning> Warnings { get; } = [];

    public bool HasCoordinates => CoordinatePlaces.Columns.All(Has);

    public bool HasPoints => Has(Role.PickupPoint) && Has(Role.DropoffPoint);

    /// <summary>A role's column, or -1.</summary>
    public int this[Role role] => _columns[(int)role];

    public static string KeyOf(Role role) => JsonNamingPolicy.CamelCase.ConvertName(role.ToString());

    public static string WordsFor(Role role) => Wording.Kebab(role).Replace('-', ' ')
        .Replace("dropoff", "drop-off", StringComparison.Ordinal) + (role is Role.Start or Role.End or Role.Request ? " time" : "");

    public static string PathOf(Role role) => $"columns.{KeyOf(role)}";

    /// <summary>The header's line and names alone, which is quicker than settling the roles.</summary>
    public static (long Line, string[] Names) Glance(List<SampleRow> rows, ColumnMapping mapping) =>
        FindHeader(rows, mapping) is { } header ? (header.Line, header.Fields) : (0, NamesOf(null, rows));

    public static string? Given(ColumnMapping mapping, Role role) => (string?)typeof(ColumnMapping).GetProperty(role.ToString())?.GetValue(mapping);

    public bool Has(Role role) => this[role] >= 0;

    public bool IsTaken(int column) => _columns.Contains(column);

    /// <summary>Whether the user has said that no column is to be read for a role.</summary>
    public bool IsDeclined(Role role) => Given(_mapping, role) == ColumnMapping.None;

    public void Note(string text) => Notes.Add(text);

    public void Warn(string code, string text, string option) => Warnings.Add(new(code, text, option));

    public string NameOf(Role role) => Names[this[role]];

    public Dictionary<string, string> Describe(IEnumerable<Role> roles) => roles.Where(Has).ToDictionary(KeyOf, NameOf);

    public Dictionary<string, int> Indexes() => Roles.Where(Has).ToDictionary(KeyOf, role => this[role]);

    public ImportQuestion Ask(string key, string message, long? line = null) => new(key, message, _file, line);

    public ImportQuestion AskForColumn(Role role, string cause) => Ask(
        PathOf(role),
        $"{cause} {(Line == 0 ? FirstRows() : Listed("The columns are", Names.Select(name => Wording.Quote(name)), ", "))} Which holds the {WordsFor(role)}?");

    public InputException Refusal(string message, long? line = null) => new([new Problem("", message, (int?)line)], _file);

    private string Listed(string lead, IEnumerable<string> columns, string separator) =>
        $"{lead} {string.Join(separator, columns.Take(30))}{(Names.Length > 30 ? " and more" : "")}.";

    private string FirstRows() => Listed(
        "The first rows hold, in column",
        Names.Select((_, column) => $"{column + 1}: {string.Join(", ", Sample.Take(2).Select(row => Wording.Quote(row[column])))}"),
        "; ");

    /// <summary>The row that names most roles; failing that, a full row of words on top of the first row with numbers.</summary>
    private static SampleRow? FindHeader(List<SampleRow> rows, ColumnMapping mapping)
    {
        string[] given = [.. Roles.Select(role => Given(mapping, role)).OfType<string>().Where(name => !int.TryParse(name, out _)).Select(ColumnNames.Squash)];
        var top = rows.Take(ImportLimits.TitleRows + 1).ToList();
        var (best, score) = top.Select(row => (Row: row, Score: Score([.. row.Fields.Select(ColumnNames.Squash)]))).MaxBy(scored => scored.Score);
        return score >= 2 ? best : top.TakeWhile(row => !HasValues(row)).Where(row => row.FilledWidth >= 3).MaxBy(row => row.FilledWidth);

        int Score(string[] names) => ColumnNames.RolesNamed(names) + given.Count(names.Contains);

        static bool HasValues(SampleRow row) => Enumerable.Range(0, row.Fields.Length).Count(field =>
            double.IsFinite(row.Number(field)) || row.Time(field) is { HasTime: true } || PointText.Count(row[field], mayBeEncoded: false) > 0) >= 2;
    }

    /// <summary>Unnamed columns at the end of a header count only if most rows fill them; otherwise they are padding.</summary>
    private static string[] NamesOf(SampleRow? header, List<SampleRow> sample)
    {
        var width = header is null
            ? UsualExtent.Median(sample.Select(row => row.Fields.Length))
            : Math.Clamp(UsualExtent.Median(sample.Select(row => row.FilledWidth).DefaultIfEmpty()), header.FilledWidth, header.Fields.Length);
        return [.. Enumerable.Range(0, width).Select(column => header?[column] is { Length: > 0 } name ? name : $"column {column + 1}")];
    }

    private void Assign(string[] squashed, ColumnMapping mapping)
    {
        foreach (var role in Roles)
        {
            if (Given(mapping, role) is { } given and not ColumnMapping.None)
            {
                var column = Locate(given);
                if (column < 0 || column >= Names.Length)
                {
                    Fault ??= AskForColumn(role, $"There is no column {Wording.Quote(given)}.");
                }
                else if (Array.IndexOf(_columns, column) is >= 0 and var other)
                {
                    Fault ??= Ask(PathOf(role), $"The column {Wording.Quote(Names[column])} is given for both the {WordsFor((Role)other)} and the {WordsFor(role)}.");
                }
                else
                {
                    _columns[(int)role] = column;
                }
            }
        }

        var choice = new ColumnChoice(this, squashed, mapping);
        HashSet<Role> settled = [.. Roles.Where(role => Given(mapping, role) is not null)];
        foreach (var isSureOnly in (bool[])[true, false])
        {
            foreach (var role in Roles.Where(role => !settled.Contains(role)))
            {
                var found = choice.Candidates(role, isSureOnly);
                if (found.Length > 1 && role is not (Role.PickupZone or Role.DropoffZone or > Role.Count))
                {
                    var choices = string.Join(" or ", found.Take(5).Select(column => $"{Wording.Quote(Names[column])} (column {column + 1})"));
                    Fault ??= Ask(PathOf(role), $"Which column holds the {WordsFor(role)}: {choices}?", Line);
                }
                else
                {
                    _columns[(int)role] = found.FirstOrDefault(-1);
                }

                settled.UnionWith(found.Length > 0 ? [role] : []);
            }
        }
    }

    private int Locate(string given)
    {
        var column = Array.IndexOf(Names, given);
        return column < 0 && int.TryParse(given, out var number) ? number - 1
            : column < 0 ? Array.FindIndex(Names, name => ColumnNames.Squash(name) is { Length: > 0 } squashed && squashed == ColumnNames.Squash(given)) : column;
    }
}
