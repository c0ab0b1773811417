using System.Text.RegularExpressions;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Answers;

/// <summary>What a person would call two cells: each by what sets it apart, and both by what tells them from the other cells.</summary>
/// <param name="Cell">Such as "with competitive pricing".</param>
/// <param name="Baseline">Likewise, or "today".</param>
/// <param name="Shared">What opens the sentence, such as "given 600 vehicles"; empty when nothing needs to.</param>
internal sealed partial record PairNames(string Cell, string Baseline, string Shared)
{
    private const string Today = "Today";

    public static PairNames Of(ExperimentResults results, int cell, int baseline)
    {
        var (own, other) = (results.Cells[cell], results.Cells[baseline]);
        var shared = own.Settings.Intersect(other.Settings).ToList();
        var sharesPolicy = own.Policy == other.Policy;
        string Apart(CellResults one) => one.Settings.Except(shared).Select(setting => setting.Phrase).ToList() switch
        {
            [] => With(results, one),
            var phrases => $"with {Joined(sharesPolicy ? phrases : phrases.Prepend(Spoken(one.Policy)))}",
        };

        string[] opening =
        [
            sharesPolicy && results.Cells.Any(one => one.Policy != own.Policy) ? $"under {Spoken(own.Policy)}" : "",
            shared.Count > 0 ? $"given {Joined(shared.Select(setting => setting.Phrase))}" : "",
        ];
        return new(Apart(own), Apart(other), Joined(opening.Where(part => part.Length > 0)));
    }

    /// <summary>Today's policy is "today" only in a scenario that the experiment has not changed.</summary>
    public static string With(ExperimentResults results, CellResults cell) =>
        cell.Policy != Today ? $"with {Spoken(cell.Policy)}"
        : cell.Settings.Count == 0 && results.Experiment.Document["scenario"] is null ? "today"
        : $"under {Spoken(Today)}";

    /// <summary>A name such as "A fleet cap" runs on in the sentence. Any other of several words might not, and is quoted.</summary>
    private static string Spoken(string policy) =>
        policy == Today ? "today's rules"
        : NounPhrase().IsMatch(policy) ? char.ToLowerInvariant(policy[0]) + policy[1..]
        : policy.Contains(' ', StringComparison.Ordinal) ? $"“{policy}”"
        : policy;

    private static string Joined(IEnumerable<string> parts) => string.Join(" and ", parts);

    [GeneratedRegex(@"^((An?|The|No|Our|More|Fewer|Two|Three|Four|Five|Robotaxis|Pooling|Surge|Subsidies|Fares) [a-z0-9]|[0-9]+ )")]
    private static partial Regex NounPhrase();
}
