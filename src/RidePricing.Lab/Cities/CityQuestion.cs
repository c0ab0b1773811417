using RidePricing.Core.Contracts;
using RidePricing.Experiments;
using RidePricing.Markets;
using RidePricing.Markets.City;
using RidePricing.Markets.City.Books;

namespace RidePricing.Lab.Cities;

/// <summary>A ready study of the market <c>city</c>, as a question to put to any city.</summary>
internal sealed record CityQuestion(Study Study)
{
    /// <summary>A study's own time is for two cores, and for the generated town with its rides in the window.</summary>
    private const int TimedCores = 2, TownRides = 3260;

    /// <summary>About how many rounds drivers take to settle.</summary>
    private const int UsualRounds = 8;

    public static Market Market { get; } = MarketCatalog.BuiltIn.Find(CityMarket.Definition.Name)!;

    /// <summary>The quick start first, and last those that ask about the model and the learner.</summary>
    public static IReadOnlyList<CityQuestion> All { get; } =
    [
        .. StudyLibrary.All.Where(study => study.Market.Name == Market.Name)
            .OrderBy(study => study.Experiment.Header.Answer is null).Select(study => new CityQuestion(study)),
    ];

    public string Title => Study.Experiment.Name;

    public string Text => Study.Experiment.Header.Question ?? Title;

    /// <summary>The search for a shared vehicle grows faster than the rides, so in a larger city its time is only a lower bound.</summary>
    public bool MayTakeLonger(TodaySummary today) => RidesOf(today) > 2 * TownRides && Study.Experiment.Cells.Any(cell => cell.Scenario is CityScenario { Seats: > 1 });

    /// <summary>A rough time: the town's, scaled by the rides that a run plays and by the runs that can go at once.</summary>
    public TimeSpan? TimeOn(TodaySummary today, int slots)
    {
        var experiment = Study.Experiment;
        double Played(double rides) => rides * ((UsualRounds * Today.EpisodesPerRound(rides)) + experiment.Header.EvaluationEpisodes);
        return RidesOf(today) > 0 && experiment.Header.Minutes is { } minutes
            ? TimeSpan.FromMinutes(minutes * Played(RidesOf(today)) / Played(TownRides) * TimedCores / Math.Clamp(slots, 1, experiment.Runs.Count))
            : null;
    }

    private static double RidesOf(TodaySummary today) => today.Metrics.GetValueOrDefault(CityMetrics.Served.Name);
}
