using System.Numerics.Tensors;
using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Learning;

/// <param name="Hidden">The widths of the hidden layers.</param>
/// <param name="ReplaySize">How many transitions each member remembers.</param>
/// <param name="BatchSize">Transitions per member and update.</param>
/// <param name="Discount">γ.</param>
/// <param name="TargetRate">The share of the way that the target network moves at each update.</param>
/// <param name="DoubleQ">The online network picks the next action, and the target network values it (van Hasselt et al., 2016).</param>
/// <param name="NormaliseRewards">Rewards are centred and scaled, which changes no ranking in a task that never ends.</param>
internal sealed record DqnOptions(IReadOnlyList<int> Hidden, int ReplaySize, int BatchSize, double Discount, double TargetRate, bool DoubleQ, bool NormaliseRewards);

/// <summary>Deep Q-learning (Mnih et al., 2015) for several members at once, each with its own network and replay, in a task with no terminal state.</summary>
internal sealed class DqnLearner : IDisposable
{
    private const double FirstOutputScale = 0.1;

    private readonly DqnOptions _options;
    private readonly ActionBasis _basis;
    private readonly StackedNetwork _online, _target;
    private readonly int _stateSize;

    /// <summary>A row is the state, the next state, the action and the reward.</summary>
    private readonly ReplayBuffer[] _replay;
    private readonly float[] _states, _nextStates, _targets, _gradient, _outputRow;

    /// <summary>The action of each row in the batch; −1 for a member with nothing to replay.</summary>
    private readonly int[] _actions;
    private RunningMoments _rewards;
    private long _turns;

    public DqnLearner(int members, int stateSize, ActionBasis basis, DqnOptions options, RandomSource weights, string device, bool startAlike)
    {
        (_options, _basis, _stateSize) = (options, basis, stateSize);
        _online = new StackedNetwork(members, [stateSize, .. options.Hidden, basis.Outputs], weights, device, FirstOutputScale, startAlike);
        _target = _online.Copy();
        _replay = [.. Enumerable.Range(0, members).Select(_ => new ReplayBuffer(options.ReplaySize, (2 * stateSize) + 2))];
        var rows = members * options.BatchSize;
        (_states, _nextStates) = (new float[rows * stateSize], new float[rows * stateSize]);
        (_targets, _actions, _gradient, _outputRow) = (new float[rows], new int[rows], new float[rows * basis.Outputs], new float[basis.Outputs]);
    }

    public int BestAction(int member, ReadOnlySpan<float> state)
    {
        _online.Predict(member, state, _outputRow);
        return _basis.Best(_outputRow).Action;
    }

    public void Remember(int member, ReadOnlySpan<float> state, int action, double reward, ReadOnlySpan<float> nextState)
    {
        var row = _replay[member].Add();
        state.CopyTo(row);
        nextState.CopyTo(row[_stateSize..]);
        (row[^2], row[^1]) = (action, (float)reward);
        _rewards.Add(reward);
    }

    /// <summary>Makes an <see cref="Update"/> at every so many calls.</summary>
    public void UpdateInTurn(int every, RandomSource random, double learningRate, bool inCommon = false)
    {
        if (++_turns % every == 0)
        {
            Update(random, learningRate, inCommon);
        }
    }

    /// <summary>Takes one step down the mean squared error of a batch, once there is a batch to draw.</summary>
    /// <param name="random">Draws the batch.</param>
    /// <param name="learningRate">Adam's step size.</param>
    /// <param name="inCommon">Every member gets the same batch, drawn from all their replays, so that members that are alike stay alike.</param>
    public void Update(RandomSource random, double learningRate, bool inCommon = false)
    {
        var stored = 0;
        foreach (var replay in _replay)
        {
            stored += replay.Count;
        }

        if (stored < Math.Min(_options.BatchSize, _options.ReplaySize))
        {
            return;
        }

        DrawBatch(random, inCommon, stored);
        if (_options.Discount > 0)
        {
            AddNextValues();
        }

        var outputs = _online.Forward(_states, _options.BatchSize);
        for (int row = 0, width = _basis.Outputs; row < _actions.Length; row++)
        {
            var action = _actions[row];
            var error = action < 0 ? 0 : _basis.Value(outputs.Slice(row * width, width), action) - _targets[row];
            TensorPrimitives.Multiply(_basis.Of(Math.Max(0, action)), 2 * error / _options.BatchSize, _gradient.AsSpan(row * width, width));
        }

        _online.Backward(_gradient);
        _online.Step(learningRate);
        _target.Follow(_online, _options.TargetRate);
    }

    public void PersistPolicy(Checkpoint checkpoint, string name) => _online.PersistWeights(checkpoint, name);

    public void PersistTraining(Checkpoint checkpoint, string name)
    {
        _online.PersistOptimiser(checkpoint, name);
        _target.PersistWeights(checkpoint, $"{name}.target");
        checkpoint.Sync($"{name}.rewards", ref _rewards);
        checkpoint.Sync($"{name}.requests", ref _turns);
        for (var member = 0; member < _replay.Length; member++)
        {
            _replay[member].Persist(checkpoint, $"{name}.replay{member}");
        }
    }

    public void Dispose()
    {
        _online.Dispose();
        _target.Dispose();
    }

    private void DrawBatch(RandomSource random, bool inCommon, int stored)
    {
        var (centre, scale) = _options.NormaliseRewards ? (_rewards.Mean, _rewards.Scale) : (0, 1);
        for (var i = 0; i < _options.BatchSize; i++)
        {
            var common = inCommon ? AmongAll(random.Next(stored)) : [];
            for (var member = 0; member < _replay.Length; member++)
            {
                var row = (member * _options.BatchSize) + i;
                var transition = inCommon || _replay[member].Count == 0 ? common : _replay[member].Sample(random);
                if (transition.IsEmpty)
                {
                    _actions[row] = -1;
                    continue;
                }

                transition[.._stateSize].CopyTo(_states.AsSpan(row * _stateSize));
                transition[_stateSize..^2].CopyTo(_nextStates.AsSpan(row * _stateSize));
                (_actions[row], _targets[row]) = ((int)transition[^2], (float)((transition[^1] - centre) / scale));
            }
        }
    }

    private ReadOnlySpan<float> AmongAll(int index)
    {
        var member = 0;
        while (index >= _replay[member].Count)
        {
            index -= _replay[member++].Count;
        }

        return _replay[member][index];
    }

    private void AddNextValues()
    {
        var valued = _target.Forward(_nextStates, _options.BatchSize);
        var chosen = _options.DoubleQ ? _online.Forward(_nextStates, _options.BatchSize) : [];
        for (int row = 0, width = _basis.Outputs; row < _targets.Length; row++)
        {
            var outputs = valued.Slice(row * width, width);
            var value = _options.DoubleQ ? _basis.Value(outputs, _basis.Best(chosen.Slice(row * width, width)).Action) : _basis.Best(outputs).Value;
            _targets[row] += (float)_options.Discount * value;
        }
    }
}
