using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning;

namespace RidePricing.Markets.Subsidy;

/// <summary>The drivers' A2C: one actor and critic for all of them (RAC), or one of each per driver (MAC).</summary>
internal sealed class DriverLearner : IDisposable
{
    private readonly Town _town;
    private readonly ActorCriticSettings _settings;
    private readonly bool _isPerDriver;
    private readonly FactoredNetwork _actor, _critic;
    private readonly FactoredBatch _batch;
    private readonly float[] _actorGradient, _criticGradient, _visits, _logits;

    public DriverLearner(Town town, ActorCriticSettings settings, bool isPerDriver, RunContext run)
    {
        (_town, _settings, _isPerDriver) = (town, settings, isPerDriver);
        var members = isPerDriver ? town.Drivers : 1;
        var moves = 1 + Enumerable.Range(0, town.Zones).Max(town.Graph.Degree);
        var weights = run.Random("driver weights");
        _actor = new(members, Outlook.Length(town), town.Periods + town.Zones, [settings.Hidden, moves], weights, run.Device, outputScale: 0.01);
        _critic = new(members, Outlook.Length(town), town.Periods + town.Zones, [settings.Hidden, 1], weights, run.Device, outputScale: 0.01);

        // A driver of MAC is in one zone per period; the representative of RAC is in all of them.
        _batch = new(members, town.Periods, isPerDriver ? 1 : town.Zones, Outlook.Length(town), featuresPerRow: 2);
        (_actorGradient, _criticGradient, _visits, _logits) = (new float[_batch.Rows * moves], new float[_batch.Rows], new float[_batch.Rows], new float[moves]);
    }

    /// <summary>Writes the period's policy into the day. For MAC that is the mean of the drivers' policies.</summary>
    public void WritePolicy(Day day, int period, Outlook outlook)
    {
        Span<float> chances = stackalloc float[_logits.Length];
        day.Policy.AsSpan(period * _town.Graph.Moves, _town.Graph.Moves).Clear();
        for (var member = 0; member < _batch.Members; member++)
        {
            _actor.BeginGroup(member, outlook.At(period));
            for (var zone = 0; zone < _town.Zones; zone++)
            {
                var policy = day.PolicyAt(period, zone);
                var own = Chances(member, period, zone, chances);
                for (var move = 0; move < policy.Length; move++)
                {
                    policy[move] += (double)own[move] / _batch.Members;
                }
            }
        }
    }

    /// <summary>Draws a move from one driver's own policy.</summary>
    public int Choose(int driver, int period, int zone, Outlook outlook, RandomSource random)
    {
        _actor.BeginGroup(driver, outlook.At(period));
        return SoftPolicy.Sample(Chances(driver, period, zone, stackalloc float[_logits.Length]), random);
    }

    /// <summary>One update of actor and critic from what the crowd did in a day.</summary>
    /// <param name="day">The day.</param>
    /// <param name="outlook">What could be seen in it.</param>
    /// <param name="crowd">The drivers who went through it.</param>
    /// <param name="progress">The share of training that is over.</param>
    public void Learn(Day day, Outlook outlook, Crowd crowd, double progress)
    {
        FillBatch(outlook, crowd);
        CreditMoves(day, crowd, _critic.Forward(_batch));
        _critic.Learn(_batch, _criticGradient, _settings.ValueLearningRate);

        var logits = _actor.Forward(_batch);
        Span<float> chances = stackalloc float[_logits.Length];
        for (var row = 0; row < _batch.Rows; row++)
        {
            if (_visits[row] > 0)
            {
                var moves = 1 + _town.Graph.Degree(_batch.FeaturesOf(row)[1].Index - _town.Periods);
                SoftPolicy.Softmax(logits.Slice(row * _logits.Length, moves), chances);
                SoftPolicy.ToGradient(chances[..moves], _actorGradient.AsSpan(row * _logits.Length, moves), (float)(_settings.Entropy * (1 - progress)) * _visits[row]);
            }
        }

        _actor.Learn(_batch, _actorGradient, _settings.PolicyLearningRate);
    }

    public void PersistPolicy(Checkpoint checkpoint) => _actor.PersistWeights(checkpoint, "drivers.actor");

    public void PersistTraining(Checkpoint checkpoint)
    {
        _actor.PersistOptimiser(checkpoint, "drivers.actor");
        _critic.PersistWeights(checkpoint, "drivers.critic");
        _critic.PersistOptimiser(checkpoint, "drivers.critic");
    }

    public void Dispose()
    {
        _actor.Dispose();
        _critic.Dispose();
    }

    private Span<float> Chances(int member, int period, int zone, Span<float> buffer)
    {
        var moves = 1 + _town.Graph.Degree(zone);
        _actor.Predict(member, [new(period), new(_town.Periods + zone)], _logits);
        SoftPolicy.Softmax(_logits.AsSpan(0, moves), buffer);
        return buffer[..moves];
    }

    private void FillBatch(Outlook outlook, Crowd crowd)
    {
        for (var member = 0; member < _batch.Members; member++)
        {
            outlook.All.CopyTo(_batch.Shared, member * outlook.All.Length);
        }

        for (var row = 0; row < _batch.Rows; row++)
        {
            var (period, zone) = _isPerDriver ? (row % _town.Periods, crowd.Footsteps[row].Zone) : Math.DivRem(row, _town.Zones);
            (_batch.FeaturesOf(row)[0], _batch.FeaturesOf(row)[1]) = (new(period), new(_town.Periods + zone));
        }
    }

    /// <summary>Sums each move's advantage, its λ-return less the critic's value, into the row of its state. Money is counted in fares of one period.</summary>
    private void CreditMoves(Day day, Crowd crowd, ReadOnlySpan<float> values)
    {
        Array.ForEach([_actorGradient, _criticGradient, _visits], Array.Clear);
        for (var driver = 0; driver < crowd.Size; driver++)
        {
            var ahead = 0.0;
            for (var period = _town.Periods - 1; period >= 0; period--)
            {
                var (zone, move, fares, subsidy) = crowd.Footsteps[(driver * _town.Periods) + period];
                ahead = (ahead * _town.Scenario.Discount) + ((fares + (subsidy * day.PayShare[period])) / _town.Scenario.FarePerPeriod);
                if (move >= 0)
                {
                    var row = _isPerDriver ? (driver * _town.Periods) + period : (period * _town.Zones) + zone;
                    var advantage = (float)ahead - values[row];
                    _actorGradient[(row * _logits.Length) + move] += advantage;
                    _criticGradient[row] -= advantage;
                    _visits[row]++;
                    ahead = values[row] + (_settings.TraceDecay * advantage);
                }
            }
        }
    }
}
