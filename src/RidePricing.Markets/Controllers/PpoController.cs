using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Formulas;
using RidePricing.Learning.Ppo;

namespace RidePricing.Markets.Controllers;

/// <summary>Seats a <see cref="PpoLearner"/> in any market: it picks the signals, scales the actions to their ranges, and works out the rewards.</summary>
internal sealed class PpoController : Controller
{
    private readonly PpoLearner _learner;
    private readonly Formula _reward;
    private readonly int[] _observed, _controlled;
    private readonly double[] _signals, _rewards;
    private readonly float[] _actions;
    private readonly string _name;

    /// <summary>Null in an episode that it does not learn from.</summary>
    private RandomSource? _exploration;

    public PpoController(PpoSettings settings, Seat seat)
        : base(seat)
    {
        (_observed, _controlled, _reward) = (settings.SignalsIn(seat.Problem), settings.ControlsIn(seat.Problem), settings.RewardIn(seat.Problem));
        (_signals, _actions, _rewards) = (new double[seat.Units * _observed.Length], new float[seat.Units * _controlled.Length], new double[seat.Units]);
        var usual = seat.Problem.Learning;
        (_name, TrainingEpisodes) = ($"{seat.Name}/ppo", settings.Episodes ?? usual.Episodes);
        var options = new PpoOptions(
            settings.Hidden, TrainingEpisodes, settings.Discount ?? usual.Discount, settings.TraceDecay,
            settings.Exploration ?? usual.Exploration, settings.LearningRate, settings.ClipRange,
            settings.RolloutSize ?? usual.RolloutSize, settings.Epochs, settings.Minibatches)
        {
            Cancellation = seat.Run.Cancellation,
        };
        float[] neutral = [.. _controlled.Select(control => NeutralAction(seat.Ranges[control]))];
        _learner = new PpoLearner(_observed.Length, neutral, options, seat.Run.Random($"{_name}/weights"), seat.Run.Device);
    }

    public override int TrainingEpisodes { get; }

    public override bool WantsRewards => IsLearning;

    public static Algorithm For(Market market) => new ControllerAlgorithm<PpoSettings>(
        market.Control!, "ppo", "Ours: a general learner, proximal policy optimisation (Schulman et al., 2017), with weights shared by the units",
        (settings, seat) => new PpoController(settings, seat))
    {
        Rules = settings => settings.Check(market.Control!),
    };

    public override bool Reads(int signal) => _observed.Contains(signal);

    public override void Reward(int decision, ReadOnlySpan<double> parts)
    {
        if (_exploration is null)
        {
            return;
        }

        var width = Seat.Problem.RewardParts.Count;
        for (var unit = 0; unit < _rewards.Length; unit++)
        {
            // A ratio such as profit / served has no value where nothing was served.
            _rewards[unit] = _reward.Evaluate(parts.Slice(unit * width, width)) is var reward && double.IsFinite(reward) ? reward : 0;
        }

        _learner.Reward(_rewards);
    }

    public override void End()
    {
        if (_exploration is not null)
        {
            _learner.EndEpisode(Seat.Units, _exploration);
        }
    }

    public override void Report(Recorder recorder)
    {
        var slow = _controlled.Select(control => Seat.Problem.Controls[control]).Where(control => control.ActsBetweenEpisodes).ToList();
        if (slow.Count > 0)
        {
            recorder.Warn(
                "slow-control",
                $"ppo learns from rewards within an episode, but much of the effect of {string.Join(" and ", slow.Select(control => control.Name))} " +
                "comes between episodes. Fit a formula instead, which is scored against settled drivers.");
        }
    }

    public override void PersistPolicy(Checkpoint checkpoint) => _learner.PersistPolicy(checkpoint, _name);

    public override void PersistTraining(Checkpoint checkpoint) => _learner.PersistTraining(checkpoint, _name);

    protected override void OnBegin(Episode episode) =>
        _exploration = IsLearning && !_learner.IsTrained ? Seat.Run.Random($"{_name}/exploration", episode) : null;

    protected override void Decide(ReadOnlySpan<double> signals, Span<double> controls)
    {
        for (var unit = 0; unit < Seat.Units; unit++)
        {
            var row = signals[(unit * Seat.Problem.Signals.Count)..];
            for (var i = 0; i < _observed.Length; i++)
            {
                _signals[(unit * _observed.Length) + i] = row[_observed[i]];
            }
        }

        if (_exploration is null)
        {
            _learner.Act(_signals, _actions);
        }
        else
        {
            _learner.Explore(_signals, _actions, _exploration);
        }

        for (var unit = 0; unit < Seat.Units; unit++)
        {
            var row = controls[(unit * Seat.Ranges.Count)..];
            for (var i = 0; i < _controlled.Length; i++)
            {
                row[_controlled[i]] = ValueOf(_actions[(unit * _controlled.Length) + i], Seat.Ranges[_controlled[i]]);
            }
        }
    }

    protected override void Release() => _learner.Dispose();

    private static float NeutralAction(ControlRange range) =>
        range.Max > range.Min ? (float)((2 * (range.Neutral - range.Min) / (range.Max - range.Min)) - 1) : 0;

    /// <summary>Measured from the neutral value, so that rounding does not move an untrained learner off it.</summary>
    private static double ValueOf(float action, ControlRange range) =>
        Math.Clamp(range.Neutral + ((action - NeutralAction(range)) * (range.Max - range.Min) / 2), range.Min, range.Max);
}
