using RidePricing.Core.Contracts;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Answers;

/// <summary>An experiment's answer in words, for its page, its report, the command line and the results document.</summary>
/// <param name="Metric">What is compared.</param>
/// <param name="Statements">In the file's order or, of more than two, the largest change first. Empty while there are no values.</param>
/// <param name="Omitted">How many further comparisons have values.</param>
internal sealed record ResultAnswer(Metric Metric, IReadOnlyList<Statement> Statements, int Omitted)
{
    /// <summary>How many statements lead a result.</summary>
    public const int Leading = 2;

    private const int MostStatements = 6;

    public string? OmittedNote => Omitted == 0 ? null : $"These are the {MostStatements} largest of {MostStatements + Omitted} changes.";

    /// <summary>With a bound, the experiment's own answer ends in how near a policy comes to it.</summary>
    public static ResultAnswer Of(ExperimentResults results, Metric metric)
    {
        var answer = OfPolicies(results, metric);
        return metric.Name == results.Experiment.Answer.Metric.Name && BoundStatement.Of(results) is { } nearest
            ? answer with { Statements = [.. answer.Statements, nearest] }
            : answer;
    }

    private static ResultAnswer OfPolicies(ExperimentResults results, Metric metric)
    {
        double MeanOf(int cell) => results.Cells[cell].Metrics.GetValueOrDefault(metric.Name)?.Estimate.Mean ?? double.NaN;
        int[] policies = [.. Enumerable.Range(0, results.Cells.Count).Where(cell => !results.Cells[cell].IsBound)];
        if (policies.Length <= 1)
        {
            return new(metric, [.. policies.Where(cell => double.IsFinite(MeanOf(cell))).Select(cell => Statement.OfLevel(results, cell, metric))], 0);
        }

        double SizeOf((int Cell, int Baseline) pair) => Math.Abs(MeanOf(pair.Cell) - MeanOf(pair.Baseline));
        var pairs = PairsOf(results).Where(pair => !double.IsNaN(SizeOf(pair))).ToList();
        var stated = pairs.Count > Leading ? [.. pairs.OrderByDescending(SizeOf).Take(MostStatements)] : pairs;

        // As in Compare, the correction covers all cells against a baseline, so that both give one verdict.
        var families = stated.Select(pair => pair.Baseline).Distinct().ToDictionary(baseline => baseline, baseline =>
            Finding.Corrected([.. results.Cells.Select((own, cell) => cell == baseline || own.IsBound ? null : Finding.Between(results, metric, baseline, cell))]));
        return new(
            metric,
            [.. stated.Select(pair => Statement.OfChange(results, pair.Cell, pair.Baseline, families[pair.Baseline][pair.Cell]!))],
            pairs.Count - stated.Count);
    }

    /// <summary>By place in the results. A lone policy under stress is set against its first trial.</summary>
    private static IEnumerable<(int Cell, int Baseline)> PairsOf(ExperimentResults results)
    {
        var (pairs, trials) = (results.Experiment.Answer.Pairs, results.Experiment.Cells[0].Trials.Count);
        var first = results.Experiment.Answer.First * trials;
        return pairs.Count == 0
            ? Enumerable.Range(first + 1, trials - 1).Select(trial => (trial, first))
            : from pair in pairs
              from trial in Enumerable.Range(0, trials)
              select ((pair.Cell * trials) + trial, (pair.Baseline * trials) + trial);
    }
}
