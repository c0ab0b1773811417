using RidePricing.Core.Settings;
using RidePricing.Core.Trips;

namespace RidePricing.Core.Contracts;

/// <summary>How a market's defaults follow a data set, under <c>fitToData</c>.</summary>
/// <param name="Settings">The dotted paths in the scenario that it may set.</param>
/// <param name="Fit">Sets them on a sheet. It is called for each scenario of a sweep and a stress test.</param>
internal sealed record DataFitting(IReadOnlyList<string> Settings, Action<FitSheet> Fit)
{
    /// <summary>Groups of settings that mean something only beside each other, such as requests and vehicles.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Proportions { get; init; } = [];
}

/// <summary>Settings that one fact about the data decided.</summary>
/// <param name="What">A short name, such as "Fitted window".</param>
/// <param name="Values">By dotted path in the scenario.</param>
/// <param name="Text">What was set to what, and why.</param>
internal sealed record FitStep(string What, MapNode Values, string Text)
{
    public MapNode ApplyTo(MapNode scenario) => Values.Entries.Aggregate(scenario, (changed, value) => changed.WithPath(value.Key, value.Value));
}

/// <summary>One scenario while it is fitted. What the file gives is never overwritten.</summary>
/// <param name="market">Its market.</param>
/// <param name="shared">The file's own <c>scenario</c>.</param>
/// <param name="given">That, with what a policy, the sweep and the stress test change. It has been checked.</param>
/// <param name="trips">The data set.</param>
internal sealed class FitSheet(Market market, MapNode shared, MapNode given, TripSet trips)
{
    private readonly List<FitStep> _steps = [];

    public TripSet Trips => trips;

    public IReadOnlyList<FitStep> Steps => _steps;

    /// <summary>Three significant digits, which is all that a fit can claim.</summary>
    public static double Rounded(double value) => double.Parse(value.ToString("G3"));

    /// <summary>The scenario with the steps so far.</summary>
    /// <exception cref="InputException">They have taken it past a limit.</exception>
    public TScenario Scenario<TScenario>()
    {
        var (node, problems) = (_steps.Aggregate(given, (scenario, step) => step.ApplyTo(scenario)), new List<Problem>());
        return (TScenario?)new SettingsReader(problems, $"\"{market.Name}\"").Read(market.ScenarioType, node, "scenario")
            ?? throw new InputException([.. problems.Select(problem => problem with { Message = $"{problem.Message} {Blame()}" })]);
    }

    /// <summary>Whether the file leaves all of these at their defaults.</summary>
    public bool IsOpen(params string[] paths) => paths.All(path => given.AtPath(path) is null);

    /// <summary>A number that the file gives for all its cells. What follows from it does not move along with a sweep, which would undo the sweep.</summary>
    public double? Shared(string path) => (shared.AtPath(path) as ScalarNode)?.Number;

    /// <summary>Sets those of the settings that the file leaves open.</summary>
    /// <param name="what">Such as "window".</param>
    /// <param name="why">A sentence on what in the data decided.</param>
    /// <param name="values">By path.</param>
    public void Set(string what, string why, params (string Path, object Value)[] values)
    {
        if (values.Select(value => value.Path).Except(market.Fitting!.Settings).FirstOrDefault() is { } undeclared)
        {
            throw new InvalidOperationException($"The market does not declare that it fits {undeclared}.");
        }

        var open = values.Where(value => IsOpen(value.Path)).ToList();
        if (open.Count > 0)
        {
            var text = string.Join(", ", open.Select(value => $"{value.Path} is set to {Spoken(value.Value)}"));
            _steps.Add(new($"Fitted {what}", new([.. open.Select(value => new MapEntry(value.Path, SettingsWriter.WriteValue(value.Value)))]), $"{text}. {why}"));
        }
    }

    private static string Spoken(object value) => value switch
    {
        int or double => $"{value:#,0.#########}",
        TimeWindow window => window.ToString(),
        _ => SettingsWriter.WriteValue(value).Display(),
    };

    private string Blame() =>
        $"fitToData has set {string.Join(", ", _steps.SelectMany(step => step.Values.Entries).Select(value => value.Key))}; what the file gives, it leaves alone.";
}
