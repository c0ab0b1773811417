using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning;
using RidePricing.Learning.Published;

namespace RidePricing.Markets.Subsidy;

/// <summary>The platform's state, actions and reward as published. An action is one combination of all the switches that have demand.</summary>
internal sealed class PublishedPlatform : IDisposable
{
    public const int MaxActions = 4096;

    private readonly Town _town;
    private readonly Outlook _outlook;
    private readonly ReplayActorCritic _learner;
    private readonly int[] _switches, _chosen;
    private readonly float[] _chances;

    /// <summary>About the most that a period brings, so that rewards are of the order of 1.</summary>
    private readonly double _rewardScale;

    public PublishedPlatform(Town town, ActorCriticSettings settings, Outlook outlook, RunContext run)
    {
        (_town, _outlook, _switches, _chosen) = (town, outlook, SwitchesOf(town), new int[town.Periods]);
        _chances = new float[(int)ActionsOf(town)];
        var shape = new StateShape(1, town.Periods, Outlook.Length(town) + _switches.Length);
        _learner = new(1, shape, _chances.Length, settings.OptionsFor(town, transitionsPerPeriod: 1), run.Random("platform weights"), run.Device);

        var scenario = town.Scenario;
        var ridesPerPeriod = Math.Min(town.Drivers, town.Demand(Episode.Training(0)).Rides.Sum(ride => ride.Passengers) / town.Periods);
        _rewardScale = (scenario.Commission * scenario.FarePerPeriod * town.Drivers) + (scenario.ServiceWeight / town.Periods)
            + (Math.Abs(scenario.SubsidyRate) * ridesPerPeriod);
    }

    /// <summary>The targets that have any demand: zones 2, 4 and 7 in the paper (its footnote 12).</summary>
    public static int[] SwitchesOf(Town town) => [.. town.Demand(Episode.Training(0)).Rides.Select(ride => ride.Target).Distinct().Order()];

    public static double ActionsOf(Town town) => Math.Pow(town.Levels, SwitchesOf(town).Length);

    /// <summary>Equation A.10. Commission comes in each period of a delivery; what is settled after the end goes to the last period.</summary>
    public static double Reward(Day day, int period)
    {
        var (town, deliveries) = (day.Town, day.Deliveries!);
        var paid = period == town.Periods - 1 && town.Scenario.SettleAtEnd
            ? deliveries.Skip(period).Select((drivers, later) => drivers * town.DiscountAfter[later]).Sum()
            : deliveries[period];
        return day.PlatformReward(period) + (town.Scenario.Commission * ((town.Scenario.FarePerPeriod * paid) - day.Fares[period]));
    }

    /// <summary>Draws the next period's rates from the soft policy.</summary>
    public void Decide(Day day, int period, RandomSource random)
    {
        if (period + 1 == _town.Periods)
        {
            return;
        }

        _learner.Chances(0, Describe(day, period), _chances);
        var digits = _chosen[period] = SoftPolicy.Sample(_chances, random);
        foreach (var target in _switches)
        {
            (digits, var level) = Math.DivRem(digits, _town.Levels);
            day.Rate(period + 1, target) = _town.RateAt(level);
        }
    }

    public void Remember(Day day)
    {
        for (var period = 0; period < _town.Periods; period++)
        {
            var isLast = period + 1 == _town.Periods;
            var choice = isLast ? (0, 1) : (_chosen[period], _chances.Length);
            _learner.Store(0, Describe(day, period), choice, Reward(day, period) / _rewardScale, isLast ? [] : Describe(day, period + 1));
        }
    }

    public void Learn(RandomSource random, CancellationToken cancellation) => _learner.Learn(random, cancellation);

    public void PersistPolicy(Checkpoint checkpoint) => _learner.PersistPolicy(checkpoint, "platform");

    public void PersistTraining(Checkpoint checkpoint) => _learner.PersistTraining(checkpoint, "platform");

    public void Dispose() => _learner.Dispose();

    /// <summary>The period, the outlook, and each switch by itself, since a zone may have several.</summary>
    private float[] Describe(Day day, int period) =>
    [
        period, .. _outlook.At(period),
        .. _switches.Select(target => (float)(day.Rate(period, target) / _town.Scenario.SubsidyRate)),
    ];
}
