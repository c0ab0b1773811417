using RidePricing.Core.Contracts;

namespace RidePricing.Benchmarks;

/// <summary>What it costs to write a built-in rule as a formula.</summary>
internal sealed class FormulaBenchmark : Subject
{
    private const int Rounds = 5;

    public override IEnumerable<Figure> Measure()
    {
        yield return Compare("`sqrt(3 * cost * quality)` against `nash` under IPS", "competition", "scheme: ips", "nash", "price: 'sqrt(3 * cost * quality)'");
        yield return Compare("a constant against `fixed` in `surge`", "surge", "", "{ algorithm: fixed, price: 4.8 }", "price: '4.8'");
    }

    /// <summary>The two take turns, and the median ratio counts, so that a change in the machine's speed falls on both.</summary>
    private static Figure Compare(string what, string market, string scenario, string rule, string rules)
    {
        using Agent builtIn = Setup.Agent(market, scenario, rule), formula = Setup.Agent(market, scenario, $"{{ algorithm: formula, rules: {{ {rules} }} }}");
        var ratios = Enumerable.Range(0, Rounds).Select(_ => EpisodeSeconds(formula) / EpisodeSeconds(builtIn)).Order().ToList();
        return Figure.AtMost($"an episode's time: {what}", ratios[Rounds / 2], 1.3, "×");
    }

    private static double EpisodeSeconds(Agent agent)
    {
        var (recorder, index) = (new Recorder(), 0);
        return CpuSecondsEach(() => agent.Evaluate(Episode.Evaluation(index++), recorder));
    }
}
