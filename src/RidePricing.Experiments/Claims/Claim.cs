using RidePricing.Core;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Claims;

/// <summary>One place where a claim was put to the test.</summary>
internal readonly record struct Finding(Verdict Verdict, string Measured);

/// <summary>A published result. Where it covers several cells, it holds only if it holds in all of them.</summary>
internal abstract record Claim(ClaimSettings Settings)
{
    public const string NoSuchCells = "The experiment has no cells that fit this claim.";
    private const int FindingsShown = 6;

    protected abstract string Published { get; }

    public ClaimResult Judge(IReadOnlyList<CellResults> cells)
    {
        var findings = Test(cells).ToList();
        var verdict = findings.Count == 0 ? Verdict.Inconclusive : Combine(findings.Select(finding => finding.Verdict));
        var measured = findings.Count == 0 ? NoSuchCells
            : string.Join("; ", findings.Take(FindingsShown).Select(finding => finding.Measured)) + (findings.Count > FindingsShown ? "; …" : "");
        return new(Settings.Text, Settings.Source, Settings.Calibration, Published, measured, verdict) { IsRepeat = Settings.Repeats };
    }

    protected abstract IEnumerable<Finding> Test(IReadOnlyList<CellResults> cells);

    protected static Verdict Combine(IEnumerable<Verdict> verdicts) => verdicts.Aggregate(Verdict.Holds, (sofar, next) =>
        sofar == Verdict.DoesNotHold || next == Verdict.Holds ? sofar : next);

    protected static Verdict IsPositive(Estimate estimate) =>
        estimate.Low > 0 ? Verdict.Holds : estimate.High <= 0 ? Verdict.DoesNotHold : Verdict.Inconclusive;

    /// <summary>Lines up the cells of several probes in order. A probe with one cell stands against all of the others'.</summary>
    protected static IEnumerable<Sample[]> LineUp(IReadOnlyList<Probe> probes, IReadOnlyList<CellResults> cells)
    {
        var selected = probes.Select(probe => probe.Select(cells)).ToList();
        var rows = selected.Max(column => column.Count);
        return selected.Any(column => column.Count != rows && column.Count != 1) ? []
            : Enumerable.Range(0, rows).Select(row => probes.Select((probe, i) => probe.Read(selected[i][row % selected[i].Count])).ToArray());
    }

    protected static string Means(IEnumerable<Sample> values, string separator) =>
        string.Join(separator, values.Select(sample => Wording.Number(Estimate.Of(sample).Mean)));
}

/// <summary>A number, or its change relative to another, lies within bounds. It holds when the whole interval does.</summary>
internal sealed record ValueClaim(ClaimSettings Settings, Probe Probe, Probe? RelativeTo) : Claim(Settings)
{
    private double Low => (Settings.Value - Settings.Tolerance) ?? Settings.AtLeast ?? double.NegativeInfinity;

    private double High => (Settings.Value + Settings.Tolerance) ?? Settings.AtMost ?? double.PositiveInfinity;

    private double Scale => RelativeTo is null ? 1 : 100;

    private string Unit => RelativeTo is null ? "" : " %";

    protected override string Published => Settings switch
    {
        { Value: { } value, Tolerance: { } tolerance } => $"{Show(value)} ± {Show(tolerance)}",
        { AtMost: null } => $"at least {Show(Low)}",
        { AtLeast: null } => $"at most {Show(High)}",
        _ => $"{Show(Low)} to {Show(High)}",
    } + Unit;

    protected override IEnumerable<Finding> Test(IReadOnlyList<CellResults> cells) =>
        from row in LineUp(RelativeTo is null ? [Probe] : [Probe, RelativeTo], cells)
        let estimate = RelativeTo is null ? Estimate.Of(row[0]) : RelativeChange(row[0], row[1])
        select new Finding(
            estimate.Low >= Low && estimate.High <= High ? Verdict.Holds : estimate.High < Low || estimate.Low > High ? Verdict.DoesNotHold : Verdict.Inconclusive,
            estimate.Times(Scale) + Unit);

    /// <summary>The mean of the seeds' own ratios. With days it is the ratio of the means, so that a quiet day does not weigh as much as a busy one.</summary>
    private static Estimate RelativeChange(Sample values, Sample baseline)
    {
        var change = values.Minus(baseline);
        var sign = Estimate.Of(baseline.PerSeed).Mean < 0 ? -1 : 1;
        return change.Days.Count > 1 ? Difference.OfChange(Sample.Combine([baseline], only => sign * only[0]), change).Relative
            : Estimate.Of(change.PerSeed.Zip(baseline.PerSeed, (by, from) => by / Math.Abs(from)));
    }

    private string Show(double value) => $"{value * Scale:#,0.######}";
}

/// <summary>Each number is above the next, by differences paired by seed and day.</summary>
internal sealed record OrderingClaim(ClaimSettings Settings, IReadOnlyList<Probe> Descending, string Order) : Claim(Settings)
{
    protected override string Published => Order;

    protected override IEnumerable<Finding> Test(IReadOnlyList<CellResults> cells) => LineUp(Descending, cells).Select(row =>
        new Finding(Combine(row.Zip(row.Skip(1), (higher, lower) => IsPositive(Estimate.OfDifference(higher, lower)))), Means(row, " / ")));
}

/// <summary>
/// A number rises or falls along a varied setting, in the file's order. It holds when the slope, fitted seed by
/// seed, has that sign, and no single step clearly goes the other way.
/// </summary>
internal sealed record TrendClaim(ClaimSettings Settings, Probe Probe, IReadOnlyList<string> Along) : Claim(Settings)
{
    protected override string Published => Settings.Rises is null ? "falls" : "rises";

    protected override IEnumerable<Finding> Test(IReadOnlyList<CellResults> cells) => Probe.Select(cells)
        .GroupBy(cell => CellResults.LabelOf(cell.Policy, cell.Varied.Where(setting => !Along.Contains(setting.Key))))
        .Where(line => line.Count() > 1)
        .Select(line => TestLine([.. line.Select(Probe.Read)]));

    private Finding TestLine(Sample[] points)
    {
        var sign = Settings.Rises is null ? -1 : 1;
        var middle = (points.Length - 1) / 2.0;
        var slopes = Sample.Combine(points, line => line.Select((point, i) => sign * (i - middle) * (point - line[0])).Sum());
        var turnsBack = points.Zip(points.Skip(1), (before, after) => sign > 0 ? Estimate.OfDifference(after, before) : Estimate.OfDifference(before, after)).Any(step => step.High < 0);
        return new(turnsBack ? Verdict.DoesNotHold : IsPositive(Estimate.Of(slopes)), Means(points, " → "));
    }
}
