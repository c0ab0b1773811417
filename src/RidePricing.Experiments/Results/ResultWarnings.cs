using RidePricing.Core.Contracts;
using RidePricing.Experiments.Running;

namespace RidePricing.Experiments.Results;

/// <summary>Merges the warnings, and the basis, of an experiment's runs.</summary>
internal static class ResultWarnings
{
    private const int MostNamed = 3;

    public static IReadOnlyList<RunWarning> Of(IEnumerable<CellResults> cells) =>
        Merge(cells, (_, trial) => trial.Warnings, (warning, names) => warning with { Text = $"{names}: {warning.Text}" });

    /// <summary>Items about the same thing stand together.</summary>
    public static IReadOnlyList<BasisItem> BasisOf(IEnumerable<CellResults> cells) =>
    [
        .. Merge<BasisItem>(cells, BasisOf, (item, names) => item with { Text = $"{names}: {item.Text}" })
            .GroupBy(item => item.What).SelectMany(same => same),
    ];

    private static IEnumerable<BasisItem> BasisOf(CellResults cell, TrialResult trial) =>
        cell.FitSteps.Select(step => new BasisItem(step.What, IsAssumed: false, step.Text)).Concat(trial.Basis);

    /// <summary>Each note once. One that does not concern every finished cell is led by the names of those that raised it.</summary>
    private static List<T> Merge<T>(IEnumerable<CellResults> cells, Func<CellResults, TrialResult, IEnumerable<T>> notesOf, Func<T, string, T> lead)
    {
        var finished = cells.Where(cell => cell.Trials.Any(trial => trial is not null)).ToList();
        var cellsOfPolicy = finished.CountBy(cell => cell.Policy).ToDictionary();
        return
        [
            .. finished.SelectMany(cell => cell.Trials.OfType<TrialResult>().SelectMany(trial => notesOf(cell, trial)).Distinct(), (cell, note) => (cell, note))
                .GroupBy(raised => raised.note, raised => raised.cell)
                .Select(same => same.Count() == finished.Count ? same.Key : lead(same.Key, Named(same))),
        ];

        string Named(IEnumerable<CellResults> raisers)
        {
            var names = raisers.GroupBy(cell => cell.Policy)
                .SelectMany(policy => policy.Count() == cellsOfPolicy[policy.Key] ? [policy.Key] : policy.Select(cell => cell.Label)).ToList();
            return string.Join("; ", names.Take(MostNamed)) + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");
        }
    }
}
