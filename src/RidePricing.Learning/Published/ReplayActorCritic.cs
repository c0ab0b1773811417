using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning.Autograd;
using TorchSharp;
using static TorchSharp.torch;

namespace RidePricing.Learning.Published;

/// <summary>
/// A state as it is stored: first its codes, each the place of a 1 among the network's first <paramref name="CodeRange"/> inputs,
/// and then plain numbers, which are the other inputs.
/// </summary>
internal readonly record struct StateShape(int Codes, int CodeRange, int Numbers)
{
    public int Length => Codes + Numbers;

    public int Inputs => CodeRange + Numbers;

    public void Expand(ReadOnlySpan<float> state, Span<float> inputs)
    {
        inputs[..CodeRange].Clear();
        foreach (var code in state[..Codes])
        {
            inputs[(int)code] = 1;
        }

        state[Codes..].CopyTo(inputs[CodeRange..]);
    }
}

/// <summary>How a <see cref="ReplayActorCritic"/> learns. <paramref name="Memory"/> and <paramref name="Batch"/> are transitions of each agent.</summary>
internal sealed record ReplayActorCriticOptions(
    int Hidden, double Discount, double PolicyLearningRate, double ValueLearningRate, int Memory, int Batch, int Updates);

/// <summary>
/// The learner in Algorithms 1 (MAC) and 2 (RAC) of Zhu, Ke and Wang (2021), "A mean-field Markov decision process model for
/// spatial-temporal subsidies in ride-sourcing markets". Each of its agents has a policy network, a value network, a target
/// value network and a memory of its own: one agent for the platform or the representative driver, and M for MAC's drivers.
/// The numbers in the comments are the algorithms' steps.
/// </summary>
internal sealed class ReplayActorCritic : IDisposable
{
    /// <summary>After the two states, a transition has the action, the number of actions on offer, the reward, and 1 unless it is the last.</summary>
    private const int Tail = 4;

    /// <summary>The logit of an action that is not on offer.</summary>
    private const float Barred = -1e9f;

    private readonly ReplayActorCriticOptions _options;
    private readonly StateShape _shape;
    private readonly int _actions;
    private readonly Device _device;
    private readonly PerceptronStack _policy, _value, _targetValue;
    private readonly ModuleAdam _policyOptimiser, _valueOptimiser;

    /// <summary>D.</summary>
    private readonly ReplayBuffer[] _memories;
    private readonly float[] _inputs, _states, _nextStates, _taken, _barred, _rewards, _discounts;

    public ReplayActorCritic(int agents, StateShape shape, int actions, ReplayActorCriticOptions options, RandomSource weights, string device)
    {
        TorchRuntime.PrepareThread();
        (_options, _shape, _actions, _device) = (options, shape, actions, torch.device(device));
        _policy = new(agents, [shape.Inputs, options.Hidden, actions], weights, device);
        _value = new(agents, [shape.Inputs, options.Hidden, 1], weights, device);
        _targetValue = new(agents, [shape.Inputs, options.Hidden, 1], weights, device);
        (_policyOptimiser, _valueOptimiser) = (new([_policy.Weights], stepsOnHost: true), new([_value.Weights], stepsOnHost: true));
        _memories = [.. Enumerable.Range(0, agents).Select(_ => new ReplayBuffer(options.Memory, RowWidth(shape)))];

        var rows = agents * options.Batch;
        (_inputs, _states, _nextStates) = (new float[shape.Inputs], new float[rows * shape.Inputs], new float[rows * shape.Inputs]);
        (_taken, _barred, _rewards, _discounts) = (new float[rows * actions], new float[rows * actions], new float[rows], new float[rows]);
    }

    public int Agents => _memories.Length;

    /// <summary>About how many numbers a learner of these sizes holds.</summary>
    public static long Numbers(int agents, StateShape shape, int actions, ReplayActorCriticOptions options)
    {
        const int CopiesOfWeights = 12, CopiesOfBatch = 5;
        var perRow = (long)shape.Inputs + actions;
        return agents * (((long)options.Memory * RowWidth(shape)) + (perRow * ((CopiesOfWeights * options.Hidden) + (CopiesOfBatch * options.Batch))));
    }

    /// <summary>3.1 and 3.2: the soft policy π(· | y) over the first actions, as many as there are chances.</summary>
    public void Chances(int agent, ReadOnlySpan<float> state, Span<float> chances)
    {
        _shape.Expand(state, _inputs);
        SoftPolicy.Softmax(_policy.Predict(agent, _inputs)[..chances.Length], chances);
    }

    /// <summary>3.7: a transition goes into D.</summary>
    /// <param name="agent">Whose it is.</param>
    /// <param name="state">y.</param>
    /// <param name="choice">x, and how many actions were on offer. A state with one action trains the value network alone.</param>
    /// <param name="reward">r.</param>
    /// <param name="next">y′; empty after the last period.</param>
    public void Store(int agent, ReadOnlySpan<float> state, (int Action, int Among) choice, double reward, ReadOnlySpan<float> next)
    {
        var row = _memories[agent].Add();
        state.CopyTo(row);
        (next.IsEmpty ? state : next).CopyTo(row[state.Length..]);
        (row[^4], row[^3], row[^2], row[^1]) = (choice.Action, choice.Among, (float)reward, next.IsEmpty ? 0 : 1);
    }

    /// <summary>4: stage two of an epoch, for all agents side by side.</summary>
    public void Learn(RandomSource random, CancellationToken cancellation = default) => Learn(random, new(), cancellation);

    /// <inheritdoc cref="Learn(RandomSource, CancellationToken)"/>
    public void Learn(RandomSource random, EpisodeProgress progress, CancellationToken cancellation)
    {
        TorchRuntime.PrepareThread();
        _targetValue.CopyFrom(_value);
        for (var update = 0; update < _options.Updates; update++)
        {
            cancellation.ThrowIfCancellationRequested();
            progress.Reach(update, _options.Updates);
            using var number = new Scalars();
            using var scope = NewDisposeScope();

            // 4.1 and 4.4
            Sample(random);
            var states = Batch(_states);

            // The target r + ρ·V′(y′), and the advantage r + ρ·V′(y′) − V′(y)
            Tensor targets, advantages;
            using (no_grad())
            {
                targets = Batch(_rewards).addcmul(Batch(_discounts), _targetValue.Forward(Batch(_nextStates)), number.Of(1));
                advantages = targets.add(_targetValue.Forward(states), number.Of(-1));
            }

            // 4.2 and 4.5: the value network minimises (V(y) − target)², which is equation 15
            nn.functional.mse_loss(_value.Forward(states), targets).backward();
            _valueOptimiser.Step(_options.ValueLearningRate);

            // 4.3 and 4.6: the policy network climbs ln π(x | y) · advantage, which is equation 16
            var logChances = _policy.Forward(states).add(Batch(_barred), number.Of(1)).log_softmax(2);
            logChances.mul(Batch(_taken).mul(advantages)).mean().neg().backward();
            _policyOptimiser.Step(_options.PolicyLearningRate);
        }

        _policy.CopyFromDevice();
    }

    /// <summary>V(y), for looking at what was learned.</summary>
    public float ValueOf(int agent, ReadOnlySpan<float> state)
    {
        _value.CopyFromDevice();
        _shape.Expand(state, _inputs);
        return _value.Predict(agent, _inputs)[0];
    }

    public void PersistPolicy(Checkpoint checkpoint, string name) => _policy.Persist(checkpoint, $"{name}/policy");

    /// <summary>The target network is left out, since each epoch's learning begins by copying it.</summary>
    public void PersistTraining(Checkpoint checkpoint, string name)
    {
        _value.Persist(checkpoint, $"{name}/value");
        _policyOptimiser.Persist(checkpoint, $"{name}/policyAdam");
        _valueOptimiser.Persist(checkpoint, $"{name}/valueAdam");
        foreach (var (agent, memory) in _memories.Index())
        {
            memory.Persist(checkpoint, $"{name}/memory/{agent}");
        }
    }

    public void Dispose() => Array.ForEach<IDisposable>([_policyOptimiser, _valueOptimiser, _policy, _value, _targetValue], part => part.Dispose());

    private static int RowWidth(StateShape shape) => (2 * shape.Length) + Tail;

    private Tensor Batch(float[] values) => tensor(values, [Agents, _options.Batch, values.Length / _rewards.Length], device: _device);

    private void Sample(RandomSource random)
    {
        Array.Clear(_taken);
        Array.Clear(_barred);
        for (var row = 0; row < _rewards.Length; row++)
        {
            var stored = _memories[row / _options.Batch].Sample(random);
            _shape.Expand(stored[.._shape.Length], _states.AsSpan(row * _shape.Inputs, _shape.Inputs));
            _shape.Expand(stored[_shape.Length..^Tail], _nextStates.AsSpan(row * _shape.Inputs, _shape.Inputs));
            _taken[(row * _actions) + (int)stored[^4]] = 1;
            _barred.AsSpan(row * _actions, _actions)[(int)stored[^3]..].Fill(Barred);
            (_rewards[row], _discounts[row]) = (stored[^2], (float)_options.Discount * stored[^1]);
        }
    }
}
