using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning.Autograd;
using RidePricing.Learning.Ppo;
using TorchSharp;
using static TorchSharp.torch;

namespace RidePricing.Learning.Published;

/// <summary>How <see cref="Mrdp"/> learns. The paper gives none of these; the settings of <c>ddpg</c> explain each.</summary>
internal sealed record MrdpOptions(
    IReadOnlyList<int> Hidden, double Discount, double ActorLearningRate, double CriticLearningRate,
    double Noise, int Replay, int WarmUp, int Batch, double TargetRate);

/// <summary>
/// Algorithm 1 of Shi, Cao and Luo, "A Deep Reinforcement Learning Based Dynamic Pricing Algorithm in Ride-Hailing": DDPG
/// with one agent for the whole city. The numbers in the comments are its lines. An action's parts lie in [−1, 1].
/// </summary>
internal sealed class Mrdp : IDisposable
{
    private readonly MrdpOptions _options;
    private readonly int _stateSize, _actionSize;
    private readonly Device _device;
    private readonly Perceptron _actor, _critic, _targetActor, _targetCritic;
    private readonly Tensor[] _actorWeights;
    private readonly ModuleAdam _actorOptimiser, _criticOptimiser;

    /// <summary>D. A row is s, a, r and s′.</summary>
    private readonly ReplayBuffer _pool;
    private readonly float[] _sample;

    /// <summary>The networks see states and rewards as standard scores, so that counts and money of any size suit them.</summary>
    private readonly Normaliser _states;
    private RunningMoments _rewards;

    public Mrdp(int stateSize, int actionSize, MrdpOptions options, RandomSource weights, string device)
    {
        TorchRuntime.PrepareThread();
        (_options, _stateSize, _actionSize, _device) = (options, stateSize, actionSize, torch.device(device));
        (_states, _sample) = (new(stateSize), new float[options.Batch * RowWidth(stateSize, actionSize)]);

        // 1 to 3
        _pool = new(options.Replay, RowWidth(stateSize, actionSize));
        Perceptron Actor() => Perceptron.Usual(stateSize, options.Hidden, actionSize, weights, _device);
        Perceptron Critic() => Perceptron.Usual(stateSize + actionSize, options.Hidden, 1, weights, _device);
        (_actor, _critic, _targetActor, _targetCritic) = (Actor(), Critic(), Actor(), Critic());
        _targetActor.Follow(_actor);
        _targetCritic.Follow(_critic);
        (_actorOptimiser, _criticOptimiser) = (new(_actor.parameters(), stepsOnHost: true), new(_critic.parameters(), stepsOnHost: true));
        _actorWeights = [.. _actor.parameters()];
    }

    /// <summary>The numbers that one step takes in the experience pool.</summary>
    public static int RowWidth(int stateSize, int actionSize) => (2 * stateSize) + actionSize + 1;

    /// <summary>a = μ(s).</summary>
    /// <exception cref="DivergedException">The action is not a number.</exception>
    public void Act(ReadOnlySpan<double> state, Span<float> action)
    {
        TorchRuntime.PrepareThread();
        using var scope = NewDisposeScope();
        using var untracked = no_grad();
        var scores = new float[_stateSize];
        _states.Apply(state, scores);
        var chosen = Policy(_actor, tensor(scores, device: _device)).cpu().data<float>().ToArray();
        (chosen.All(float.IsFinite) ? chosen : throw new DivergedException()).CopyTo(action);
    }

    /// <summary>7: a = μ(s) + N.</summary>
    public void Explore(ReadOnlySpan<double> state, Span<float> action, RandomSource random)
    {
        _states.Learn(state);
        Act(state, action);
        for (var i = 0; i < _actionSize; i++)
        {
            action[i] = (float)Math.Clamp(action[i] + (_options.Noise * random.Normal()), -1, 1);
        }
    }

    /// <summary>8: the transition goes into D.</summary>
    public void Store(ReadOnlySpan<double> state, ReadOnlySpan<float> action, double reward, ReadOnlySpan<double> next)
    {
        _rewards.Add(reward);
        var row = _pool.Add();
        action.CopyTo(row[_stateSize..]);
        row[_stateSize + _actionSize] = (float)reward;
        for (var i = 0; i < _stateSize; i++)
        {
            (row[i], row[^(_stateSize - i)]) = ((float)state[i], (float)next[i]);
        }
    }

    /// <summary>9 to 13, once D holds the warm-up's steps.</summary>
    public void Learn(RandomSource random)
    {
        if (_pool.Count < _options.WarmUp)
        {
            return;
        }

        TorchRuntime.PrepareThread();
        using var number = new Scalars();
        using var scope = NewDisposeScope();

        // 9
        var (states, actions, rewards, nextStates) = Sample(random);

        // 10: y = r + γ·Q′(s′, μ′(s′))
        Tensor targets;
        using (no_grad())
        {
            targets = rewards.add(Value(_targetCritic, nextStates, Policy(_targetActor, nextStates)), number.Of(_options.Discount));
        }

        // 11: the critic minimises the mean of (y − Q(s, a))²
        nn.functional.mse_loss(Value(_critic, states, actions), targets).backward();
        _criticOptimiser.Step(_options.CriticLearningRate);

        // 12: the actor climbs the mean of Q(s, μ(s))
        Value(_critic, states, Policy(_actor, states)).mean().neg().backward(inputs: _actorWeights);
        _actorOptimiser.Step(_options.ActorLearningRate);

        // 13: θ′ ← υ·θ + (1 − υ)·θ′
        _targetCritic.Follow(_critic, _options.TargetRate);
        _targetActor.Follow(_actor, _options.TargetRate);
    }

    public void PersistPolicy(Checkpoint checkpoint)
    {
        _actor.Persist(checkpoint, "mrdp/actor");
        _states.Persist(checkpoint, "mrdp/states");
    }

    public void PersistTraining(Checkpoint checkpoint)
    {
        _critic.Persist(checkpoint, "mrdp/critic");
        _targetActor.Persist(checkpoint, "mrdp/targetActor");
        _targetCritic.Persist(checkpoint, "mrdp/targetCritic");
        _actorOptimiser.Persist(checkpoint, "mrdp/actorAdam");
        _criticOptimiser.Persist(checkpoint, "mrdp/criticAdam");
        _pool.Persist(checkpoint, "mrdp/pool");
        checkpoint.Sync("mrdp/rewards", ref _rewards);
    }

    public void Dispose() =>
        Array.ForEach<IDisposable>([_actorOptimiser, _criticOptimiser, _actor, _critic, _targetActor, _targetCritic], part => part.Dispose());

    private static Tensor Policy(Perceptron actor, Tensor states) => actor.call(states).tanh();

    private static Tensor Value(Perceptron critic, Tensor states, Tensor actions) => critic.call(cat([states, actions], 1));

    private (Tensor States, Tensor Actions, Tensor Rewards, Tensor NextStates) Sample(RandomSource random)
    {
        var width = RowWidth(_stateSize, _actionSize);
        for (var start = 0; start < _sample.Length; start += width)
        {
            var row = _sample.AsSpan(start, width);
            _pool.Sample(random).CopyTo(row);
            Standardise(row[.._stateSize]);
            Standardise(row[^_stateSize..]);
            row[_stateSize + _actionSize] = (float)((row[_stateSize + _actionSize] - _rewards.Mean) / _rewards.Scale);
        }

        var parts = tensor(_sample, device: _device).view(-1, width).split([_stateSize, _actionSize, 1, _stateSize], 1);
        return (parts[0], parts[1], parts[2], parts[3]);
    }

    private void Standardise(Span<float> state)
    {
        Span<double> raw = stackalloc double[state.Length];
        for (var i = 0; i < raw.Length; i++)
        {
            raw[i] = state[i];
        }

        _states.Apply(raw, state);
    }
}
