using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Answers;

/// <summary>A <see cref="ResultAnswer"/> in the results document. Cells are named by their place in it, from 0.</summary>
internal sealed record AnswerEntry(string? Question, string Metric, IReadOnlyList<AnswerEntry.StatementEntry> Statements, int Omitted)
{
    public static AnswerEntry Of(ExperimentResults results) =>
        new(results.Question, results.Answer.Metric.Name, [.. results.Answer.Statements.Select(Entry)], results.Answer.Omitted);

    private static StatementEntry Entry(Statement statement) =>
        new(statement.Sentence, statement.Cell, statement.Baseline, statement.Finding is { } finding ? ComparisonDocument.Entry(finding) : null);

    internal sealed record StatementEntry(string Sentence, int Cell, int? Baseline, ComparisonDocument.FindingEntry? Finding);
}
