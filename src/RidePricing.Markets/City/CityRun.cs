using RidePricing.Cities;
using RidePricing.Core.Contracts;
using RidePricing.Markets.City.Books;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Supply;

namespace RidePricing.Markets.City;

/// <summary>One scenario with one seed: its episodes, and its drivers as they settle.</summary>
internal sealed class CityRun
{
    public const int MostRounds = 30;
    public const double AtRest = 0.005;

    private readonly CityScenario _scenario;
    private readonly RunContext _run;
    private readonly int _firstDay;

    /// <summary>The hourly pay in today's market, in the episodes on which drivers settle.</summary>
    private readonly Lazy<double> _todaysPay;

    public CityRun(CityScenario scenario, RunContext run)
    {
        (_scenario, _run, _firstDay) = (scenario, run, run.Random("days").Next(1 << 20));
        Today = Today.Of(run.Trips ?? GeneratedTown.Trips, scenario, run.Cancellation);
        Drivers = new(scenario, Today.Outlook);
        _todaysPay = new(() => PayIn(PlayRound(scenario.AsToday(), new(scenario.AsToday(), Today.Outlook))));
    }

    public Today Today { get; }

    public Drivers Drivers { get; }

    /// <summary>A replay is one episode that holds every day.</summary>
    public bool IsReplay => _scenario.Demand == DemandSource.Replay;

    /// <summary>
    /// Lets drivers respond until fleet and pay are at rest. Every round has the same riders, and so has the pay that it is held against,
    /// so that only the scenario and the policy move the fleet.
    /// </summary>
    /// <returns>False when they still moved in the last round.</returns>
    public bool Settle()
    {
        var (rates, lastPay) = (new Rates(Today.City, _scenario, Today.HourlyPay), _todaysPay.Value);
        for (var round = 0; round < MostRounds; round++)
        {
            var episodes = PlayRound(_scenario, Drivers);
            var (fleetMove, pay) = (Drivers.Respond(episodes, _todaysPay.Value, rates), PayIn(episodes));
            if (fleetMove < AtRest && !(Math.Abs(pay - lastPay) >= AtRest * rates.PayPerHour))
            {
                return true;
            }

            lastPay = pay;
        }

        return false;
    }

    /// <summary>The simulators that make up an episode: one, or in a replay one for each day.</summary>
    public IEnumerable<CitySimulator> Open(Episode episode) => IsReplay && !episode.IsTraining
        ? Today.City.Evaluation.Select((day, index) => new CitySimulator(Today, _scenario, Drivers, day, DiceOf(episode).For(index)))
        : [new CitySimulator(Today, _scenario, Drivers, DayOf(episode), DiceOf(episode))];

    private static double PayIn(List<CityBooks> episodes) => Account.HourlyPay(episodes.SelectMany(books => books.Accounts));

    private List<CityBooks> PlayRound(CityScenario scenario, Drivers drivers) =>
    [
        .. Enumerable.Range(0, Today.EpisodesPerRound(Today.City, scenario))
            .Select(Episode.Training)
            .Select(episode => new CitySimulator(Today, scenario, drivers, DayOf(episode), DiceOf(episode)).Play(_run.Cancellation)),
    ];

    private Dice DiceOf(Episode episode) => new(_run.Random("demand", episode));

    private ObservedDay DayOf(Episode episode)
    {
        var days = episode.IsTraining ? Today.City.Training : Today.City.Evaluation;
        return days[(_firstDay + episode.Index) % days.Length];
    }
}
