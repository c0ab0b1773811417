using System.Text.Json;
using System.Text.RegularExpressions;
using RidePricing.App.Portal.Editor;
using RidePricing.Core.Control;
using RidePricing.Core.Formulas;
using RidePricing.Core.Settings;
using RidePricing.Markets.Controllers;

namespace RidePricing.App.Portal.Algorithms;

/// <summary>A setting that holds a formula, and the names that the formula may use.</summary>
/// <param name="Given">The market's names: signals, metrics or reward parts.</param>
/// <param name="Placeholder">What holds while it is empty.</param>
internal sealed partial record FormulaSlot(IReadOnlyList<Signal> Given, string Placeholder)
{
    /// <summary>Where the user's own names stand; null when the formula takes none.</summary>
    public string? ParametersPath { get; private init; }

    public MapNode Parameters { get; private init; } = MapNode.Empty;

    /// <summary>What the market says of the control that a rule sets.</summary>
    public string? Limits { get; private init; }

    public IReadOnlyList<string> Names => [.. Given.Select(signal => signal.Name), .. Parameters.Entries.Select(entry => entry.Key)];

    /// <summary>The names as the browser's completion takes them.</summary>
    public string Completions => JsonSerializer.Serialize<IEnumerable<Completion>>(
        [
            .. Given.Select(signal => new Completion(signal.Name, "name", signal.Unit.Length > 0 ? $"{signal.Meaning} ({signal.Unit})" : signal.Meaning)),
            .. Parameters.Entries.Select(entry => new Completion(entry.Key, "parameter", $"Your parameter: {entry.Value.Display()}")),
            .. Formula.Functions.Select(function => new Completion(function.Name, "function", $"{function.Signature}: {function.Meaning}")),
            .. Formula.Keywords.Select(keyword => new Completion(keyword, "keyword", "For conditions")),
        ],
        JsonSerializerOptions.Web);

    /// <summary>Null when the setting at this path is no formula.</summary>
    public static FormulaSlot? At(ExperimentDraft draft, string path)
    {
        var place = Place().Match(path);
        var policy = place.Groups["policy"].Value;
        if (!place.Success || draft.Market?.AlgorithmIn(draft.Document.Get($"{policy}.algorithm")) is not ControllerAlgorithm { Problem: var problem })
        {
            return null;
        }

        var lever = problem.Controls.FirstOrDefault(control => control.Name == place.Groups["control"].Value);
        return place.Groups["key"].Value switch
        {
            "objective" => new([.. draft.Market.Metrics.Select(metric => new Signal(metric.Name, metric.Unit, metric.Meaning))], problem.DefaultObjective),
            "reward" => new(problem.RewardParts, problem.DefaultReward),
            _ => lever is null ? null : new(problem.Signals, $"No rule: {lever.Neutral}")
            {
                ParametersPath = $"{policy}.parameters",
                Parameters = draft.Document.Get($"{policy}.parameters") as MapNode ?? MapNode.Empty,
                Limits = $"Range: {lever.Range}.",
            },
        };
    }

    /// <summary>The compiled text or its first mistake; neither while it is blank.</summary>
    public (Formula? Formula, FormulaException? Mistake) Read(string text)
    {
        try
        {
            return (string.IsNullOrWhiteSpace(text) ? null : Formula.Parse(text, Names), null);
        }
        catch (FormulaException mistake)
        {
            return (null, mistake);
        }
    }

    /// <summary>The unknown name at a mistake, if making it a parameter would mend that mistake.</summary>
    public string? MissingParameter(string text, FormulaException mistake)
    {
        var name = text.Substring(mistake.Position, Math.Min(mistake.Length, text.Length - mistake.Position));
        if (ParametersPath is null || !SettingsReader.IsName(name)
            || Names.Concat(Formula.Keywords).Concat(Formula.Functions.Select(known => known.Name)).Contains(name))
        {
            return null;
        }

        var mended = this with { Parameters = Parameters.With(name, new ScalarNode("1")) };
        return mended.Read(text).Mistake?.Position == mistake.Position ? null : name;
    }

    [GeneratedRegex(@"^(?<policy>policies\[\d+\](\.rivals)?)\.((?<key>objective|reward)|rules\.(?<control>\w+))$")]
    private static partial Regex Place();

    private sealed record Completion(string Name, string Kind, string Help);
}
