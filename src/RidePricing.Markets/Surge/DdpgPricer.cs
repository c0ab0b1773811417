using RidePricing.Core.Contracts;
using RidePricing.Learning;

namespace RidePricing.Markets.Surge;

/// <summary>MRDP (Shi, Cao and Luo), improved. All regions share one actor and one critic, and each is credited with its own part of the reward.</summary>
internal sealed class DdpgPricer : Pricer
{
    private const int OwnFeatures = 14;

    private readonly DdpgSettings _settings;
    private readonly DdpgLearner _learner;
    private readonly VehicleValues _vehicles;
    private readonly int _regions, _stateSize;
    private readonly float[] _actions, _rewards;

    /// <summary>Per region, the mean requests in a step of the first episode. Counts and rewards are measured against it.</summary>
    private readonly double[] _usualRequests;

    /// <summary>Per region, how this step's rides have changed the value of their vehicles.</summary>
    private readonly double[] _credit;
    private float[] _states, _lastStates;

    public DdpgPricer(SurgeScenario scenario, DdpgSettings settings, RunContext run)
        : base(scenario, run)
    {
        (_settings, _regions, _stateSize) = (settings, scenario.RegionCount, OwnFeatures + scenario.RegionCount);
        var options = new DdpgOptions(_stateSize, settings.Hidden, settings.Replay, settings.Batch, settings.Discount, settings.TargetRate, settings.TwinCritics);
        _learner = new(options, run.Random("weights"), run.Device);
        (_vehicles, _credit) = (new(scenario.Steps, _regions), new double[_regions]);
        (_states, _lastStates) = (new float[_regions * _stateSize], new float[_regions * _stateSize]);
        (_actions, _rewards, _usualRequests) = (new float[_regions], new float[_regions], new double[_regions]);
    }

    public override int TrainingEpisodes => _settings.Episodes;

    /// <summary>The first episode only measures the regions.</summary>
    private bool IsSurveying => Episode is { IsTraining: true, Index: 0 };

    public override void Train(Episode episode, Recorder recorder)
    {
        Play(episode, recorder);
        _vehicles.LearnFromEpisode(episode.Index + 1);
    }

    public override void SetPrices(Board board)
    {
        (_states, _lastStates) = (_lastStates, _states);
        for (var region = 0; region < _regions; region++)
        {
            Describe(board, region, StateOf(_states, region));
        }

        if (Episode.IsTraining && !IsSurveying && board.Step > 0)
        {
            Learn(board.Step, isLast: false);
        }

        for (var region = 0; region < _regions; region++)
        {
            var noise = Episode.IsTraining ? _settings.Noise * Random.Normal() : 0;
            _actions[region] = (float)Math.Clamp(_learner.Act(StateOf(_states, region)) + noise, -1, 1);
            board.Prices[region] = City.PriceAt((_actions[region] + 1) / 2);
        }
    }

    public override void SeeRide(int step, int region, RideOutcome ride) => _credit[region] += _vehicles.ChangeBy(step, region, ride);

    public override void SeeShortfall(int step, int region, RideOutcome? missed) => _vehicles.Note(step, region, missed);

    public override void SeeMatching(Board board)
    {
        for (var region = 0; region < _regions; region++)
        {
            _usualRequests[region] += IsSurveying ? (double)board.Requests[region] / Scenario.Steps : 0;
            var matchShare = board.MatchShare(region);
            var reward = (board.Profit[region] + (_settings.VehicleCredit * _credit[region]) + (_settings.MatchWeight / _settings.ProfitWeight * matchShare / _regions)) / ProfitScale(region);
            (_rewards[region], _credit[region]) = ((float)reward, 0);
        }

        if (!IsSurveying && board.Step == Scenario.Steps - 1)
        {
            _states.CopyTo(_lastStates, 0);
            Learn(0, isLast: true);
        }
    }

    public override void PersistPolicy(Checkpoint checkpoint)
    {
        _learner.PersistPolicy(checkpoint);
        checkpoint.Sync("usualRequests", _usualRequests.AsSpan());
    }

    public override void PersistTraining(Checkpoint checkpoint)
    {
        _learner.PersistTraining(checkpoint);
        _vehicles.Persist(checkpoint);
    }

    protected override void Release() => _learner.Dispose();

    private Span<float> StateOf(float[] states, int region) => states.AsSpan(region * _stateSize, _stateSize);

    /// <summary>About what a step earns in the region: its usual requests, each for a few km at the middle price.</summary>
    private double ProfitScale(int region) => 2 * (1 + _usualRequests[region]) * City.PriceAt(0.5);

    private void Learn(int step, bool isLast)
    {
        // Busy regions make most of the profit, so more of their steps are kept.
        var busiest = _usualRequests.Max();
        for (var region = 0; region < _regions; region++)
        {
            if (Random.NextDouble() < 2 * Math.Sqrt(_usualRequests[region] / busiest))
            {
                _learner.Remember(StateOf(_lastStates, region), _actions[region], _rewards[region], StateOf(_states, region), isLast);
            }
        }

        if (step % _settings.UpdateEvery == 0 && _learner.CanUpdate)
        {
            var decay = 1 - ((1 - _settings.LearningRateDecay) * Episode.Index / _settings.Episodes);
            _learner.Update(Random, decay * _settings.ActorLearningRate, decay * _settings.CriticLearningRate);
        }
    }

    /// <summary>The region's own part of the board, that of its neighbours and of the city, the time, and which region it is.</summary>
    private void Describe(Board board, int region, Span<float> state)
    {
        static float Balance(double idle, double requests) => (float)((idle - requests) / (idle + requests + 1));
        var (row, column) = Math.DivRem(region, City.Columns);
        double nearIdle = 0, nearRequests = 0, usual = 1 + _usualRequests[region];
        for (var y = Math.Max(0, row - 1); y <= Math.Min(City.Rows - 1, row + 1); y++)
        {
            for (var x = Math.Max(0, column - 1); x <= Math.Min(City.Columns - 1, column + 1); x++)
            {
                (nearIdle, nearRequests) = (nearIdle + board.Idle[(y * City.Columns) + x], nearRequests + board.Requests[(y * City.Columns) + x]);
            }
        }

        var (idle, requests, stepsLeft) = (board.Idle[region], board.Requests[region], Scenario.Steps - 1 - board.Step);
        ReadOnlySpan<float> own =
        [
            (float)Math.Min(3, idle / usual) - 1, (float)Math.Log(1 + (idle / usual)) - 1, (float)(requests / usual) - 1, Balance(idle, requests), Balance(idle, 4 * usual),
            (float)((2 * board.Prices[region] / City.PriceAt(0.5)) - 2), (float)(board.Matches[region] / usual) - 0.5f, (float)(board.Profit[region] / ProfitScale(region)) - 0.5f,
            Balance(nearIdle, 2 * nearRequests), Balance(board.Idle.Sum(), 2.0 * board.Requests.Sum()), (float)Math.Log(usual) / 3,
            (2f * board.Step / Scenario.Steps) - 1, MathF.Exp(-stepsLeft / 10f), MathF.Exp(-board.Step / 10f),
        ];
        state.Clear();
        own.CopyTo(state);
        state[OwnFeatures + region] = 1;
    }
}
