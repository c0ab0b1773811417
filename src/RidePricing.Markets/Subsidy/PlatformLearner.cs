using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning;

namespace RidePricing.Markets.Subsidy;

/// <summary>The platform's A2C. In each period it sets every switch of the scheme for the next, each from outputs of its own.</summary>
internal sealed class PlatformLearner : IDisposable
{
    /// <summary>How fast the running estimates follow the latest simulation.</summary>
    private const double Tracking = 0.1;

    private readonly Town _town;
    private readonly ActorCriticSettings _settings;
    private readonly FactoredNetwork _actor, _critic;
    private readonly FactoredBatch _batch;
    private readonly int _decisions, _outputsPerTarget;
    private readonly float[] _logits, _chances, _actorGradient, _criticGradient;

    /// <summary>By period and target: the level chosen for the next period.</summary>
    private readonly int[] _levels;

    /// <summary>By period and target: what a rate of 1 has lately cost in the next period.</summary>
    private readonly double[] _usualCost;

    /// <summary>By period: the recent mean of the return, about which the critic works.</summary>
    private readonly double[] _usualReturn;
    private double _returnScale;

    public PlatformLearner(Town town, ActorCriticSettings settings, RunContext run)
    {
        (_town, _settings, _decisions, _outputsPerTarget) = (town, settings, town.Periods - 1, town.Levels - 1);
        var (outputs, weights) = (town.Targets * _outputsPerTarget, run.Random("platform weights"));
        _actor = new(1, Outlook.Length(town), _decisions, [settings.Hidden, outputs], weights, run.Device, outputScale: 0.01);
        _critic = new(1, Outlook.Length(town), _decisions, [settings.Hidden, 1], weights, run.Device, outputScale: 0.01);
        _batch = new(1, _decisions, 1, Outlook.Length(town), featuresPerRow: 1);
        for (var period = 0; period < _decisions; period++)
        {
            _batch.Features[period] = new(period);
        }

        (_logits, _actorGradient, _criticGradient) = (new float[outputs], new float[_decisions * outputs], new float[_decisions]);
        (_levels, _usualCost, _usualReturn) = (new int[_decisions * town.Targets], new double[_decisions * town.Targets], new double[_decisions]);
        _chances = new float[_levels.Length * town.Levels];
    }

    /// <summary>Sets the next period's rates: drawn in training, and otherwise the likeliest.</summary>
    public void Decide(Day day, int period, Outlook outlook, RandomSource? exploration)
    {
        if (period >= _decisions)
        {
            return;
        }

        _actor.BeginGroup(0, outlook.At(period));
        _actor.Predict(0, [new(period)], _logits);
        for (int target = 0, choice = period * _town.Targets; target < _town.Targets; target++, choice++)
        {
            // "Off" has the fixed logit 0, so a switch with two levels needs one output.
            var chances = ChancesOf(choice);
            chances[0] = 0;
            _logits.AsSpan(target * _outputsPerTarget, _outputsPerTarget).CopyTo(chances[1..]);
            SoftPolicy.Softmax(chances, chances);
            _levels[choice] = exploration is null ? SoftPolicy.Likeliest(chances) : SoftPolicy.Sample(chances, exploration);
            day.Rates[choice + _town.Targets] = _town.RateAt(_levels[choice]);
        }
    }

    /// <summary>One update from the last decisions.</summary>
    /// <param name="outcome">The day that those rates led to.</param>
    /// <param name="outlook">What was seen when they were set.</param>
    /// <param name="isAnticipated">The drivers of that day foresaw the rates, so a rate bears on earlier rewards too.</param>
    public void Learn(Day outcome, Outlook outlook, bool isAnticipated)
    {
        outlook.All.AsSpan(0, _batch.Shared.Length).CopyTo(_batch.Shared);
        var returns = Returns(outcome, isAnticipated);
        if (_returnScale > 0)
        {
            Update(returns);
        }

        Track(outcome, returns);
    }

    public void PersistPolicy(Checkpoint checkpoint) => _actor.PersistWeights(checkpoint, "platform.actor");

    public void PersistTraining(Checkpoint checkpoint)
    {
        _actor.PersistOptimiser(checkpoint, "platform.actor");
        _critic.PersistWeights(checkpoint, "platform.critic");
        _critic.PersistOptimiser(checkpoint, "platform.critic");
        checkpoint.Sync("platform.usualCost", _usualCost.AsSpan());
        checkpoint.Sync("platform.usualReturn", _usualReturn.AsSpan());
        checkpoint.Sync("platform.returnScale", ref _returnScale);
    }

    public void Dispose()
    {
        _actor.Dispose();
        _critic.Dispose();
    }

    private Span<float> ChancesOf(int choice) => _chances.AsSpan(choice * _town.Levels, _town.Levels);

    /// <summary>
    /// A switch's own cost is nearly known beforehand. It is taken out of the return here, where it would be noise
    /// for every other switch, and <see cref="Update"/> charges it exactly. The gradient stays unbiased.
    /// </summary>
    private double[] Returns(Day outcome, bool isAnticipated)
    {
        var returns = new double[_decisions];
        var ahead = 0.0;
        for (var period = _decisions - 1; period >= 0; period--)
        {
            ahead += outcome.PlatformReward(period + 1);
            for (var choice = period * _town.Targets; choice < (period + 1) * _town.Targets; choice++)
            {
                var surprise = (double)_levels[choice];
                for (var level = 1; level < _town.Levels; level++)
                {
                    surprise -= level * ChancesOf(choice)[level];
                }

                ahead += surprise * _town.RateAt(1) * _usualCost[choice];
            }

            returns[period] = ahead;
        }

        if (isAnticipated)
        {
            Array.Fill(returns, ahead);
        }

        return returns;
    }

    private void Update(double[] returns)
    {
        var values = _critic.Forward(_batch);
        Span<float> advantages = stackalloc float[_town.Levels];
        for (var period = 0; period < _decisions; period++)
        {
            var advantage = (float)((returns[period] - _usualReturn[period]) / _returnScale) - values[period];
            _criticGradient[period] = -advantage;
            for (var choice = period * _town.Targets; choice < (period + 1) * _town.Targets; choice++)
            {
                var chances = ChancesOf(choice);
                for (var level = 0; level < _town.Levels; level++)
                {
                    advantages[level] = (level == _levels[choice] ? advantage : 0) - (float)(chances[level] * _town.RateAt(level) * _usualCost[choice] / _returnScale);
                }

                SoftPolicy.ToGradient(chances, advantages, 0);
                advantages[1..].CopyTo(_actorGradient.AsSpan(choice * _outputsPerTarget));
            }
        }

        _critic.Learn(_batch, _criticGradient, _settings.ValueLearningRate);
        _actor.Forward(_batch);
        _actor.Learn(_batch, _actorGradient, _settings.PolicyLearningRate);
    }

    private void Track(Day outcome, double[] returns)
    {
        var rate = _returnScale > 0 ? Tracking : 1;
        var surprise = 0.0;
        for (var period = 0; period < _decisions; period++)
        {
            surprise += Math.Abs(returns[period] - _usualReturn[period]) / _decisions;
            _usualReturn[period] += rate * (returns[period] - _usualReturn[period]);
            for (var choice = period * _town.Targets; choice < (period + 1) * _town.Targets; choice++)
            {
                _usualCost[choice] += rate * ((outcome.Claimable[choice + _town.Targets] * outcome.PayShare[period + 1]) - _usualCost[choice]);
            }
        }

        _returnScale = Math.Max(_town.Scenario.FarePerPeriod, _returnScale + (rate * (surprise - _returnScale)));
    }
}
