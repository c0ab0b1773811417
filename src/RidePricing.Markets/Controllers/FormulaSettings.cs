using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Formulas;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.Controllers;

internal record FormulaSettings : ControllerSettings
{
    public const int MostRanges = 12;

    [Setting("A formula for each control, over the signals and the parameters. A control with no rule stays neutral", Names = NameSource.Controls)]
    public IReadOnlyDictionary<string, string> Rules { get; init; } = new Dictionary<string, string>();

    [Setting("Your own names for the rules. A number is fixed, and can be swept; a range is fitted", -1e12, 1e12, MaxItems = 100)]
    public IReadOnlyDictionary<string, Either<double, NumberRange>> Parameters { get; init; } = new Dictionary<string, Either<double, NumberRange>>();

    [Setting("What a fit makes as high as it can: a formula over the market's metrics and the given parameters. Left out, the market's usual one")]
    public string? Objective { get; init; }

    [Setting("The training episodes of a fit. Each is played once for every candidate. Left out, 4 and 12 more for each range", 1, 10_000)]
    public int? Episodes { get; init; }

    /// <summary>The names that an objective may use.</summary>
    public static IReadOnlyList<Metric> MetricsOf(Market market) => [.. market.Metrics.Union([ControllerAgent.Clipped, ControllerAgent.NotFinite])];

    /// <summary>The parameters that are given as numbers, which an objective may use after the metrics.</summary>
    public IEnumerable<(string Name, double Value)> GivenParameters() =>
        Parameters.Where(parameter => parameter.Value.Plain is not null).Select(parameter => (parameter.Key, parameter.Value.Plain!.Value));

    public IReadOnlyList<string> ObjectiveNamesIn(Market market) =>
        [.. MetricsOf(market).Select(metric => metric.Name), .. GivenParameters().Select(given => given.Name)];

    /// <summary>The names that a rule may use: the signals, then the parameters.</summary>
    public IReadOnlyList<string> NamesIn(ControlProblem problem) => [.. problem.Signals.Select(signal => signal.Name), .. Parameters.Keys];

    public IEnumerable<Problem> CheckIn(Market market)
    {
        var problem = market.Control!;
        var controls = problem.Controls.Select(control => control.Name).ToList();
        var ranges = Parameters.Values.Count(value => value.Full is not null);
        return
        [
            .. Rules.SelectMany(rule => controls.Contains(rule.Key)
                ? Formula.Check(rule.Value, NamesIn(problem), $"rules.{rule.Key}")
                : [new($"rules.{rule.Key}", $"is not a control of \"{market.Name}\". {Wording.Suggest(rule.Key, controls)}")]),
            .. Parameters.SelectMany(parameter => FaultOf(parameter.Key, parameter.Value.Full, problem) is { } fault
                ? [new($"parameters.{parameter.Key}", fault)]
                : Array.Empty<Problem>()),
            .. ranges > MostRanges ? [new("parameters", $"has {ranges} ranges, but a fit takes at most {MostRanges}.")] : Array.Empty<Problem>(),
            .. Objective is null ? [] : Formula.Check(Objective, ObjectiveNamesIn(market), "objective"),
        ];
    }

    /// <summary>An objective is the policy's own, so nothing could fit a rival.</summary>
    public IEnumerable<Problem> CheckAsRival() => Rules.Count == 0
        ? [new("", "is a formula with no rules. Write a whole policy, such as { algorithm: formula, rules: { price: \"…\" } }.")]
        : Parameters.Where(parameter => parameter.Value.Full is not null)
            .Select(parameter => new Problem($"parameters.{parameter.Key}", "is a range, but rivals are not fitted. Give a number, which can be swept."));

    private static string? FaultOf(string name, NumberRange? range, ControlProblem problem) => name switch
    {
        _ when problem.Signals.Any(signal => signal.Name == name) => "has the name of a signal. Choose another.",
        _ when Formula.Functions.Any(function => function.Name == name) => "has the name of a function. Choose another.",
        _ when Formula.Keywords.Contains(name) => "has the name of an operator. Choose another.",
        _ when range is not null && range.Min == range.Max => $"is a range with nothing between min and max. Give both, or the number {range.Min}.",
        _ => null,
    };
}
