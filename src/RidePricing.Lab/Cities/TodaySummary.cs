using RidePricing.Cities;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Markets;
using RidePricing.Markets.City;

namespace RidePricing.Lab.Cities;

/// <summary>Today's market under a city's assumptions. It is stored: a change needs a new <see cref="SummaryFiles"/> version.</summary>
/// <param name="Window">The hours that were played.</param>
/// <param name="Metrics">The market's, on held-out trips.</param>
/// <param name="Warnings">Those that every result on this city will carry.</param>
internal sealed record TodaySummary(string Window, IReadOnlyDictionary<string, double> Metrics, IReadOnlyList<RunWarning> Warnings)
{
    /// <summary>How many times <see cref="Of"/> reports its progress once the travel times are fitted, at most.</summary>
    public const int Steps = Calibration.Rounds + 1;

    public const string StudyId = "city/today";

    /// <summary>The first run of the study that asks about today, so that the page and that study agree.</summary>
    /// <exception cref="Core.InputException">The trips cannot serve the edited scenario.</exception>
    public static TodaySummary Of(CityInputs city, TripSet? trips, IProgress<string> progress, CancellationToken cancellation)
    {
        var experiment = ExperimentReader.Read(city.FileOf(StudyLibrary.Find(StudyId)!), null, MarketCatalog.BuiltIn);
        experiment.CheckTrips(trips, null);
        var spec = experiment.SpecOf(experiment.Runs[0], trips?.Hash, trips?.Roads?.Hash);

        // The run would calibrate as well, but without saying how far it is.
        var today = Today.Of(trips ?? GeneratedTown.Trips, (CityScenario)spec.Scenario, progress, cancellation);
        progress.Report("Playing today's market on the held-out trips");
        var trial = new RunExecution(spec, trips, "cpu").Run(cancellation).Trials[0];
        return new(today.City.Clock.Window.ToString(), trial.Metrics, trial.Warnings);
    }
}
