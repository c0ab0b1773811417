using System.CommandLine;
using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Trips;

namespace RidePricing.App.Commands;

/// <summary>The flags that make a <see cref="StudySelection"/>.</summary>
internal sealed class SelectionOptions
{
    private readonly Dictionary<string, Option<string>> _flags = new()
    {
        ["area"] = new("--area") { Description = "The study area, in degrees; left out, all but stray points", HelpName = "SOUTH,WEST,NORTH,EAST" },
        ["firstDay"] = new("--first-day") { Description = "The first day of trips to study", HelpName = "YYYY-MM-DD" },
        ["lastDay"] = new("--last-day") { Description = "The last day of trips to study", HelpName = "YYYY-MM-DD" },
        ["weekdays"] = new("--weekdays") { Description = "The days of the week to study, such as saturday,sunday", HelpName = "DAYS" },
        ["window"] = new("--window") { Description = "The time of day in which studied trips start", HelpName = "HH:MM-HH:MM" },
    };

    public void AddTo(Command command)
    {
        foreach (var flag in _flags.Values)
        {
            command.Options.Add(flag);
        }
    }

    public string? FirstGiven(ParseResult parsed) => _flags.Values.FirstOrDefault(flag => parsed.GetValue(flag) is not null)?.Name;

    /// <exception cref="InputException">A flag has a value that it cannot take.</exception>
    public StudySelection Read(ParseResult parsed)
    {
        var settings = MapNode.Empty;
        foreach (var (key, flag) in _flags)
        {
            settings = settings.With(key, parsed.GetValue(flag) is not { } text ? null : key switch
            {
                "area" => Parts(flag, text, ',', ["south", "west", "north", "east"]),
                "window" => Parts(flag, text, '-', ["from", "to"]),
                "weekdays" => new ListNode([.. text.Split(',', StringSplitOptions.TrimEntries).Select(day => new ScalarNode(day.ToLowerInvariant()))]),
                _ => new ScalarNode(text, IsText: true),
            });
        }

        List<Problem> problems = [];
        return new SettingsReader(problems, "a selection of trips").Read(typeof(StudySelection), settings, "") as StudySelection
            ?? throw new InputException([.. problems.Select(problem => problem with { Path = FlagAt(problem.Path) })]);
    }

    private static MapNode Parts(Option flag, string text, char separator, string[] keys) =>
        text.Split(separator, StringSplitOptions.TrimEntries) is var parts && parts.Length == keys.Length && !parts.Contains("")
            ? new([.. keys.Zip(parts, (key, part) => new MapEntry(key, new ScalarNode(part)))])
            : throw new InputException($"{flag.Name} is {Wording.Quote(text)}, but must be {flag.HelpName}.");

    private string FlagAt(string path) =>
        _flags.FirstOrDefault(flag => path.StartsWith(flag.Key, StringComparison.Ordinal)) is ({ } key, var flag) ? flag.Name + path[key.Length..].Replace('.', ' ') : path;
}
