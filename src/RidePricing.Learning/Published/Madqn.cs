using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning.Autograd;
using static TorchSharp.torch;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace RidePricing.Learning.Published;

/// <param name="Hidden">The widths of the hidden layers.</param>
/// <param name="ReplaySize">C, the transitions that each agent remembers.</param>
/// <param name="BatchSize">|D′|.</param>
/// <param name="Discount">γ.</param>
/// <param name="LearningRate">Adam's step size.</param>
/// <param name="TargetEvery">L, the steps between two replacements of the target network.</param>
internal sealed record MadqnOptions(IReadOnlyList<int> Hidden, int ReplaySize, int BatchSize, double Discount, double LearningRate, int TargetEvery);

/// <summary>
/// Algorithm 2 of Sun, Boateng, Liu, Ayepah-Mensah and Liu (2024): a plain deep Q-network, with its own replay memory, for each agent.
/// The comments number its lines.
/// </summary>
internal sealed class Madqn : IDisposable
{
    private readonly MadqnOptions _options;
    private readonly int _stateSize;
    private readonly Device _device;
    private readonly PerceptronStack _network, _target;
    private readonly ModuleAdam _optimiser;

    /// <summary>A row is the state, the next state, the action and the reward.</summary>
    private readonly ReplayBuffer[] _memories;

    /// <summary>The minibatches, agent after agent.</summary>
    private readonly float[] _states, _targets;
    private readonly long[] _actions;
    private long _steps;

    // Lines 1 and 2.
    public Madqn(int agents, int stateSize, int actions, MadqnOptions options, RandomSource weights, string device)
    {
        int[] sizes = [stateSize, .. options.Hidden, actions];
        (_options, _stateSize, _device) = (options, stateSize, new(device));
        (_network, _target) = (new(agents, sizes, weights, device), new(agents, sizes, weights, device));
        _optimiser = new([_network.Weights]);
        _memories = [.. Enumerable.Range(0, agents).Select(_ => new ReplayBuffer(options.ReplaySize, (2 * stateSize) + 2))];
        var rows = agents * options.BatchSize;
        (_states, _actions, _targets) = (new float[rows * stateSize], new long[rows], new float[rows]);
    }

    /// <summary>Q(s, ·; θ). It holds until the next call.</summary>
    public ReadOnlySpan<float> Values(int agent, ReadOnlySpan<float> state) => _network.Predict(agent, state);

    // Line 6.
    public int BestAction(int agent, ReadOnlySpan<float> state) => TensorPrimitives.IndexOfMax(Values(agent, state));

    // Line 9.
    public void Remember(int agent, ReadOnlySpan<float> state, int action, double reward, ReadOnlySpan<float> next)
    {
        var row = _memories[agent].Add();
        state.CopyTo(row);
        next.CopyTo(row[_stateSize..]);
        (row[^2], row[^1]) = (action, (float)reward);
    }

    /// <summary>One step of learning for every agent.</summary>
    /// <param name="random">Draws the minibatches.</param>
    /// <param name="inCommon">Pre-training: all get the same minibatch from all their memories, so they stay one network.</param>
    public void Step(RandomSource random, bool inCommon = false)
    {
        var batchSize = _options.BatchSize;
        if (_memories.Sum(memory => memory.Count) < Math.Min(batchSize, _options.ReplaySize))
        {
            return;
        }

        for (var row = 0; row < _targets.Length; row++)
        {
            // Line 10.
            var (agent, index) = Math.DivRem(row, batchSize);
            if (inCommon && agent > 0)
            {
                _states.AsSpan(index * _stateSize, _stateSize).CopyTo(_states.AsSpan(row * _stateSize));
                (_actions[row], _targets[row]) = (_actions[index], _targets[index]);
                continue;
            }

            // An agent that has never acted has no memory to draw on, so it stays with the common data.
            var transition = inCommon || _memories[agent].Count == 0 ? SampleCommon(random) : _memories[agent].Sample(random);
            transition[.._stateSize].CopyTo(_states.AsSpan(row * _stateSize));
            _actions[row] = (long)transition[^2];

            // Line 11: y = r + γ max Q(s′, a′; θ⁻).
            _targets[row] = transition[^1] + ((float)_options.Discount * TensorPrimitives.Max(_target.Predict(agent, transition[_stateSize..^2])));
        }

        // Line 12. The agents share no weight, so the mean of their losses gives each its own gradient, up to a factor that Adam ignores.
        TorchRuntime.PrepareThread();
        using var scope = NewDisposeScope();
        long[] column = [_memories.Length, batchSize, 1];
        var values = _network.Forward(tensor(_states, [_memories.Length, batchSize, _stateSize], device: _device));
        var loss = nn.functional.mse_loss(values.gather(2, tensor(_actions, column, device: _device)), tensor(_targets, column, device: _device));
        loss.backward();
        _optimiser.Step(_options.LearningRate);
        _network.CopyFromDevice();

        // Line 13.
        if (++_steps % _options.TargetEvery == 0)
        {
            _target.CopyFrom(_network);
        }
    }

    public void PersistPolicy(Checkpoint checkpoint, string name) => _network.Persist(checkpoint, $"{name}.plain");

    public void PersistTraining(Checkpoint checkpoint, string name)
    {
        _target.Persist(checkpoint, $"{name}.target");
        _optimiser.Persist(checkpoint, $"{name}.adam");
        checkpoint.Sync($"{name}.steps", ref _steps);
        foreach (var (agent, memory) in _memories.Index())
        {
            memory.Persist(checkpoint, $"{name}.memory{agent}");
        }
    }

    public void Dispose()
    {
        _optimiser.Dispose();
        _network.Dispose();
        _target.Dispose();
    }

    private ReadOnlySpan<float> SampleCommon(RandomSource random)
    {
        var (owner, drawn) = (0, random.Next(_memories.Sum(memory => memory.Count)));
        while (drawn >= _memories[owner].Count)
        {
            drawn -= _memories[owner++].Count;
        }

        return _memories[owner][drawn];
    }
}
