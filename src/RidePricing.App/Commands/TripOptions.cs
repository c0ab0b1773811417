using System.CommandLine;
using System.Text.Json;
using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Lab.DataSets;
using RidePricing.Trips;

namespace RidePricing.App.Commands;

/// <summary>The flags that say how to read trip files, one for each of the <see cref="ImportOptions"/> and one for the zones.</summary>
/// <param name="isBesideRoads">The command has the roads' <c>--crs</c>, which then serves the trips too unless they get their own.</param>
internal sealed class TripOptions(bool isBesideRoads = false)
{
    private const string ColumnsKey = "columns", CrsKey = "crs", CurrencyKey = "currency";

    private readonly Option<string> _zones = new(FlagOf(ImportQuestion.Zones)) { Description = "For trips with zone ids or names: GeoJSON, or a table of centroids", HelpName = "FILE" };

    private readonly Option<string[]> _columns = new("--column")
    {
        HelpName = "ROLE=COLUMN",
        Description = $"A column of the trip files, by name, by number or \"none\". Roles: {string.Join(", ", SettingField.Of(typeof(ColumnMapping)).Select(role => role.Key))}",
    };

    private readonly Dictionary<string, Option<string>> _flags = SettingField.Of(typeof(ImportOptions)).Where(setting => setting.Key != ColumnsKey).ToDictionary(
        setting => setting.Key,
        setting => new Option<string>(isBesideRoads && setting.Key == CrsKey ? "--trips-crs" : FlagOf(setting.Key))
        {
            Description = setting.Rules.Meaning,
            HelpName = (setting.Kind, setting.Key) switch
            {
                (SettingKind.Choice, _) => string.Join('|', SettingField.ChoicesOf(setting.Type)),
                (SettingKind.Date, _) => "YYYY-MM-DD",
                (SettingKind.Whole, _) => "N",
                (_, CurrencyKey) => "SIGN",
                (_, CrsKey) => "EPSG:N",
                (_, "completed") => "VALUES",
                _ => "NAME",
            },
        });

    public void AddTo(Command command)
    {
        command.Options.Add(_zones);
        command.Options.Add(_columns);
        foreach (var flag in _flags.Values)
        {
            command.Options.Add(flag);
        }
    }

    /// <summary>Imports as the flags say, and shows progress.</summary>
    /// <exception cref="InputException">A flag or a file is refused. A question ends with the flag that answers it.</exception>
    public ImportedTrips Import(ParseResult parsed, IEnumerable<string> paths) => WithFlags(parsed, (options, zones) =>
    {
        var progress = new LatestShare();
        TripSource[] files = [.. paths.Select(path => new TripSource(path, path))];
        return ProgressDisplay.While(() => TripImporter.Import(files, options, progress, zones: zones), () => ("Reading trips", progress.Share));
    });

    /// <summary>The report's warnings, each with the flag that would settle it.</summary>
    public IEnumerable<string> WarningsOf(ImportReport report) => report.Warnings.Select(warning =>
        TripReportText.Printable($"Warning: {warning.Text}{(warning.Option is { } option ? $" See {AnswerTo(option)}." : "")}"));

    /// <summary>As <see cref="Import"/>, for a command that prints no report: warnings go to standard error.</summary>
    public ImportedTrips ImportAndWarn(ParseResult parsed, IEnumerable<string> paths)
    {
        var imported = Import(parsed, paths);
        foreach (var warning in WarningsOf(imported.Report))
        {
            parsed.InvocationConfiguration.Error.WriteLine(warning);
        }

        return imported;
    }

    /// <summary>The sign that the flag gives, or else the one that the files imply.</summary>
    public string? CurrencyOf(ParseResult parsed, ImportReport report) => parsed.GetValue(_flags[CurrencyKey]) ?? report.ImpliedCurrency();

    /// <summary>Reads only start times and ends, as the flags say.</summary>
    public PlannedTrips ReadPlanned(ParseResult parsed, string path) =>
        WithFlags(parsed, (options, zones) => PlannedTrips.Read(new(path, path), options, zones));

    private T WithFlags<T>(ParseResult parsed, Func<ImportOptions, ZoneTable?, T> read)
    {
        try
        {
            return read(Read(parsed), parsed.GetValue(_zones) is { } table ? ZoneTable.Read(new(table, table)) : null);
        }
        catch (ImportQuestion question)
        {
            throw new InputException(TripReportText.Printable($"{question.Message} Use {AnswerTo(question.Key)}."));
        }
    }

    private string AnswerTo(string key) => key.Split('.', 2) switch
    {
        [ColumnsKey, var role] => $"{_columns.Name} {role}=COLUMN",
        [ImportQuestion.Zones] => $"{_zones.Name} {_zones.HelpName}",
        ["timeZone"] => $"{_flags[key].Name} with a name such as America/New_York",
        _ => $"{_flags[key].Name} {_flags[key].HelpName}",
    };

    private ImportOptions Read(ParseResult parsed)
    {
        var columns = MapNode.Empty;
        foreach (var pair in parsed.GetValue(_columns) ?? [])
        {
            columns = pair.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } role, { Length: > 0 } column]
                ? columns.With(JsonNamingPolicy.CamelCase.ConvertName(role), new ScalarNode(column, IsText: true))
                : throw new InputException($"--column is {Wording.Quote(pair)}, but must be ROLE=COLUMN, such as start=request_time.");
        }

        var settings = MapNode.Empty.With(ColumnsKey, columns);
        foreach (var (key, flag) in _flags)
        {
            var value = parsed.GetValue(flag) ?? (isBesideRoads && key == CrsKey ? parsed.GetValue<string>(FlagOf(CrsKey)) : null);
            settings = settings.With(key, value is null ? null : ImportAnswers.NodeOf(key, value));
        }

        List<Problem> problems = [];
        return new SettingsReader(problems, "a trip file").Read(typeof(ImportOptions), settings, "") as ImportOptions
            ?? throw new InputException([.. problems.Select(problem => problem with { Path = problem.Path.Split('.', 2) is [ColumnsKey, var role] ? $"--column {role}" : FlagOf(problem.Path) })]);
    }

    private static string FlagOf(string key) => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(key);

    private sealed class LatestShare : IProgress<double>
    {
        public double Share { get; private set; }

        public void Report(double value) => Share = value;
    }
}
