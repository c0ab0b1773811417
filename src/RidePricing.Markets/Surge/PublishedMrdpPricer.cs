using RidePricing.Core.Contracts;
using RidePricing.Learning.Published;

namespace RidePricing.Markets.Surge;

/// <summary>MRDP with the state, action and reward of Shi, Cao and Luo's section 4.1: one agent sees and prices the whole city.</summary>
internal sealed class PublishedMrdpPricer : Pricer
{
    /// <summary>v, c, and the last step's price, matches and profit.</summary>
    private const int SeenPerRegion = 5;

    private readonly DdpgSettings _settings;
    private readonly Mrdp _learner;
    private readonly float[] _action;
    private double[] _state, _lastState;
    private double _reward;

    public PublishedMrdpPricer(SurgeScenario scenario, DdpgSettings settings, RunContext run)
        : base(scenario, run)
    {
        var (own, regions) = (settings.Published, scenario.RegionCount);
        var options = new MrdpOptions(
            own.Hidden, own.Discount, own.ActorLearningRate, own.CriticLearningRate, own.Noise,
            PoolSize(scenario, settings), WarmUp(scenario, settings), own.Batch, own.TargetRate);
        (_settings, _learner) = (settings, new(SeenPerRegion * regions, regions, options, run.Random("weights"), run.Device));
        (_state, _lastState, _action) = (new double[SeenPerRegion * regions], new double[SeenPerRegion * regions], new float[regions]);
    }

    public override int TrainingEpisodes => _settings.Episodes;

    public override bool WatchesTraining => false;

    /// <summary>The numbers that the experience pool comes to hold.</summary>
    public static long PoolNumbers(SurgeScenario scenario, DdpgSettings settings) =>
        (long)PoolSize(scenario, settings) * Mrdp.RowWidth(SeenPerRegion * scenario.RegionCount, scenario.RegionCount);

    /// <summary>r = μ1 · profit + μ2 · ratio, where a region with no vehicle or no request adds 0 to the ratio (equation 2).</summary>
    public static double Reward(Board board, double profitWeight, double matchWeight)
    {
        var ratio = Enumerable.Range(0, board.Idle.Length).Average(board.MatchShare);
        return (profitWeight * board.Profit.Sum()) + (matchWeight * ratio);
    }

    public override void SetPrices(Board board)
    {
        (_state, _lastState) = (_lastState, _state);
        Describe(board, _state);
        if (!Episode.IsTraining)
        {
            _learner.Act(_state, _action);
        }
        else
        {
            // A step's transition is complete only now. The last step has no next state, so it gives none.
            if (board.Step > 0)
            {
                _learner.Store(_lastState, _action, _reward, _state);
                _learner.Learn(Random);
            }

            _learner.Explore(_state, _action, Random);
        }

        for (var region = 0; region < _action.Length; region++)
        {
            board.Prices[region] = City.PriceAt((_action[region] + 1) / 2);
        }
    }

    public override void EndStep(Board board) => _reward = Reward(board, _settings.ProfitWeight, _settings.MatchWeight);

    public override void PersistPolicy(Checkpoint checkpoint) => _learner.PersistPolicy(checkpoint);

    public override void PersistTraining(Checkpoint checkpoint) => _learner.PersistTraining(checkpoint);

    protected override void Release() => _learner.Dispose();

    private static int PoolSize(SurgeScenario scenario, DdpgSettings settings) =>
        (int)Math.Min(settings.Published.Replay, (long)settings.Episodes * scenario.Steps);

    /// <summary>A short training would otherwise end before its first update.</summary>
    private static int WarmUp(SurgeScenario scenario, DdpgSettings settings) =>
        (int)Math.Min(settings.Published.WarmUp, (long)settings.Episodes * (scenario.Steps - 1) / 2);

    /// <summary>Money is in the scenario's own, so that a trained policy carries over to data whose fares set another scale.</summary>
    private void Describe(Board board, Span<double> state)
    {
        for (var region = 0; region < _action.Length; region++)
        {
            ReadOnlySpan<double> seen =
            [
                board.Idle[region], board.Requests[region], board.Prices[region] / City.MoneyScale,
                board.Matches[region], board.Profit[region] / City.MoneyScale,
            ];
            seen.CopyTo(state[(region * SeenPerRegion)..]);
        }
    }
}
