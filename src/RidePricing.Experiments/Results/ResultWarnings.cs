using RidePricing.Core.Contracts;

namespace RidePricing.Experiments.Results;

/// <summary>Merges the warnings of an experiment's runs.</summary>
internal static class ResultWarnings
{
    private const int MostNamed = 3;

    /// <summary>Each warning once. One that does not concern every finished cell is led by the names of those that raised it.</summary>
    public static IReadOnlyList<RunWarning> Of(IEnumerable<CellResults> cells)
    {
        var finished = cells.Where(cell => cell.Trials.Any(trial => trial is not null)).ToList();
        var cellsOfPolicy = finished.CountBy(cell => cell.Policy).ToDictionary();
        return
        [
            .. finished.SelectMany(cell => cell.Trials.SelectMany(trial => trial?.Warnings ?? []).Distinct(), (cell, warning) => (cell, warning))
                .GroupBy(raised => raised.warning, raised => raised.cell)
                .Select(same => same.Count() == finished.Count ? same.Key : same.Key with { Text = $"{Named(same)}: {same.Key.Text}" }),
        ];

        string Named(IEnumerable<CellResults> raisers)
        {
            var names = raisers.GroupBy(cell => cell.Policy)
                .SelectMany(policy => policy.Count() == cellsOfPolicy[policy.Key] ? [policy.Key] : policy.Select(cell => cell.Label)).ToList();
            return string.Join("; ", names.Take(MostNamed)) + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");
        }
    }
}
