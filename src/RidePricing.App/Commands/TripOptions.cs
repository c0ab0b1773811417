using System.CommandLine;
using System.Text.Json;
using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Trips;

namespace RidePricing.App.Commands;

/// <summary>The flags that say how to read trip files, one for each of the <see cref="ImportOptions"/>.</summary>
internal sealed class TripOptions
{
    private const string ColumnsKey = "columns";

    private readonly Option<string[]> _columns = new("--column")
    {
        HelpName = "ROLE=COLUMN",
        Description = $"A column of the trip files, by name, by number or \"none\". Roles: {string.Join(", ", SettingField.Of(typeof(ColumnMapping)).Select(role => role.Key))}",
    };

    private readonly Dictionary<string, Option<string>> _flags = SettingField.Of(typeof(ImportOptions)).Where(setting => setting.Key != ColumnsKey).ToDictionary(
        setting => setting.Key,
        setting => new Option<string>(FlagOf(setting.Key))
        {
            Description = setting.Rules.Meaning,
            HelpName = setting.Kind == SettingKind.Choice ? string.Join('|', SettingField.ChoicesOf(setting.Type)) : "NAME",
        });

    public void AddTo(Command command)
    {
        command.Options.Add(_columns);
        foreach (var flag in _flags.Values)
        {
            command.Options.Add(flag);
        }
    }

    /// <exception cref="InputException">A flag has a value that it cannot take.</exception>
    public ImportOptions Read(ParseResult parsed)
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
            settings = settings.With(key, parsed.GetValue(flag) is { } value ? new ScalarNode(value, IsText: true) : null);
        }

        List<Problem> problems = [];
        return new SettingsReader(problems, "a trip file").Read(typeof(ImportOptions), settings, "") as ImportOptions
            ?? throw new InputException([.. problems.Select(problem => problem with { Path = problem.Path.Split('.', 2) is [ColumnsKey, var role] ? $"--column {role}" : FlagOf(problem.Path) })]);
    }

    private static string FlagOf(string key) => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(key);
}
