using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Learning;

internal sealed record DdpgOptions(int StateSize, IReadOnlyList<int> Hidden, int Replay, int Batch, double Discount, double TargetRate, bool TwinCritics);

/// <summary>
/// DDPG (Lillicrap et al.) for one action in [−1, 1], optionally with TD3's twin critics (Fujimoto et al.). The critic
/// maps a state to the coefficients of a cubic in the action. Its slope, which is all that the actor learns from, is then
/// smooth and costs no pass back through the network.
/// </summary>
internal sealed class DdpgLearner : IDisposable
{
    private const int Terms = 4;

    private readonly DdpgOptions _options;
    private readonly StackedNetwork _actor, _critic, _targetActor, _targetCritic;

    /// <summary>A row is the state, the next state, the action, the reward, and 0 if the episode ended or else 1.</summary>
    private readonly ReplayBuffer _replay;
    private readonly float[] _states, _nextStates, _actorGradient, _criticGradient;
    private readonly (float Action, float Reward, float GoesOn)[] _outcomes;

    public DdpgLearner(DdpgOptions options, RandomSource weights, string device)
    {
        _options = options;
        var critics = options.TwinCritics ? 2 : 1;
        _actor = new(1, [options.StateSize, .. options.Hidden, 1], weights, device, outputScale: 0.01);
        _critic = new(critics, [options.StateSize, .. options.Hidden, Terms], weights, device, outputScale: 0.01);
        (_targetActor, _targetCritic) = (_actor.Copy(), _critic.Copy());
        _replay = new(options.Replay, (2 * options.StateSize) + 3);
        (_states, _nextStates) = (new float[critics * options.Batch * options.StateSize], new float[critics * options.Batch * options.StateSize]);
        (_actorGradient, _criticGradient, _outcomes) = (new float[options.Batch], new float[critics * options.Batch * Terms], new (float, float, float)[options.Batch]);
    }

    public bool CanUpdate => _replay.Count >= _options.Batch;

    public float Act(ReadOnlySpan<float> state)
    {
        Span<float> action = [0];
        _actor.Predict(0, state, action);
        return Math.Clamp(action[0], -1, 1);
    }

    public void Remember(ReadOnlySpan<float> state, float action, float reward, ReadOnlySpan<float> next, bool isLast)
    {
        var row = _replay.Add();
        state.CopyTo(row);
        next.CopyTo(row[state.Length..]);
        (row[^3], row[^2], row[^1]) = (action, reward, isLast ? 0 : 1);
    }

    public void Update(RandomSource random, double actorRate, double criticRate)
    {
        Sample(random);
        var (rows, oneCopy) = (_options.Batch, _options.Batch * _options.StateSize);
        var nextActions = _targetActor.Forward(_nextStates.AsSpan(0, oneCopy), rows);
        var nextCurves = _targetCritic.Forward(_nextStates, rows);
        var actions = _actor.Forward(_states.AsSpan(0, oneCopy), rows);
        var curves = _critic.Forward(_states, rows);
        for (var row = 0; row < rows; row++)
        {
            var next = float.MaxValue;
            for (var at = row * Terms; at < curves.Length; at += rows * Terms)
            {
                next = Math.Min(next, Value(nextCurves[at..], Math.Clamp(nextActions[row], -1, 1)));
            }

            var (taken, reward, goesOn) = _outcomes[row];
            for (var at = row * Terms; at < curves.Length; at += rows * Terms)
            {
                var error = Value(curves[at..], taken) - reward - ((float)_options.Discount * goesOn * next);
                (_criticGradient[at], _criticGradient[at + 1], _criticGradient[at + 2], _criticGradient[at + 3]) = (error, error * taken, error * Square(taken), error * Cubic(taken));
            }

            // Past a bound the actor is drawn back to it, so that it never strays where the critic has no say.
            var action = Math.Clamp(actions[row], -1, 1);
            _actorGradient[row] = actions[row] - action - Slope(curves[(row * Terms)..], action);
        }

        _critic.Backward(_criticGradient);
        _critic.Step(criticRate);
        _actor.Backward(_actorGradient);
        _actor.Step(actorRate);
        _targetActor.Follow(_actor, _options.TargetRate);
        _targetCritic.Follow(_critic, _options.TargetRate);
    }

    public void PersistPolicy(Checkpoint checkpoint) => _actor.PersistWeights(checkpoint, "actor");

    public void PersistTraining(Checkpoint checkpoint)
    {
        _actor.PersistOptimiser(checkpoint, "actor");
        _critic.PersistWeights(checkpoint, "critic");
        _critic.PersistOptimiser(checkpoint, "critic");
        _targetActor.PersistWeights(checkpoint, "targetActor");
        _targetCritic.PersistWeights(checkpoint, "targetCritic");
        _replay.Persist(checkpoint, "replay");
    }

    public void Dispose() => Array.ForEach([_actor, _critic, _targetActor, _targetCritic], network => network.Dispose());

    // The terms are Legendre's polynomials, scaled down so that the higher ones learn more slowly.
    private static float Square(float action) => (action * action) - (1f / 3);

    private static float Cubic(float action) => action * ((action * action) - 0.6f);

    private static float Value(ReadOnlySpan<float> curve, float action) => curve[0] + (curve[1] * action) + (curve[2] * Square(action)) + (curve[3] * Cubic(action));

    private static float Slope(ReadOnlySpan<float> curve, float action) => curve[1] + (2 * curve[2] * action) + (curve[3] * ((3 * action * action) - 0.6f));

    private void Sample(RandomSource random)
    {
        var size = _options.StateSize;
        for (var row = 0; row < _options.Batch; row++)
        {
            var stored = _replay.Sample(random);
            _outcomes[row] = (stored[^3], stored[^2], stored[^1]);
            for (var at = row * size; at < _states.Length; at += _options.Batch * size)
            {
                stored[..size].CopyTo(_states.AsSpan(at));
                stored.Slice(size, size).CopyTo(_nextStates.AsSpan(at));
            }
        }
    }
}
