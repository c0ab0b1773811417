using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;

namespace RidePricing.Experiments.Results;

/// <summary>One fitted parameter of one cell. <paramref name="PerSeed"/> is null where the run is missing.</summary>
internal sealed record FittedParameter(string Name, double Min, double Max, IReadOnlyList<FittedValue?> PerSeed)
{
    public Estimate Estimate => Estimate.Of(PerSeed.Select(fitted => fitted?.Value ?? double.NaN));

    public string Range => $"{Min} to {Max}";

    public static IEnumerable<FittedParameter> Of(CellResults cell) => cell.Trials.SelectMany(trial => trial?.Fitted ?? []).DistinctBy(first => first.Name)
        .Select(first => new FittedParameter(
            first.Name, first.Min, first.Max, [.. cell.Trials.Select(trial => trial?.Fitted.FirstOrDefault(fitted => fitted.Name == first.Name))]));

    /// <summary>A row for each parameter of each fit. The cells of a stress test share one.</summary>
    public static List<(string Cell, FittedParameter Parameter)> RowsOf(ExperimentResults results) =>
        [.. results.Cells.Where(cell => cell.OwnsTraining).SelectMany(Of, (cell, parameter) => (cell.TrainingLabel, parameter))];

    /// <summary>The values in the order of the seeds, such as "1.732, 3.000 (at max)".</summary>
    public string ValuesText() => string.Join(", ", PerSeed.Select(fitted =>
        Wording.Number(fitted?.Value ?? double.NaN) + (fitted?.Limit is { } limit ? $" (at {limit})" : "")));
}
