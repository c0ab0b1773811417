using System.Runtime.InteropServices;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning.Autograd;
using TorchSharp;
using static TorchSharp.torch;

namespace RidePricing.Learning.Ppo;

/// <summary>How a <see cref="PpoLearner"/> learns. The settings of <c>ppo</c> explain each.</summary>
internal sealed record PpoOptions(
    IReadOnlyList<int> Hidden, int Episodes, double Discount, double TraceDecay, double Exploration,
    double LearningRate, double ClipRange, int RolloutSize, int Epochs, int Minibatches)
{
    public CancellationToken Cancellation { get; init; }
}

/// <summary>
/// Proximal policy optimisation (Schulman et al., 2017) with generalised advantage estimation (Schulman et al., 2016), for units that
/// share one actor and one critic. The policy is π(a | s) = N(μ(s), σ²), where −1 and 1 are an action's limits and σ falls on a schedule.
/// </summary>
/// <remarks>In each episode call <see cref="Explore"/> and <see cref="Reward"/> for every decision, and then <see cref="EndEpisode"/>.</remarks>
internal sealed class PpoLearner : IDisposable
{
    /// <summary>What is left of σ and of the learning rate when training ends.</summary>
    private const double FinalExploration = 0.4, FinalLearningRate = 0.05;

    private readonly PpoOptions _options;
    private readonly int _signals, _actions;
    private readonly Device _device;
    private readonly Perceptron _actor, _critic;
    private readonly ModuleAdam _optimiser;
    private readonly Normaliser _normaliser;
    private readonly Rollout _rollout = new();
    private readonly List<double> _rewards = [];
    private readonly float[] _state;
    private RunningMoments _returns;
    private int _episodes, _episodesAtUpdate;

    /// <param name="signals">How many signals a unit sees.</param>
    /// <param name="firstActions">What it does until it has learned better.</param>
    /// <param name="options">How it learns.</param>
    /// <param name="random">Draws the first weights.</param>
    /// <param name="device"><c>cpu</c> or <c>cuda</c>.</param>
    public PpoLearner(int signals, float[] firstActions, PpoOptions options, RandomSource random, string device)
    {
        TorchRuntime.PrepareThread();
        (_options, _signals, _actions, _device) = (options, signals, firstActions.Length, torch.device(device));
        _actor = new Perceptron(signals, options.Hidden, firstActions, random, _device);
        _critic = new Perceptron(signals, options.Hidden, [0], random, _device);
        _optimiser = new([.. _actor.parameters(), .. _critic.parameters()]);
        _normaliser = new Normaliser(signals);
        _state = new float[signals];
    }

    public bool IsTrained => _episodes >= _options.Episodes;

    /// <summary>σ. It changes only at an update, so that one policy plays a whole rollout.</summary>
    private double Spread => Scheduled(_options.Exploration, FinalExploration);

    /// <summary>a = μ(s) for each unit.</summary>
    public void Act(ReadOnlySpan<double> signals, Span<float> actions)
    {
        for (var unit = 0; unit < actions.Length / _actions; unit++)
        {
            _normaliser.Apply(signals.Slice(unit * _signals, _signals), _state);
            _actor.Predict(_state).CopyTo(actions[(unit * _actions)..]);
        }
    }

    /// <summary>a = μ(s) + σ·ε for each unit, which is kept to learn from.</summary>
    public void Explore(ReadOnlySpan<double> signals, Span<float> actions, RandomSource random)
    {
        _normaliser.Learn(signals);
        for (var unit = 0; unit < actions.Length / _actions; unit++)
        {
            _normaliser.Apply(signals.Slice(unit * _signals, _signals), _state);
            var mean = _actor.Predict(_state);
            for (var i = 0; i < _actions; i++)
            {
                actions[(unit * _actions) + i] = mean[i] + (float)(Spread * random.Normal());
            }

            _rollout.States.AddRange(_state);
        }

        _rollout.Actions.AddRange(actions);
    }

    /// <summary>Each unit's reward for the earliest decision that has none yet.</summary>
    public void Reward(ReadOnlySpan<double> rewards) => _rewards.AddRange(rewards);

    public void EndEpisode(int units, RandomSource random)
    {
        if (_rollout.Rows + _rewards.Count != _rollout.Actions.Count / _actions)
        {
            throw new InvalidOperationException("The market did not give one reward for each decision.");
        }

        EstimateAdvantages(units);
        _rewards.Clear();
        _episodes++;
        if (_rollout.Rows >= _options.RolloutSize || (IsTrained && _rollout.Rows > 0))
        {
            Update(random);
            _rollout.Clear();
            _episodesAtUpdate = _episodes;
        }
    }

    public void PersistPolicy(Checkpoint checkpoint, string name)
    {
        _actor.Persist(checkpoint, $"{name}/actor");
        _normaliser.Persist(checkpoint, $"{name}/signals");
    }

    public void PersistTraining(Checkpoint checkpoint, string name)
    {
        _critic.Persist(checkpoint, $"{name}/critic");
        _rollout.Persist(checkpoint, $"{name}/rollout");
        checkpoint.Sync($"{name}/returns", ref _returns);
        checkpoint.Sync($"{name}/episodes", ref _episodes);
        checkpoint.Sync($"{name}/episodesAtUpdate", ref _episodesAtUpdate);
        _optimiser.Persist(checkpoint, $"{name}/adam");
    }

    public void Dispose() => Array.ForEach<IDisposable>([_optimiser, _actor, _critic], part => part.Dispose());

    /// <summary>δₜ = rₜ + γ·V(sₜ₊₁) − V(sₜ) and Âₜ = δₜ + γλ·Âₜ₊₁, along each unit's decisions, with V = 0 at the end.</summary>
    private void EstimateAdvantages(int units)
    {
        var (rows, discount) = (_rewards.Count, _options.Discount);
        double[] returns = new double[rows + units], values = new double[rows + units], advantages = new double[rows + units];

        // The critic answers in standard scores of the returns so far, so the size and currency of rewards do not matter.
        for (var row = rows - 1; row >= 0; row--)
        {
            _returns.Add(returns[row] = _rewards[row] + (discount * returns[row + units]));
        }

        var states = CollectionsMarshal.AsSpan(_rollout.States)[(_rollout.Rows * _signals)..];
        for (var row = rows - 1; row >= 0; row--)
        {
            values[row] = _returns.Mean + (_returns.Scale * _critic.Predict(states.Slice(row * _signals, _signals))[0]);
            var surprise = _rewards[row] + (discount * values[row + units]) - values[row];
            advantages[row] = surprise + (discount * _options.TraceDecay * advantages[row + units]);
            returns[row] = values[row] + advantages[row];
        }

        _rollout.Advantages.AddRange(advantages.AsSpan(0, rows));
        _rollout.Returns.AddRange(returns.AsSpan(0, rows));
    }

    /// <summary>A few passes of Adam over the rollout, in shuffled minibatches.</summary>
    private void Update(RandomSource random)
    {
        TorchRuntime.PrepareThread();
        using var scope = NewDisposeScope();
        var rows = _rollout.Rows;
        var states = tensor(_rollout.States.ToArray(), device: _device).view(rows, _signals);
        var actions = tensor(_rollout.Actions.ToArray(), device: _device).view(rows, _actions);
        var advantages = StandardScores(_rollout.Advantages, RunningMoments.Of(_rollout.Advantages));
        var returns = StandardScores(_rollout.Returns, _returns);
        Tensor oldLogChances;
        using (no_grad())
        {
            oldLogChances = LogChance(actions, _actor.call(states));
        }

        var learningRate = Scheduled(_options.LearningRate, FinalLearningRate);
        long[] order = [.. Enumerable.Range(0, rows).Select(row => (long)row)];
        for (var epoch = 0; epoch < _options.Epochs; epoch++)
        {
            random.Shuffle<long>(order);
            foreach (var minibatch in order.Chunk(((rows - 1) / _options.Minibatches) + 1))
            {
                _options.Cancellation.ThrowIfCancellationRequested();
                using var step = NewDisposeScope();
                var picked = tensor(minibatch, device: _device);
                Tensor Pick(Tensor table) => table.index_select(0, picked);

                Loss(Pick(states), Pick(actions), Pick(oldLogChances), Pick(advantages), Pick(returns)).backward();
                _optimiser.Step(learningRate);
            }
        }

        _actor.CopyFromDevice();
        _critic.CopyFromDevice();
    }

    /// <summary>L = −min(ρ·Â, clip(ρ, 1 − ε, 1 + ε)·Â) + (V(s) − R)² + max(0, |μ(s)| − 1)², where ρ = π(a | s) / π_old(a | s).</summary>
    private Tensor Loss(Tensor states, Tensor actions, Tensor oldLogChances, Tensor advantages, Tensor returns)
    {
        using var number = new Scalars();
        var means = _actor.call(states);
        var ratio = (LogChance(actions, means) - oldLogChances).exp();
        var clipped = ratio.clamp(number.Of(1 - _options.ClipRange), number.Of(1 + _options.ClipRange));
        var gain = minimum(ratio * advantages, clipped * advantages).mean();

        var valueError = (_critic.call(states).squeeze(1) - returns).pow(number.Of(2)).mean();

        // Beyond a limit all actions earn the same, so a mean that strayed there would never find its way back.
        var overshoot = (means.abs() - ones_like(means)).relu().pow(number.Of(2)).mean();
        return valueError.add(overshoot, number.Of(1)) - gain;
    }

    /// <summary>ln π(a | s), less a constant that cancels in ρ.</summary>
    private Tensor LogChance(Tensor actions, Tensor means)
    {
        using var number = new Scalars();
        return (actions - means).pow(number.Of(2)).sum(1) * number.Of(-0.5 / (Spread * Spread));
    }

    private Tensor StandardScores(List<double> values, RunningMoments moments) =>
        tensor(values.Select(value => (float)((value - moments.Mean) / moments.Scale)).ToArray(), device: _device);

    /// <summary>A straight line from the first value down to a share of it.</summary>
    private double Scheduled(double first, double finalShare) => first * double.Lerp(1, finalShare, (double)_episodesAtUpdate / _options.Episodes);
}
