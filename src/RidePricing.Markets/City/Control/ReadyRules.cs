using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Markets.Controllers;

namespace RidePricing.Markets.City.Control;

/// <summary>The city's ready rules. Each is a formula with its rules and parameters filled in, so users can open and change it.</summary>
internal static class ReadyRules
{
    /// <summary>From 0 with idle vehicles and no requests, to 1 with requests and no idle vehicles.</summary>
    private const string Shortage = "nearRequests / (nearRequests + nearIdle + 1)";

    public static Market WithReadyRules(this Market market) => market with { Algorithms = [.. market.Algorithms, .. For(market)] };

    private static IEnumerable<Algorithm> For(Market market) =>
    [
        Ready<Flat>(market, "flat", "One multiple of the fare for every zone and time"),
        Ready<Surge>(market, "surge", "A base multiple, and more where the quoted waits are longer than today's"),
        Ready<Subsidy>(market, "subsidy", "Pays drivers where vehicles are short, at the pace that spends the scenario's budget", NeedsBudget),
        Ready<DynamicCommission>(market, "dynamic-commission", "Keeps less of a fare where vehicles are short, and more where they are ample"),
        Ready<Rebalance>(market, "rebalance", "Draws idle robotaxis to where vehicles are short"),
        Ready<HoldWait>(market, "hold-wait", "The pooled discount that holds the wait at a multiple of today's, and less of it where the wait is longer"),
    ];

    private static IEnumerable<Problem> NeedsBudget(object scenario) =>
        ((CityScenario)scenario).Budget is null ? [new("algorithm", "is \"subsidy\", which spends a budget, but scenario.budget gives none. Try 0.03.")] : [];

    private static ControllerAlgorithm<TRule> Ready<TRule>(Market market, string name, string summary, Func<object, IEnumerable<Problem>>? needs = null)
        where TRule : FormulaSettings, new()
    {
        // A parameter that the user leaves out keeps its usual value, as any other setting does.
        static FormulaSettings Completed(FormulaSettings given)
        {
            var usual = new TRule().Parameters.Where(parameter => IsUsedBy(given, parameter.Key));
            return given with { Parameters = given.Parameters.UnionBy(usual, parameter => parameter.Key).ToDictionary() };
        }

        return new(market.Control!, name, summary, (settings, seat) => new FormulaController(market, Completed(settings), seat))
        {
            Rules = settings => Completed(settings).CheckIn(market),
            ScenarioRules = needs ?? (_ => []),
            RivalRules = settings => Completed(settings).CheckAsRival(),
        };
    }

    private static bool IsUsedBy(FormulaSettings settings, string name) =>
        settings.Rules.Values.Append(settings.Objective ?? "").Any(formula => formula.Contains(name, StringComparison.Ordinal));

    private static Dictionary<string, string> Rule(string control, string formula) => new() { [control] = formula };

    private static Either<double, NumberRange> Given(double value) => new(value, null);

    private static Either<double, NumberRange> Fitted(double min, double max) => new(null, new() { Min = min, Max = max });

    private static Dictionary<string, Either<double, NumberRange>> Named(params (string Name, Either<double, NumberRange> Value)[] parameters) =>
        parameters.ToDictionary();

    private sealed record Flat : FormulaSettings
    {
        public Flat() => (Rules, Parameters) = (Rule("price", "multiple"), Named(("multiple", Fitted(0.5, 2.5))));
    }

    private sealed record Surge : FormulaSettings
    {
        public Surge() => (Rules, Parameters) = (
            Rule("price", "min(3, base + slope * max(0, waitMinutes - usualWaitMinutes))"), Named(("base", Given(1)), ("slope", Fitted(0, 0.4))));
    }

    /// <summary>A steep power of the pace finds the level that spends the budget, whatever the scheme and the day.</summary>
    private sealed record Subsidy : FormulaSettings
    {
        public Subsidy() => (Rules, Parameters) = (
            Rule("subsidy", $"min(2, scale * max(0, {Shortage} - threshold) * budgetPace ^ 10)"), Named(("scale", Given(0.3)), ("threshold", Given(0.3))));
    }

    private sealed record DynamicCommission : FormulaSettings
    {
        public DynamicCommission() => (Rules, Parameters) = (
            Rule("commission", $"clamp(usualCommission + slope * (balance - {Shortage}), 0, 0.5)"), Named(("slope", Given(0.4)), ("balance", Given(0.5))));
    }

    private sealed record Rebalance : FormulaSettings
    {
        public Rebalance() => (Rules, Parameters) = (
            Rule("attraction", "pull * (usualRequests - idle) / (usualRequests + idle + 1)"), Named(("pull", Fitted(0, 12))));
    }

    private sealed record HoldWait : FormulaSettings
    {
        public HoldWait() => (Rules, Parameters, Objective) = (
            Rule("poolDiscount", "clamp(base + slope * (target - waitMinutes / usualWaitMinutes), 0, 0.75)"),
            Named(("target", Given(1)), ("slope", Given(0.1)), ("base", Fitted(0, 0.75))),
            "-abs(waitRatio - target)");
    }
}
