using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning;
using RidePricing.Learning.Published;

namespace RidePricing.Markets.MixedFleet;

/// <summary>Xie, Liu and Chen's Algorithm 1 as published. This is its first stage, which collects experience; <see cref="TwoSidedLearner"/> is the second.</summary>
internal sealed class PublishedAgent : FleetAgent
{
    /// <summary>About how many updates take as long as playing an episode, for the progress.</summary>
    private const int PlayInUpdates = 10;

    private readonly TwoSidedSettings _settings;
    private readonly TwoSidedLearner _learner;
    private readonly PublishedReplay _replay;
    private readonly DriverPaths _paths;
    private readonly Experience _evaluation;
    private double _rewardSoFar;

    public PublishedAgent(MixedFleetScenario scenario, TwoSidedSettings settings, CommissionControl control, RunContext run)
        : base(scenario, run)
    {
        (_settings, _replay) = (settings, new(scenario, settings, City));
        (_paths, _evaluation) = (new(scenario, settings.Discount, City, RelocationCost), new(scenario, City.Cells));
        var fare = Math.Max(0.01, City.MeanFare);
        var options = new TwoSidedOptions
        {
            IsPossible = [.. Enumerable.Range(0, City.Cells).SelectMany(cell => City.Destinations(cell).ToArray()).Select(to => to != HexCity.NoCell)],
            Moves = HexCity.Moves,
            Levels = control == CommissionControl.None ? 0 : OperatorSide.Levels,
            HasTwoActors = control == CommissionControl.SecondNetwork,
            StateInputs = _replay.StateInputs,
            ObservationInputs = _replay.ObservationInputs,
            OperatorHidden = settings.OperatorHidden,
            DriverActorHidden = settings.DriverHidden,
            DriverCriticHidden = settings.Published.DriverCriticHidden,
            OperatorValueUnit = (fare + scenario.ServiceWeight) * scenario.Requests / (scenario.Steps * City.Cells),
            DriverValueUnit = fare,
            OperatorEntropy = settings.Published.OperatorEntropy,
            DriverEntropy = settings.Published.DriverEntropy,
            Updates = settings.Published.UpdatesPerEpisode,
        };
        _learner = new(options, run.Random("networks"), run.Device) { Progress = run.Progress };
    }

    public override int TrainingEpisodes => _settings.Episodes;

    public override void Train(Episode episode, Recorder recorder)
    {
        _rewardSoFar = 0;
        using (Run.Progress.Part(0, PlayInUpdates, PlayInUpdates + _settings.Published.UpdatesPerEpisode))
        {
            Evaluate(episode, recorder);
        }

        var (random, rows) = (Run.Random("replay", episode), _settings.Published.BatchAfter(episode.Index));
        _paths.Follow(_replay.Of(episode), random);
        _replay.Admit(episode);
        _learner.Update(
            _replay.HasDriverSteps ? () => _replay.SampleDrivers(rows, random) : null,
            Scenario.Steps > 1 ? () => _replay.SampleOperator(rows, random) : null,
            _settings.LearningRateAfter(episode.Index), Run.Cancellation);
        if ((episode.Index + 1) % _settings.Published.TargetEvery == 0)
        {
            _learner.CopyToTargets();
        }
    }

    public override void PersistPolicy(Checkpoint checkpoint) => _learner.PersistPolicy(checkpoint, "published");

    public override void PersistTraining(Checkpoint checkpoint)
    {
        _learner.PersistTraining(checkpoint, "published");
        _replay.Persist(checkpoint, "published/replay");
    }

    protected override void Steer(Episode episode, RandomSource random, FleetBooks books)
    {
        var experience = episode.IsTraining ? _replay.Of(episode) : _evaluation;
        experience.Note(State);

        // After the last matching a move could only cost.
        if (State.Step < Scenario.Steps - 1)
        {
            SteerDrivers(isEvaluation: !episode.IsTraining, random);
            SteerOperator(experience, random);
        }

        if (episode.IsTraining)
        {
            (experience.Rewards[State.Step], _rewardSoFar) = ((float)((books.OperatorReward - _rewardSoFar) / City.Cells), books.OperatorReward);
            _paths.Note(State);
        }
    }

    protected override void Release() => _learner.Dispose();

    private void SteerDrivers(bool isEvaluation, RandomSource random)
    {
        var chances = _learner.DriverChances(_replay.Observations(State.Step));
        for (var row = 0; row < City.Cells * Scenario.DriverTypes; row++)
        {
            var (cell, type) = Math.DivRem(row, Scenario.DriverTypes);
            MoveDrivers(cell, type, chances.AsSpan(row * HexCity.Moves, HexCity.Moves), isEvaluation, random);
        }
    }

    private void SteerOperator(Experience experience, RandomSource random)
    {
        var (moves, levels) = _learner.OperatorChances(_replay.States(experience, State.Step));
        for (var cell = 0; cell < City.Cells; cell++)
        {
            var shares = moves.AsSpan(cell * HexCity.Moves, HexCity.Moves);
            var split = State.RelocationsOf(cell, State.Autonomous);
            var idle = State.IdleOf(cell, State.Autonomous);
            Moves.Split(idle, shares, random, split);
            experience.Moves[State.Step, cell] = (byte)(idle == 0 ? SoftPolicy.Sample(shares, random) : MoveOf(random.Next(idle), split));
            if (levels is not null)
            {
                experience.Levels[State.Step, cell] = (byte)SoftPolicy.Sample(levels.AsSpan(cell * OperatorSide.Levels, OperatorSide.Levels), random);
                var coefficient = (OperatorSide.LevelStep * (1 + experience.Levels[State.Step, cell])) + (_settings.CommissionNoise * random.Normal());
                State.Coefficient[cell] = (float)Math.Clamp(coefficient, 0, OperatorSide.LevelStep * OperatorSide.Levels);
            }
        }
    }

    /// <summary>The move of one of a split's vehicles, which stands for the cell's action.</summary>
    private static int MoveOf(int vehicle, ReadOnlySpan<int> split)
    {
        var move = 0;
        while ((vehicle -= split[move]) >= 0)
        {
            move++;
        }

        return move;
    }
}
