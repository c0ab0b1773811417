using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Subsidy;

/// <summary>The epochs of Zhu, Ke and Wang's Algorithm 1 (MAC) and Algorithm 2 (RAC). The numbers in the comments are their steps.</summary>
internal sealed class PublishedActorCriticAgent : SubsidyAgent
{
    private const long MaxNumbers = 250_000_000;

    private readonly ActorCriticSettings _settings;
    private readonly bool _isPerDriver;
    private readonly Outlook _outlook;
    private readonly PublishedDrivers _drivers;
    private readonly PublishedPlatform? _platform;
    private readonly MeanFieldFlow _flow;
    private readonly Crowd _learners;
    private readonly Day _training, _evaluation, _sampled;

    public PublishedActorCriticAgent(SubsidyScenario scenario, ActorCriticSettings settings, bool isPerDriver, RunContext run)
        : base(scenario, run)
    {
        (_settings, _isPerDriver, _outlook, _flow) = (settings, isPerDriver, new(Town), new(Town));
        if (PublishedDrivers.Numbers(Town, settings, isPerDriver) is > MaxNumbers and var numbers)
        {
            throw new InputException($"The published variant's drivers {TooMany(numbers)}");
        }

        _drivers = new(Town, settings, isPerDriver, _outlook, run);
        _platform = Town.CanSubsidise ? new(Town, settings, _outlook, run) : null;
        _learners = isPerDriver ? Crowd! : new(Town, _drivers.Diary.Drivers) { Run = run };
        _learners.Diary = _drivers.Diary;
        _training = new(Town, Town.Demand(Episode.Training(0))) { Deliveries = new double[Town.Horizon] };
        (_evaluation, _sampled) = (NewDay(Episode.Evaluation(0)), NewDay(Episode.Evaluation(0)));
    }

    public override int TrainingEpisodes => _settings.Episodes;

    /// <summary>The platform's policy stays soft in evaluation, as it is behind the paper's figures.</summary>
    public override bool IsDeterministic => base.IsDeterministic && _platform is null;

    /// <summary>What keeps the paper's networks from fitting this town.</summary>
    public static IEnumerable<Problem> Check(Town town, ActorCriticSettings settings)
    {
        if (town.CanSubsidise && PublishedPlatform.ActionsOf(town) > PublishedPlatform.MaxActions)
        {
            var combinations = $"{town.Levels}^{PublishedPlatform.SwitchesOf(town).Length}";
            yield return new("variant", $"is published, whose platform has an output for each combination of its switches. This town has {combinations}, "
                + $"past the limit of {PublishedPlatform.MaxActions:N0}. Use variant: improved, or fewer zones with demand.");
        }
        else if (PublishedDrivers.Numbers(town, settings, isPerDriver: false) is > MaxNumbers and var numbers)
        {
            yield return new("variant", $"is published, whose drivers {TooMany(numbers)}");
        }
    }

    public override void Train(Episode episode, Recorder recorder)
    {
        // 3: collecting experience
        for (var simulation = 0; simulation < _settings.SimulationsPerEpoch; simulation++)
        {
            using var playing = Run.Progress.Part(simulation, 2 * _settings.SimulationsPerEpoch);
            var draw = Episode.Training((episode.Index * _settings.SimulationsPerEpoch) + simulation);
            var random = Run.Random("policy", draw);
            Simulate(_training, draw, random);
            if (!_isPerDriver)
            {
                _learners.Follow(_training, Run.Random("representatives", draw));
            }

            _platform?.Remember(_training);
            _drivers.Remember(_training, random);
            SubsidyReport.RecordTotals(_training, recorder);
        }

        // 4: learning the experiences
        var minibatches = Run.Random("minibatches", episode);
        _platform?.Learn(minibatches, Run.Cancellation);
        using var learning = Run.Progress.Part(1, 2);
        _drivers.Learn(minibatches, Run);
    }

    public override void Evaluate(Episode episode, Recorder recorder)
    {
        Simulate(_evaluation, episode, Run.Random("policy", episode));
        if (_isPerDriver || Crowd is null)
        {
            Report(_evaluation, recorder);
            return;
        }

        // RAC's policies answer to the approximated mean field, whatever whole drivers then do.
        _evaluation.Policy.CopyTo(_sampled.Policy, 0);
        _evaluation.Rates.CopyTo(_sampled.Rates, 0);
        Play(_sampled, episode);
        Report(_sampled, recorder);
    }

    public override void PersistPolicy(Checkpoint checkpoint)
    {
        _drivers.PersistPolicy(checkpoint);
        _platform?.PersistPolicy(checkpoint);
    }

    public override void PersistTraining(Checkpoint checkpoint)
    {
        _drivers.PersistTraining(checkpoint);
        _platform?.PersistTraining(checkpoint);
    }

    protected override void Release()
    {
        _drivers.Dispose();
        _platform?.Dispose();
    }

    private static string TooMany(long numbers) =>
        $"would keep {numbers:N0} numbers here, past the limit of {MaxNumbers:N0}. Lower published.memoryEpochs, simulationsPerEpoch or scenario.drivers.";

    /// <summary>3.1 to 3.5. MAC sums the mean field up from its drivers; RAC works it out from the soft policy (equation 14).</summary>
    private void Simulate(Day day, Episode episode, RandomSource random)
    {
        void Decide(int period)
        {
            Run.Cancellation.ThrowIfCancellationRequested();
            _outlook.Observe(day, period);
            _platform?.Decide(day, period, random);
            if (!_isPerDriver || !episode.IsTraining)
            {
                _drivers.WritePolicy(day, period);
            }
        }

        if (_isPerDriver)
        {
            _learners.Choose = (driver, period, zone) => _drivers.Choose(driver, period, zone, random);
            Play(day, episode, Decide);
        }
        else
        {
            Run.Cancellation.ThrowIfCancellationRequested();
            _flow.Play(day, Decide);
        }
    }
}
