using RidePricing.Cities;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Markets.City.Books;
using RidePricing.Markets.City.Control;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Supply;
using RidePricing.Markets.Controllers;

namespace RidePricing.Markets.City;

/// <summary>One scenario with one seed: its episodes, its rivals, and its drivers as they settle.</summary>
internal sealed class CityArena : Arena
{
    private const int MostRounds = 30;
    private const double LeftAfterRound = 0.85;
    private const double AtRest = 0.005;

    private readonly CityScenario _scenario;
    private readonly RunContext _run;
    private readonly Controller? _rivals;
    private readonly int _firstDay;
    private readonly (ObservedDay Observed, HeldOutDay Name)[] _heldOut;

    /// <summary>The hourly pay in today's market, in the episodes on which drivers settle.</summary>
    private readonly Lazy<double> _todaysPay;

    private Drivers _drivers;
    private bool _isSettled;

    public CityArena(CityScenario scenario, RunContext run, RivalPolicy? rivals = null)
    {
        (_scenario, _run, _firstDay) = (scenario, run, run.Random("days").Next(1 << 20));
        Today = Today.Of(run.Trips ?? GeneratedTown.Trips, scenario, run.Stage, run.Cancellation);
        _heldOut = HeldOutDays.Of(Today.City, run.Trips ?? GeneratedTown.Trips);
        run.Stage?.Report("");
        (_drivers, Ranges) = (new(scenario, Today.Outlook), CityControl.RangesIn(scenario));
        _todaysPay = new(() => PayIn(PlayRound(scenario.AsToday(), new(scenario.AsToday(), Today.Outlook), [])));
        var (zones, rivalUnits) = (Today.City.Zones.Count, rivals is null ? 0 : (scenario.Platforms.Count - 1) * Today.City.Zones.Count);
        Units = (scenario.Platforms.Count * zones) - rivalUnits;
        if (rivalUnits > 0)
        {
            _rivals = ((ControllerAlgorithm)rivals!.Algorithm).CreateController(rivals.Settings, new(CityControl.Problem, rivalUnits, Ranges, run, "rivals"));
        }
    }

    public Today Today { get; }

    public override int Units { get; }

    public override bool PlaysCompetitors => Units > Today.City.Zones.Count;

    public override IReadOnlyList<ControlRange> Ranges { get; }

    public override int TrainingEpisodes => _rivals?.TrainingEpisodes ?? 0;

    /// <summary>A replay is one episode that holds every day.</summary>
    public override bool IsDeterministic => _scenario.Demand == DemandSource.Replay;

    public override int EvaluationDays => IsDeterministic ? 1 : _heldOut.Length;

    public override void Play(Episode episode, Controller controller, Recorder recorder)
    {
        _rivals?.IsLearning = controller.IsLearning;
        if (!episode.IsTraining && EvaluationDays > 1)
        {
            recorder.BeginDay(_heldOut[episode.Index % _heldOut.Length].Name);
        }

        foreach (var simulator in Open(episode, With(controller)))
        {
            simulator.Books.Rides = recorder.Rides is null ? null : [];
            CityMetrics.Report(Play(simulator, episode, With(controller)), Today, recorder);
            recorder.Rides?.AddRange(simulator.Books.RideRows());
        }

        if (!episode.IsTraining)
        {
            CityWarnings.Raise(Today, _scenario, recorder);
            recorder.Basis ??= recorder.WantsSeries ? CityBasis.Of(Today, _scenario, _run.Trips) : null;
            if (!_isSettled)
            {
                recorder.Warn("unsettled", $"After {MostRounds} rounds, fleet or pay still moved by over {AtRest:0.0 %} a round. "
                    + "The drivers were scored as they then stood.");
            }
        }
    }

    /// <summary>Every round has the same riders, and so has the pay that it is held against, so that only scenario and policy move the fleet.</summary>
    public override void Settle(Controller controller, bool fromScratch)
    {
        (_drivers, _isSettled) = (fromScratch ? new(_scenario, Today.Outlook) : _drivers, false);
        _rivals?.IsLearning = false;
        var rates = new Rates(Today.City, _scenario, Today.HourlyPay);
        for (var round = 0; round < MostRounds && !_isSettled; round++)
        {
            // Nobody knows how many rounds it takes, so each has a share of what is left.
            using var part = _run.Progress.Part(1 - Math.Pow(LeftAfterRound, round), 1 - Math.Pow(LeftAfterRound, round + 1), 1);
            var episodes = PlayRound(_scenario, _drivers, With(controller));
            _isSettled = _drivers.Respond(episodes, _todaysPay.Value, rates) < AtRest;
        }
    }

    /// <summary>The simulators that make up an episode: one, or in a replay one for each day.</summary>
    public IEnumerable<CitySimulator> Open(Episode episode, params Controller[] controllers) => IsDeterministic && !episode.IsTraining
        ? Today.City.Evaluation.Select((day, index) => new CitySimulator(Today, _scenario, _drivers, day, DiceOf(episode).For(index), controllers))
        : [new CitySimulator(Today, _scenario, _drivers, DayOf(episode), DiceOf(episode), controllers)];

    public override void PersistPolicy(Checkpoint checkpoint) => _rivals?.PersistPolicy(checkpoint);

    public override void PersistTraining(Checkpoint checkpoint)
    {
        _drivers.Persist(checkpoint);
        _rivals?.PersistTraining(checkpoint);
    }

    protected override void Release() => _rivals?.Dispose();

    private static double PayIn(List<CityBooks> episodes) => Account.HourlyPay(episodes.SelectMany(books => books.Accounts));

    private Controller[] With(Controller controller) => _rivals is null ? [controller] : [controller, _rivals];

    private CityBooks Play(CitySimulator simulator, Episode episode, Controller[] controllers)
    {
        Array.ForEach(controllers, controller => controller.Begin(episode));
        simulator.Progress = _run.Progress;
        var books = simulator.Play(_run.Cancellation);
        Array.ForEach(controllers, controller => controller.End());
        return books;
    }

    private List<CityBooks> PlayRound(CityScenario scenario, Drivers drivers, Controller[] controllers) =>
    [
        .. Enumerable.Range(0, Today.EpisodesPerRound(Today.City, scenario))
            .Select(Episode.Training)
            .Select(episode => Play(new(Today, scenario, drivers, DayOf(episode), DiceOf(episode), controllers), episode, controllers)),
    ];

    private Dice DiceOf(Episode episode) => new(_run.Random("demand", episode));

    private ObservedDay DayOf(Episode episode) => episode.IsTraining
        ? Today.City.Training[(_firstDay + episode.Index) % Today.City.Training.Length]
        : _heldOut[episode.Index % _heldOut.Length].Observed;
}
