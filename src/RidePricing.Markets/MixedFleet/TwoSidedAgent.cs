using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.MixedFleet;

/// <summary>Two-sided A2C (Xie, Liu and Chen) as we improved it: the operator and the drivers learn at the same time, after each episode.</summary>
internal class TwoSidedAgent : FleetAgent
{
    /// <summary>A training episode is played, and then each side learns.</summary>
    private const int Stages = 3;

    private readonly TwoSidedSettings _settings;
    private readonly OperatorSide _operator;
    private readonly DriverSide _drivers;
    private readonly Returns _returns;

    /// <summary>Null unless there is a dynamic commission to learn by local credit.</summary>
    private readonly CommissionCredit? _commission;
    private readonly EpisodeLog[] _replay;
    private readonly EpisodeLog _evaluation;
    private double _rewardSoFar;

    public TwoSidedAgent(MixedFleetScenario scenario, TwoSidedSettings settings, CommissionControl control, RunContext run)
        : base(scenario, run)
    {
        (_settings, _returns) = (settings, new(scenario, settings, City, RelocationCost));
        (_operator, _drivers) = (new(scenario, settings, control, City, _returns.MoveCost, run), new(scenario, settings, City, _returns.MoveCost, run));
        _commission = control != CommissionControl.None && settings.Credit == Credit.Local ? new(scenario, settings, City, _returns) : null;
        _replay = [.. Enumerable.Range(0, settings.ReplayEpisodes).Select(_ => NewLog())];
        _evaluation = NewLog();
        EpisodeLog NewLog() => new(scenario.Steps, City.Cells, State.Kinds);
    }

    public override int TrainingEpisodes => _settings.Episodes;

    public override void Train(Episode episode, Recorder recorder)
    {
        _rewardSoFar = 0;
        using (Run.Progress.Part(0, Stages))
        {
            Evaluate(episode, recorder);
        }

        var log = LogOf(episode);
        _operator.Appraise(log);
        _drivers.Appraise(log);
        float[] criticValues = _settings.Credit == Credit.Shared ? [.. log.Values] : [];
        _returns.Compute(log);
        _commission?.Compute(log);
        if (_settings.Credit == Credit.Shared)
        {
            _operator.ShareCredit(log, criticValues);
        }

        var rate = _settings.LearningRateAfter(episode.Index);
        var batch = (episode.Index == 0 ? _settings.FirstBatch : null) ?? _settings.Batch;
        var (replay, random) = (_replay[..Math.Min(episode.Index + 1, _replay.Length)], Run.Random("replay", episode));
        using (Run.Progress.Part(1, Stages))
        {
            _operator.Learn(replay, batch, rate, random, Run);
        }

        using var last = Run.Progress.Part(2, Stages);
        _drivers.Learn(replay, batch, rate, random, Run);
    }

    public override void PersistPolicy(Checkpoint checkpoint)
    {
        _operator.PersistPolicy(checkpoint, "operator");
        _drivers.PersistPolicy(checkpoint, "drivers");
    }

    public override void PersistTraining(Checkpoint checkpoint)
    {
        _operator.PersistTraining(checkpoint, "operator");
        _drivers.PersistTraining(checkpoint, "drivers");
        foreach (var (index, log) in _replay.Index())
        {
            log.Persist(checkpoint, $"replay{index}");
        }
    }

    protected override void Steer(Episode episode, RandomSource random, FleetBooks books)
    {
        var log = LogOf(episode);
        log.Note(State);
        if (episode.IsTraining)
        {
            _returns.Note(State);
            _commission?.Note(State);
            (log.CityReward[State.Step], _rewardSoFar) = ((float)((books.OperatorReward - _rewardSoFar) / City.Cells / _returns.Money), books.OperatorReward);
        }

        // After the last matching a move could only cost.
        var chances = _returns.Chances.AsSpan(State.Step * State.Relocations.Length, State.Relocations.Length);
        if (State.Step == Scenario.Steps - 1)
        {
            return;
        }

        _operator.Decide(log, State, chances, episode.IsTraining, random);
        _drivers.Decide(log, State.Step, chances);
        for (var cell = 0; cell < City.Cells; cell++)
        {
            for (var type = 0; type < Scenario.DriverTypes; type++)
            {
                MoveDrivers(cell, type, chances.Slice(((cell * State.Kinds) + type) * HexCity.Moves, HexCity.Moves), !episode.IsTraining, random);
            }
        }
    }

    protected override void Release()
    {
        _operator.Dispose();
        _drivers.Dispose();
    }

    private EpisodeLog LogOf(Episode episode) => episode.IsTraining ? _replay[episode.Index % _replay.Length] : _evaluation;
}
