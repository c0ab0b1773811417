using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;

namespace RidePricing.Experiments.Results;

/// <summary>One metric of one cell.</summary>
internal sealed record MetricResult(Sample Sample)
{
    public Estimate Estimate { get; } = Estimate.Of(Sample);

    /// <summary>An entry per seed, NaN where the run is missing.</summary>
    public IReadOnlyList<double> Values => Sample.PerSeed;
}

/// <summary>A series averaged over seeds, with the 95 % interval of each point.</summary>
internal sealed record Band(IReadOnlyList<double> X, IReadOnlyList<Estimate> Points)
{
    /// <summary>Runs in progress have curves of different lengths; each point uses the seeds that have reached it.</summary>
    internal static Band? Of(IEnumerable<Series?> perSeed)
    {
        var all = perSeed.OfType<Series>().ToList();
        return all.MaxBy(series => series.X.Length) is { } longest
            ? new(longest.X, [.. longest.X.Select((_, i) => Estimate.Of(all.Where(series => i < series.Y.Length).Select(series => series.Y[i])))])
            : null;
    }
}

/// <summary>A swept or stressed setting and its value in one cell.</summary>
/// <param name="Path">As in the file, such as <c>scenario.scheme</c>.</param>
/// <param name="Value">The value as text.</param>
/// <param name="Number">The value, when it is a number.</param>
/// <param name="Label">What a person would call the setting.</param>
/// <param name="Phrase">The setting at this value, such as "competitive pricing" or "a budget of 500".</param>
internal sealed record CellSetting(string Path, string Value, double? Number, string Label, string Phrase);

/// <summary>One policy at one point of the sweep and the stress test, over all seeds.</summary>
public sealed class CellResults
{
    private readonly Cell _cell;
    private readonly int _trial;
    private readonly IReadOnlyList<RunResult?> _runs;

    internal CellResults(Market market, Cell cell, int trial, IReadOnlyList<RunResult?> runs)
    {
        (_cell, _trial, _runs) = (cell, trial, runs);
        Varied = [.. cell.Swept, .. cell.Trials[trial].Stressed];
        Settings = [.. Varied.Select(SettingOf)];
        var metrics = new OrderedDictionary<string, MetricResult>();
        foreach (var metric in market.Metrics.Where(metric => Trials.Any(result => result?.Metrics.ContainsKey(metric.Name) == true)))
        {
            metrics[metric.Name] = new(MetricSample.Of(market, metric.Name, [.. Trials]));
        }

        Metrics = metrics;
    }

    internal string Policy => _cell.Policy;

    internal string Algorithm => _cell.Algorithm.Name;

    /// <summary>Whether it is an upper bound, and so no policy to be ranked or compared.</summary>
    internal bool IsBound => _cell.IsBound;

    /// <summary>The policy and the varied settings, such as "MADQN, independent pricing".</summary>
    internal string Label => Spoken(Settings);

    /// <summary>As <see cref="Label"/> in the file's own words, for programs: "MADQN, scheme ips".</summary>
    internal string FileLabel => LabelOf(Policy, Varied);

    internal IReadOnlyList<CellSetting> Settings { get; }

    internal IReadOnlyDictionary<string, MetricResult> Metrics { get; }

    /// <summary>The cells of one stress test share their training. This is true for the first of them, and for any other cell.</summary>
    internal bool OwnsTraining => _trial == 0;

    /// <summary>As <see cref="Label"/>, without the stressed settings.</summary>
    internal string TrainingLabel => Spoken(Settings.Take(_cell.Swept.Count));

    internal IReadOnlyList<MapEntry> Varied { get; }

    /// <summary>What <c>fitToData</c> set in its scenario.</summary>
    internal IReadOnlyList<FitStep> FitSteps => _cell.Trials[_trial].Fitted;

    /// <summary>Per seed; null where the run has not finished.</summary>
    internal IEnumerable<TrialResult?> Trials => _runs.Select(run => run?.Trials.ElementAtOrDefault(_trial));

    /// <summary>By the clock; NaN where the run has not finished.</summary>
    internal IEnumerable<double> TrainSecondsPerSeed => _runs.Select(run => run?.TrainSeconds ?? double.NaN);

    /// <summary>Empty when no run has reported the metric.</summary>
    internal Sample SampleOf(string metric) => Metrics.GetValueOrDefault(metric)?.Sample ?? Sample.Empty;

    internal Band? Series(string name) => Band.Of(SeriesPerSeed(name));

    internal Band? LearningCurve(string name) => Band.Of(CurvePerSeed(name));

    /// <summary>The first evaluation episode of the seed at this place in the experiment's seeds; null if there is no map of it.</summary>
    internal MapFrames? Map(int seedIndex) => Trials.ElementAtOrDefault(seedIndex)?.Map;

    internal IEnumerable<Series?> SeriesPerSeed(string name) => Trials.Select(trial => trial?.Series.Named(name));

    internal bool HasMap(int seedIndex) => Trials.ElementAtOrDefault(seedIndex)?.HasMap == true;

    internal bool HasSeries(string name) => Trials.Any(trial => trial?.Series.Has(name) == true);

    internal bool HasCurve(string name) => _runs.Any(run => run?.LearningCurves.Has(name) == true);

    internal IEnumerable<Series?> CurvePerSeed(string name) => _runs.Select(run => run?.LearningCurves.Named(name));

    /// <summary>The value that a <c>scenario.</c> or <c>policy.</c> setting has in this cell, varied or not.</summary>
    internal Node? Resolved(string path) => path.StartsWith(Axis.ScenarioPrefix, StringComparison.Ordinal)
        ? SettingsWriter.Write(_cell.Trials[_trial].Scenario).AtPath(path[Axis.ScenarioPrefix.Length..])
        : SettingsWriter.Write(_cell.Settings).AtPath(path[Axis.PolicyPrefix.Length..]);

    internal static string LabelOf(string policy, IEnumerable<MapEntry> varied) =>
        string.Join(", ", varied.Select(entry => $"{entry.Key.Split('.', 2)[1]} {ShortValue(entry)}").Prepend(policy));

    /// <summary>For a path such as <c>scenario.scheme</c>.</summary>
    internal SettingWords WordsFor(string path) => new(
        path.StartsWith(Axis.ScenarioPrefix, StringComparison.Ordinal) ? _cell.Scenario.GetType()
            : path.StartsWith(Axis.PolicyPrefix, StringComparison.Ordinal) ? _cell.Settings.GetType()
            : null,
        path.Split('.', 2)[1]);

    private string Spoken(IEnumerable<CellSetting> settings) => string.Join(", ", settings.Select(setting => setting.Phrase).Prepend(Policy));

    private CellSetting SettingOf(MapEntry entry)
    {
        var words = WordsFor(entry.Key);
        var phrase = words.Phrase(entry.Value) ?? $"{Core.Wording.WithinSentence(words.Label)} {ShortValue(entry)}";
        return new(entry.Key, entry.Value.Display(), (entry.Value as ScalarNode)?.Number, words.Label, phrase);
    }

    /// <summary>Long formulas often begin alike, so one that is cut ends in a few digits of its hash.</summary>
    private static string ShortValue(MapEntry entry)
    {
        var whole = entry.Value.Display();
        var shown = Core.Wording.Shorten(whole);
        return entry.Key.StartsWith(Axis.PolicyPrefix, StringComparison.Ordinal) && shown.EndsWith('…')
            ? $"{shown} ({RunSpec.HashOf(System.Text.Encoding.UTF8.GetBytes(whole))[..4]})"
            : shown;
    }
}
