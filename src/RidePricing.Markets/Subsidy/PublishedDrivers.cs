using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning;
using RidePricing.Learning.Published;

namespace RidePricing.Markets.Subsidy;

/// <summary>The drivers' state, actions and reward as published: one agent for all of them (RAC), or one each (MAC).</summary>
internal sealed class PublishedDrivers : IDisposable
{
    /// <summary>MAC's drivers share the minibatch out, but none gets fewer transitions than this.</summary>
    private const int SmallestBatch = 32;
    private const int Tasks = 3;

    /// <summary>The period, the task and three zones.</summary>
    private const int Codes = 5;

    private readonly Town _town;
    private readonly Outlook _outlook;
    private readonly ReplayActorCritic _learner;
    private readonly float[] _chances, _state, _next;

    public PublishedDrivers(Town town, ActorCriticSettings settings, bool isPerDriver, Outlook outlook, RunContext run)
    {
        (_town, _outlook, Diary) = (town, outlook, new(town, Followed(town)));
        var (agents, shape, moves, options) = SizesOf(town, settings, isPerDriver);
        _learner = new(agents, shape, moves, options, run.Random("driver weights"), run.Device);
        (_chances, _state, _next) = (new float[moves], new float[shape.Length], new float[shape.Length]);
    }

    /// <summary>Where a crowd writes what these drivers learn from.</summary>
    public DriverDiary Diary { get; }

    public static long Numbers(Town town, ActorCriticSettings settings, bool isPerDriver)
    {
        var (agents, shape, moves, options) = SizesOf(town, settings, isPerDriver);
        return ReplayActorCritic.Numbers(agents, shape, moves, options);
    }

    /// <summary>Writes the period's policy into the day. For MAC that is the mean of the drivers' policies.</summary>
    public void WritePolicy(Day day, int period)
    {
        for (var zone = 0; zone < _town.Zones; zone++)
        {
            var policy = day.PolicyAt(period, zone);
            policy.Clear();
            for (var agent = 0; agent < _learner.Agents; agent++)
            {
                var own = Chances(agent, period, zone);
                for (var move = 0; move < policy.Length; move++)
                {
                    policy[move] += (double)own[move] / _learner.Agents;
                }
            }
        }
    }

    public int Choose(int driver, int period, int zone, RandomSource random) => SoftPolicy.Sample(Chances(AgentOf(driver), period, zone), random);

    /// <summary>Stores every period of the diary. The reward is equation A.14, counted in fares of one period.</summary>
    public void Remember(Day day, RandomSource random)
    {
        for (var driver = 0; driver < Diary.Drivers; driver++)
        {
            for (var period = 0; period < _town.Periods; period++)
            {
                var (state, move, fares, subsidy) = Diary[driver, period];

                // In the paper a purely idle driver chooses before the matching. The crowd asks only those left over,
                // and without the others' choices every move would look worse than the state is worth.
                var choice = state.PeriodsLeft > 0 ? (0, 1) : (move >= 0 ? move : Choose(driver, period, state.Zone, random), 1 + _town.Graph.Degree(state.Zone));
                var reward = (fares + (subsidy * day.PayShare[period])) / _town.Scenario.FarePerPeriod;
                var next = period + 1 < _town.Periods ? Describe(period + 1, Diary[driver, period + 1].State, _next) : [];
                _learner.Store(AgentOf(driver), Describe(period, state, _state), choice, reward, next);
            }
        }
    }

    public void Learn(RandomSource random, RunContext run) => _learner.Learn(random, run.Progress, run.Cancellation);

    public void PersistPolicy(Checkpoint checkpoint) => _learner.PersistPolicy(checkpoint, "drivers");

    public void PersistTraining(Checkpoint checkpoint) => _learner.PersistTraining(checkpoint, "drivers");

    public void Dispose() => _learner.Dispose();

    private static int Followed(Town town) => Math.Min(town.Drivers, SubsidyMarket.MaxLearningDrivers);

    private static (int Agents, StateShape Shape, int Moves, ReplayActorCriticOptions Options) SizesOf(Town town, ActorCriticSettings settings, bool isPerDriver)
    {
        var (agents, batch) = (isPerDriver ? town.Drivers : 1, settings.Published.Batch);
        var ownBatch = Math.Max(Math.Min(SmallestBatch, batch), batch / agents);
        var options = settings.OptionsFor(town, transitionsPerPeriod: Followed(town) / agents) with { Batch = ownBatch };
        var shape = new StateShape(Codes, town.Periods + Tasks + (3 * town.Zones), 1 + Outlook.Length(town));
        return (agents, shape, 1 + Enumerable.Range(0, town.Zones).Max(town.Graph.Degree), options);
    }

    private int AgentOf(int driver) => driver % _learner.Agents;

    private Span<float> Chances(int agent, int period, int zone)
    {
        var chances = _chances.AsSpan(0, 1 + _town.Graph.Degree(zone));
        _learner.Chances(agent, Describe(period, DriverState.IdleIn(zone), _state), chances);
        return chances;
    }

    /// <summary>The driver's own state, then the platform's and the mean field, which the outlook has.</summary>
    private float[] Describe(int period, in DriverState own, float[] state)
    {
        var (zones, first) = (_town.Zones, _town.Periods + Tasks);
        (state[0], state[1]) = (period, _town.Periods + (int)own.Task);
        (state[2], state[3], state[4]) = (first + own.Zone, first + zones + own.Origin, first + (2 * zones) + own.Destination);
        state[Codes] = (float)own.PeriodsLeft / (_town.Horizon - _town.Periods);
        _outlook.At(period).CopyTo(state.AsSpan(Codes + 1));
        return state;
    }
}
