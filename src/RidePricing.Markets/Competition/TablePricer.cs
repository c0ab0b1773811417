using System.Numerics.Tensors;
using RidePricing.Core.Contracts;
using RidePricing.Learning;

namespace RidePricing.Markets.Competition;

/// <summary>Q-learning (Watkins, 1989) with a table for each provider. During pre-training, every transition goes into all the tables.</summary>
internal sealed class TablePricer : LearningPricer
{
    private const double BaselineRate = 0.005;

    private readonly QLearningSettings _settings;
    private readonly ActionBasis _curves;
    private readonly int _members, _states, _prices;
    private readonly StateBins _bins;
    private readonly float[] _values, _fit;
    private readonly int[] _visits;

    /// <summary>The best action and its value in each row, kept up to date as entries change.</summary>
    private readonly (int Action, float Value)[] _best;

    /// <summary>
    /// Each provider's recent mean of the next state's value. Taking it off every target changes no ranking, and keeps
    /// seldom-tried prices from lagging behind while all values climb towards r / (1 − γ).
    /// </summary>
    private readonly double[] _baselines;

    public TablePricer(CompetitionScenario scenario, QLearningSettings settings, Seats seats, RunContext run)
        : base(scenario, settings, seats, run)
    {
        (_settings, _bins) = (settings, new(scenario, settings));
        _curves = new ActionBasis(QHead.Smooth, LogPrices(scenario), settings.SmoothTerms);
        (_members, _states, _prices) = (seats.Count, _bins.Count, _curves.Actions);
        (_values, _visits) = (new float[_members * _states * _prices], new int[_members * _states * _prices]);
        (_best, _baselines, _fit) = (new (int, float)[_members * _states], new double[_members], new float[_curves.Outputs]);

        // A state that training never met gets the price in the middle of the logarithmic scale.
        var middle = Math.Sqrt(scenario.Prices.Min * scenario.Prices.Max);
        Array.Fill(_best, (Math.Min(_prices - 1, (int)Math.Round((middle - scenario.Prices.Min) / scenario.Prices.Step)), 0));
    }

    public override void PersistPolicy(Checkpoint checkpoint, string name) => checkpoint.Sync($"{name}.best", _best.AsSpan());

    public override void PersistTraining(Checkpoint checkpoint, string name)
    {
        checkpoint.Sync($"{name}.values", _values.AsSpan());
        checkpoint.Sync($"{name}.visits", _visits.AsSpan());
        checkpoint.Sync($"{name}.baselines", _baselines.AsSpan());
    }

    protected override int BestAction(int member, PricingState state) => _best[(member * _states) + _bins.Of(state)].Action;

    protected override void Remember(int member, PricingState state, int action, double reward, PricingState next)
    {
        var (from, to) = (_bins.Of(state), _bins.Of(next));
        var (first, last) = IsPretraining ? (0, _members - 1) : (member, member);
        for (var table = first; table <= last; table++)
        {
            var nextValue = _best[(table * _states) + to].Value;
            _baselines[table] += BaselineRate * (nextValue - _baselines[table]);
            Update((table * _states) + from, action, reward + (_settings.Discount * (nextValue - _baselines[table])));
        }
    }

    private void Update(int row, int action, double target)
    {
        var values = _values.AsSpan(row * _prices, _prices);
        var visits = _visits.AsSpan(row * _prices, _prices);
        values[action] += (float)(Math.Max(_settings.LearningRate, 1.0 / ++visits[action]) * (target - values[action]));
        if (!float.IsFinite(values[action]))
        {
            throw new DivergedException();
        }

        // A curve needs an entry for every price; until then, the best of those tried will do.
        _best[row] = _settings.Smooth && !visits.Contains(0) ? BestOnCurve(values) : BestTried(values, visits);
    }

    /// <summary>The curves are orthonormal, so the least-squares fit is a projection.</summary>
    private (int Action, float Value) BestOnCurve(ReadOnlySpan<float> values)
    {
        Array.Clear(_fit);
        for (var action = 0; action < values.Length; action++)
        {
            TensorPrimitives.MultiplyAdd(_curves.Of(action), values[action] / values.Length, _fit, _fit);
        }

        return _curves.Best(_fit);
    }

    private static (int Action, float Value) BestTried(ReadOnlySpan<float> values, ReadOnlySpan<int> visits)
    {
        var best = (Action: 0, Value: float.NegativeInfinity);
        for (var action = 0; action < values.Length; action++)
        {
            if (visits[action] > 0 && values[action] > best.Value)
            {
                best = (action, values[action]);
            }
        }

        return best;
    }
}
