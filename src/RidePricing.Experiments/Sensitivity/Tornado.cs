using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Core.Statistics;

namespace RidePricing.Experiments.Sensitivity;

/// <summary>The answer with one setting at <paramref name="Value"/>. Its mean is NaN until a seed has finished.</summary>
internal sealed record TornadoEnd(Node Value, Estimate Answer);

/// <summary>The answer at a setting's low and its high. <paramref name="Swing"/> is the width that they span with the answer as assumed.</summary>
internal sealed record TornadoBar(string Setting, string Name, TornadoEnd Low, TornadoEnd High, double Swing);

/// <summary>How one answer moves when each setting in turn is at its low and its high.</summary>
/// <param name="Metric">The answer's metric.</param>
/// <param name="Cell">The label of the cell that the answer is about.</param>
/// <param name="Baseline">That of the cell that it is set against; null when the answer is the cell's own value.</param>
/// <param name="Assumed">The answer with nothing varied.</param>
/// <param name="Bars">The widest first.</param>
/// <param name="IsComplete">Whether all its runs have finished.</param>
internal sealed record Tornado(Metric Metric, string Cell, string? Baseline, Estimate Assumed, IReadOnlyList<TornadoBar> Bars, bool IsComplete)
{
    public double Least => Answers.Select(answer => answer.Mean).DefaultIfEmpty(double.NaN).Min();

    public double Most => Answers.Select(answer => answer.Mean).DefaultIfEmpty(double.NaN).Max();

    public bool SignChanges => Least < 0 && Most > 0;

    /// <summary>Null when nothing moves the answer.</summary>
    public TornadoBar? MattersMost => Bars is [{ Swing: > 0 } widest, ..] ? widest : null;

    /// <summary>The answers that are known, the assumed one included.</summary>
    public IEnumerable<Estimate> Answers =>
        Bars.SelectMany(bar => new[] { bar.Low.Answer, bar.High.Answer }).Prepend(Assumed).Where(answer => double.IsFinite(answer.Mean));

    /// <summary>What <see cref="Figure"/> is in; empty for plain numbers, and for money with no sign.</summary>
    public string Unit => Metric.Unit switch
    {
        Metric.Share => Baseline is null ? "%" : "percentage points",
        Metric.Money => Metric.Currency,
        "times" => "",
        _ => Metric.SpokenUnit,
    };

    public string Sentence
    {
        get
        {
            var metric = Wording.WithinSentence(Metric.Label);
            var subject = Baseline is null ? $"the value of {metric} for “{Cell}”" : $"the change in {metric} from “{Baseline}” to “{Cell}”";
            var unit = Unit.Length == 0 ? "" : " " + Unit;
            var text = !double.IsFinite(Assumed.Mean) || (!IsComplete && Answers.Count() == 1) ? $"there are no results yet on what {subject} rests on."
                : MattersMost is not { } bar ? $"{subject} is {Figure(Assumed.Mean)}{unit}, and none of the settings moves it."
                : $"{subject} ranges from {Figure(Least)} to {Figure(Most)}{unit} and {Sign}; {bar.Name} matters most.";
            return IsComplete ? Wording.Capitalise(text) : $"With some runs missing, {text}";
        }
    }

    private string Sign => (SignChanges, Above: Answers.Any(answer => answer.Low > 0), Below: Answers.Any(answer => answer.High < 0)) switch
    {
        (true, true, true) => "changes sign",
        (true, _, _) => Assumed.HasInterval ? "changes sign, though that may be chance" : "changes sign",
        _ when Answers.Any(answer => answer is { Low: < 0, High: > 0 }) => "never changes sign, though chance leaves it in doubt",
        _ => "never changes sign",
    };

    /// <summary>An answer as people read it: a share in per cent, and a change with its sign.</summary>
    public string Figure(double answer) =>
        (Baseline is not null && answer > 0 ? "+" : "") + Wording.Number(Metric.Unit == Metric.Share ? 100 * answer : answer);

    /// <summary>As <see cref="Figure"/>, with half the width of its interval.</summary>
    public string Describe(Estimate answer) =>
        Figure(answer.Mean) + (answer.High > answer.Low ? $" ± {Figure((answer.High - answer.Low) / 2).TrimStart('+')}" : "");
}
