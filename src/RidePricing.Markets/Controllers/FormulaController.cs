using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Formulas;

namespace RidePricing.Markets.Controllers;

/// <summary>Sets each control by a user's formula over the unit's signals and the user's parameters.</summary>
internal sealed class FormulaController : Controller
{
    private readonly (int Control, Formula Formula)[] _rules;
    private readonly int _signals, _controls;
    private readonly int[] _read;

    /// <summary>One unit's signals, then the parameters.</summary>
    private readonly double[] _values;

    /// <summary>Where the fitted parameters stand among the values.</summary>
    private readonly int[] _fitted;

    private readonly ParameterFit? _fit;
    private readonly string[] _unused;

    public FormulaController(Market market, FormulaSettings settings, Seat seat)
        : base(seat)
    {
        var (problem, names) = (seat.Problem, settings.NamesIn(seat.Problem));
        (_signals, _controls) = (problem.Signals.Count, problem.Controls.Count);
        _rules =
        [
            .. problem.Controls.Index().Where(control => settings.Rules.ContainsKey(control.Item.Name))
                .Select(control => (control.Index, Formula.Parse(settings.Rules[control.Item.Name], names))),
        ];
        _read = [.. Enumerable.Range(0, _signals).Where(Reads)];
        _values = [.. new double[_signals], .. settings.Parameters.Values.Select(value => value.Plain ?? 0)];

        var parameters = Enumerable.Range(_signals, settings.Parameters.Count).ToList();
        _unused = [.. parameters.Where(index => !Reads(index)).Select(index => names[index])];
        _fitted = [.. parameters.Where(index => Reads(index) && settings.Parameters[names[index]].Full is not null)];
        _fit = _fitted.Length == 0 ? null : new(market, settings, [.. _fitted.Select(index => names[index])], seat);
        TakeBest();
    }

    public override int TrainingEpisodes => _fit?.Episodes ?? 0;

    public static Algorithm AlgorithmFor(Market market) => new ControllerAlgorithm<FormulaSettings>(
        market.Control!, "formula", "Your own rule for each control. Parameters that are given as ranges are fitted to an objective",
        (settings, seat) => new FormulaController(market, settings, seat))
    {
        Rules = settings => settings.CheckIn(market),
        RivalRules = settings => settings.CheckAsRival(),
    };

    public override bool Reads(int signal) => Array.Exists(_rules, rule => rule.Formula.Uses(signal));

    /// <summary>The best values so far play first, on passengers whom they have not seen: that is the learning curve, and what rivals learn from.</summary>
    public override void Train(Arena arena, Episode episode, Recorder recorder)
    {
        // Where rivals learn for longer than the fit takes, it waits, so that it ends against what they have become.
        if (_fit is null || episode.Index < arena.TrainingEpisodes - _fit.Episodes)
        {
            base.Train(arena, episode, recorder);
            return;
        }

        var (progress, plays, played) = (Seat.Run.Progress, 1 + _fit.Candidates, 1);
        using (progress.Part(0, plays))
        {
            arena.Settle(this, fromScratch: false);
            base.Train(arena, episode, recorder);
        }

        _fit.Advance(episode, arena.PlaysCompetitors, candidate =>
        {
            using var part = progress.Part(played++, plays);
            Take(candidate);
            arena.Settle(this, fromScratch: false);
            var scores = new Recorder(wantsSeries: false);
            arena.Play(episode, this, scores);
            scores.Add((ControllerAgent.Clipped, Clipped), (ControllerAgent.NotFinite, NotFinite));
            return scores.Metrics();
        });
        TakeBest();
    }

    public override void Report(Recorder recorder)
    {
        _fit?.Report(recorder);
        foreach (var name in _unused)
        {
            recorder.Warn("parameter-unused", $"No rule uses the parameter \"{name}\", so it changes nothing.");
        }
    }

    public override void PersistPolicy(Checkpoint checkpoint)
    {
        _fit?.Persist(checkpoint);
        TakeBest();
    }

    protected override void Decide(ReadOnlySpan<double> signals, Span<double> controls)
    {
        for (int from = 0, to = 0; to < controls.Length; from += _signals, to += _controls)
        {
            foreach (var signal in _read)
            {
                _values[signal] = signals[from + signal];
            }

            foreach (var (control, formula) in _rules)
            {
                controls[to + control] = formula.Evaluate(_values);
            }
        }
    }

    private void TakeBest() => Take(_fit is null ? [] : _fit.Best);

    private void Take(ReadOnlySpan<double> fitted)
    {
        for (var i = 0; i < fitted.Length; i++)
        {
            _values[_fitted[i]] = fitted[i];
        }
    }
}
