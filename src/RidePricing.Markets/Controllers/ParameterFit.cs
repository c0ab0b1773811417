using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Formulas;
using RidePricing.Core.Search;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.Controllers;

/// <summary>Fits a formula's ranges to its objective, one round of the search for each training episode, and says what to doubt.</summary>
internal sealed class ParameterFit
{
    private readonly IReadOnlyList<Metric> _metrics;
    private readonly IReadOnlyList<string> _names;
    private readonly NumberRange[] _ranges;
    private readonly Formula _objective;
    private readonly double[] _given;
    private readonly BoxSearch _search;
    private readonly Seat _seat;
    private bool _isForCompetitors;

    public ParameterFit(Market market, FormulaSettings settings, IReadOnlyList<string> names, Seat seat)
    {
        (_metrics, _names, _seat) = (FormulaSettings.MetricsOf(market), names, seat);
        _ranges = [.. names.Select(name => settings.Parameters[name].Full!)];
        _objective = Formula.Parse(settings.Objective ?? seat.Problem.DefaultObjective, settings.ObjectiveNamesIn(market));
        _given = [.. settings.GivenParameters().Select(given => given.Value)];
        Episodes = settings.Episodes ?? BoxSearch.UsualRounds(names.Count);
        _search = new(_ranges, Episodes);
    }

    public int Episodes { get; }

    /// <summary>How many values the next round tries.</summary>
    public int Candidates => _search.Candidates;

    public ReadOnlySpan<double> Best => _search.Best;

    /// <summary>Compares some candidates on one episode, for which <paramref name="play"/> gives a candidate's metrics.</summary>
    public void Advance(Episode episode, bool isForCompetitors, Func<double[], IReadOnlyDictionary<string, double>> play)
    {
        _isForCompetitors = isForCompetitors;
        _search.Advance(_seat.Run.Random($"{_seat.Name}/fit", episode), candidate =>
        {
            _seat.Run.Cancellation.ThrowIfCancellationRequested();
            var found = play(candidate);
            return _objective.Evaluate([.. _metrics.Select(metric => found.GetValueOrDefault(metric.Name, double.NaN)), .. _given]);
        });
    }

    public void Report(Recorder recorder)
    {
        recorder.Fitted = [.. _names.Select((name, i) => new FittedValue(name, Best[i], _ranges[i].Min, _ranges[i].Max))];
        foreach (var fitted in recorder.Fitted.Where(fitted => fitted.Limit is not null))
        {
            var limit = fitted.Limit == "min" ? $"lower limit, {fitted.Min}" : $"upper limit, {fitted.Max}";
            recorder.Warn("fit-at-limit", $"The fit of \"{fitted.Name}\" ended at its {limit}. A better value may lie beyond it.");
        }

        var objective = Wording.Quote(_objective.Text);
        if (!_search.HasSeenDifference)
        {
            recorder.Warn("fit-flat", $"The objective {objective} was the same, or undefined, for all values tried. Each parameter stays mid-range.");
        }

        if (_metrics.Any(metric => metric.Name == _objective.Text.Trim() && metric.Better == Better.Lower))
        {
            recorder.Warn("fit-direction", $"The fit made {objective} as high as it could. To lower it, put a minus before it.");
        }

        if (_isForCompetitors)
        {
            recorder.Warn("fit-joint", "The rivals copy the policy, so the fit chose for all competitors at once, as if they had agreed. "
                + "That is no equilibrium. To fit one's best reply, give \"rivals\".");
        }
    }

    public void Persist(Checkpoint checkpoint)
    {
        _search.Persist(checkpoint, $"{_seat.Name}/fit");
        checkpoint.Sync($"{_seat.Name}/fit/isForCompetitors", ref _isForCompetitors);
    }
}
