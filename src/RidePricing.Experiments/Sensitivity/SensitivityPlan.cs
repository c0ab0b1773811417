using RidePricing.Core.Settings;

namespace RidePricing.Experiments.Sensitivity;

/// <summary>One setting at its low or its high.</summary>
/// <param name="Value">The setting's value.</param>
/// <param name="Cells">For each cell that the answer needs, the one that stands in for it, by index in <see cref="Experiment.RunCells"/>.</param>
internal sealed record Variation(Node Value, IReadOnlyDictionary<int, int> Cells);

/// <summary>A scenario setting that is varied, by its dotted path there. <paramref name="Name"/> is how a sentence calls it.</summary>
internal sealed record VariedSetting(string Path, string Name, Variation Low, Variation High);

/// <summary>An assumption that <c>sensitivity: true</c> does not vary. The reason completes "because".</summary>
internal sealed record LeftOutSetting(string Setting, string Reason);

/// <summary>A copy of the cell at <paramref name="Original"/>, with one scenario setting changed.</summary>
internal sealed record VariedCell(Cell Cell, int Original, string Path, Node Value);

/// <summary>The variations of an experiment, and the further cells that they need. A cell that a variation cannot move stands in for itself.</summary>
internal sealed record SensitivityPlan(IReadOnlyList<VariedSetting> Settings, IReadOnlyList<LeftOutSetting> LeftOut, IReadOnlyList<VariedCell> Cells)
{
    public const string Key = "sensitivity";

    /// <summary>The cells of the answer with their baselines. A lone cell has none, and its own value is the answer.</summary>
    public static IEnumerable<(int Cell, int? Baseline)> PairsOf(Experiment experiment) =>
        experiment.Answer.Pairs.Select(pair => (pair.Cell, (int?)pair.Baseline)).DefaultIfEmpty((experiment.Answer.First, null));
}
