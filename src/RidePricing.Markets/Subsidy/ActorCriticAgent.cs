using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Subsidy;

/// <summary>RAC and MAC (Zhu, Ke and Wang), improved: platform and drivers learn at the same time.</summary>
internal sealed class ActorCriticAgent : SubsidyAgent
{
    private readonly ActorCriticSettings _settings;
    private readonly bool _isPerDriver;
    private readonly DriverLearner _drivers;
    private readonly PlatformLearner? _platform;
    private readonly Outlook _outlook;
    private readonly Crowd _learners;
    private readonly FictitiousPlay _response;
    private readonly Day _training, _anticipated, _evaluation;

    public ActorCriticAgent(SubsidyScenario scenario, ActorCriticSettings settings, bool isPerDriver, RunContext run)
        : base(scenario, run, keepsFootsteps: true)
    {
        (_settings, _isPerDriver) = (settings, isPerDriver);
        _drivers = new(Town, settings, isPerDriver, run);
        _platform = Town.CanSubsidise ? new(Town, settings, run) : null;
        (_outlook, _response) = (new(Town), new(Town, run.Cancellation));
        _learners = Crowd ?? new(Town, settings.RepresentativesPerZone * Town.Zones, keepsFootsteps: true) { Run = run };
        (_training, _anticipated, _evaluation) = (NewDay(Episode.Training(0)), NewDay(Episode.Training(0)), NewDay(Episode.Evaluation(0)));
    }

    public override int TrainingEpisodes => _settings.Episodes;

    public override void Train(Episode episode, Recorder recorder)
    {
        for (var simulation = 0; simulation < _settings.SimulationsPerEpoch; simulation++)
        {
            using var part = Run.Progress.Part(simulation, _settings.SimulationsPerEpoch);
            var draw = Episode.Training((episode.Index * _settings.SimulationsPerEpoch) + simulation);
            Simulate(_training, draw, needsPolicy: !_isPerDriver || (_platform is not null && _settings.Foresight > 0));
            if (Crowd is null)
            {
                _learners.Follow(_training, Run.Random("representatives", draw));
            }

            _drivers.Learn(_training, _outlook, _learners, (double)episode.Index / _settings.Episodes);
            _platform?.Learn(_settings.Foresight > 0 ? Anticipate() : _training, _outlook, _settings.Foresight > 0);
            SubsidyReport.RecordTotals(_training, recorder);
        }
    }

    public override void Evaluate(Episode episode, Recorder recorder)
    {
        Simulate(_evaluation, episode, needsPolicy: true);
        Report(_evaluation, recorder);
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

    private void Simulate(Day day, Episode episode, bool needsPolicy)
    {
        var random = Run.Random("policy", episode);
        if (_isPerDriver)
        {
            _learners.Choose = (driver, period, zone) => _drivers.Choose(driver, period, zone, _outlook, random);
        }

        Play(day, episode, period =>
        {
            _outlook.Observe(day, period);
            _platform?.Decide(day, period, _outlook, episode.IsTraining ? random : null);
            if (needsPolicy)
            {
                _drivers.WritePolicy(day, period, _outlook);
            }
        });
    }

    /// <summary>
    /// The same subsidies, once drivers have responded to them. A subsidy moves drivers only by being expected, so a
    /// platform that scores it against their present behaviour sees the cost and never the gain.
    /// </summary>
    private Day Anticipate()
    {
        _training.Rates.CopyTo(_anticipated.Rates, 0);
        _training.Policy.CopyTo(_anticipated.Policy, 0);
        _response.Adapt(_anticipated, _settings.Foresight);
        return _anticipated;
    }
}
