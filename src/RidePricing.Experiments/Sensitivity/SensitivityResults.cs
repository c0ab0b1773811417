using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Sensitivity;

/// <summary>What the variations show: a tornado for each pair of the answer, in each trial.</summary>
/// <param name="Metric">The answer's metric.</param>
/// <param name="Tornadoes">In the order of the cells.</param>
/// <param name="LeftOut">The assumptions that were not varied.</param>
/// <param name="Notes">Sentences on those, and on warnings that only variations raised.</param>
internal sealed record SensitivityResults(Metric Metric, IReadOnlyList<Tornado> Tornadoes, IReadOnlyList<LeftOutSetting> LeftOut, IReadOnlyList<string> Notes)
{
    /// <param name="experiment">Null is returned when it has no variations.</param>
    /// <param name="cells">The results of its <see cref="Experiment.RunCells"/>, each with all its trials in a row.</param>
    /// <param name="currency">The sign of its money.</param>
    public static SensitivityResults? Of(Experiment experiment, IReadOnlyList<CellResults> cells, string currency)
    {
        if (experiment.Sensitivity is not { } plan)
        {
            return null;
        }

        var (metric, trials) = (experiment.Answer.Metric.In(currency), experiment.Cells[0].Trials.Count);
        var tornadoes =
            from pair in SensitivityPlan.PairsOf(experiment)
            from trial in Enumerable.Range(0, trials)
            select TornadoOf(plan, metric, pair, index => cells[(index * trials) + trial]);
        string[] notes =
        [
            .. plan.LeftOut.Count == 0 ? [] : new[] { $"Not varied: {string.Join("; ", plan.LeftOut.Select(left => $"{left.Setting}, as {left.Reason}"))}." },
            .. NewWarnings(plan, index => cells.Skip(index * trials).Take(trials)),
        ];
        return new(metric, [.. tornadoes], plan.LeftOut, notes);
    }

    private static Tornado TornadoOf(SensitivityPlan plan, Metric metric, (int Cell, int? Baseline) pair, Func<int, CellResults> cellAt)
    {
        Estimate AnswerWith(Func<int, int> standIn) =>
            AnswerOf(metric, cellAt(standIn(pair.Cell)), pair.Baseline is { } baseline ? cellAt(standIn(baseline)) : null);
        TornadoEnd End(Variation variation) => new(variation.Value, AnswerWith(index => variation.Cells[index]));

        var assumed = AnswerWith(index => index);
        var bars =
            from setting in plan.Settings
            let low = End(setting.Low)
            let high = End(setting.High)
            let known = new[] { assumed.Mean, low.Answer.Mean, high.Answer.Mean }.Where(double.IsFinite).DefaultIfEmpty()
            select new TornadoBar(setting.Path, setting.Name, low, high, known.Max() - known.Min());
        int[] own = [pair.Cell, pair.Baseline ?? pair.Cell];
        var used = own.Concat(plan.Settings.SelectMany(setting => own.SelectMany(index => new[] { setting.Low.Cells[index], setting.High.Cells[index] })));
        return new(
            metric, cellAt(pair.Cell).Label, pair.Baseline is { } against ? cellAt(against).Label : null, assumed,
            [.. bars.OrderByDescending(bar => bar.Swing)], used.All(index => cellAt(index).Trials.All(trial => trial is not null)));
    }

    private static Estimate AnswerOf(Metric metric, CellResults cell, CellResults? baseline)
    {
        var (own, other) = (cell.Metrics.GetValueOrDefault(metric.Name), baseline?.Metrics.GetValueOrDefault(metric.Name));
        return own is null || (baseline is not null && other is null) ? Estimate.Of([])
            : other is null ? own.Estimate
            : Difference.Paired(other.Sample, own.Sample).Absolute;
    }

    private static IEnumerable<string> NewWarnings(SensitivityPlan plan, Func<int, IEnumerable<CellResults>> trialsOf)
    {
        IEnumerable<RunWarning> RaisedBy(int index) => trialsOf(index).SelectMany(cell => cell.Trials).SelectMany(trial => trial?.Warnings ?? []);
        var raised =
            from setting in plan.Settings
            from variation in new[] { setting.Low, setting.High }
            from standIn in variation.Cells
            from warning in RaisedBy(standIn.Value).ExceptBy(RaisedBy(standIn.Key).Select(known => known.Code), warning => warning.Code)
            select (Where: $"{setting.Path} {variation.Value.Display()}", Warning: warning);
        return raised.GroupBy(one => one.Warning.Code).Select(same =>
        {
            var others = same.Select(one => one.Where).Distinct().Skip(1).ToList();
            var likewise = others.Count == 0 ? "" : $" Likewise with {string.Join(", ", others)}.";
            return $"Warning with {same.First().Where}: {same.First().Warning.Text}{likewise}";
        });
    }
}
