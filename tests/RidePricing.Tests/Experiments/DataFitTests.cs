using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Markets;
using RidePricing.Markets.Surge;

namespace RidePricing.Tests.Experiments;

public class DataFitTests
{
    private const string Surge = "market: surge\npolicies: [myopic]\nfitToData: true\n";

    /// <summary>600 trips an hour from 12:00 to 21:00.</summary>
    private static readonly TripSet Trips = Quick.TwoClusters(5400);

    [Fact]
    public void Defaults_follow_the_data_and_what_the_file_gives_stays()
    {
        var open = Scenarios(Surge).Single();
        Assert.Equal(("12:00 to 16:00", 2400, 77, true), (open.Window.ToString(), open.Requests, open.Vehicles, open.ScaleToFares));

        var given = Scenarios(Surge + "scenario: { window: { to: '14:00' }, vehicles: 1000, prices: { max: 9 } }").Single();
        Assert.Equal(("13:00 to 14:00", 600, 1000, false), (given.Window.ToString(), given.Requests, given.Vehicles, given.ScaleToFares));
        Assert.Equal(154, Scenarios(Surge + "scenario: { requests: 4800 }").Single().Vehicles, tolerance: 1.0);
        Assert.Equal(31_283, Scenarios(Surge.Replace("true", "false")).Single().Requests);
    }

    [Fact]
    public void Requests_follow_a_swept_window_but_the_fleet_does_not_follow_varied_requests()
    {
        var windows = Scenarios(Surge + "sweep: { scenario.window: [{ from: '12:00', to: '13:00' }, { from: '12:00', to: '14:00' }] }");
        Assert.Equal([(600, 77), (1200, 77)], windows.Select(scenario => (scenario.Requests, scenario.Vehicles)));
        foreach (var section in new[] { "sweep", "stress" })
        {
            var varied = Scenarios(Surge + section + ": { scenario.requests: [1000, 9000] }");
            Assert.Equal([(1000, 77), (9000, 77)], varied.Select(scenario => (scenario.Requests, scenario.Vehicles)));
        }
    }

    [Fact]
    public void A_stored_fit_unfolds_the_file_to_the_same_runs_without_the_trips()
    {
        const string File = Surge + "sweep: { scenario.window.to: ['15:00', '16:00'] }\nstress: { scenario.speedKmh: [10, 20] }\n"
            + "sensitivity: [{ setting: vehicles, low: 77, high: 90 }]";
        static IEnumerable<string> Specs(Experiment experiment) => experiment.Runs.Select(run => experiment.SpecOf(run, null).ToJson());
        var fitted = Quick.Read(File, Trips);
        var stored = ExperimentReader.Read(File, null, MarketCatalog.BuiltIn, DataFit.FromJson(fitted.Fit!.ToJson()));

        Assert.Contains("\"requests\":1200", Specs(fitted).First());
        Assert.Equal(Specs(fitted), Specs(stored));
        Assert.Equal(fitted.Cells[1].Trials[1].Fitted.Select(step => step.Text), stored.Cells[1].Trials[1].Fitted.Select(step => step.Text));
    }

    [Theory]
    [InlineData("{")]
    [InlineData("""{ "version": 2, "groups": [] }""")]
    [InlineData("""{ "version": 1, "groups": [null] }""")]
    [InlineData("""{ "version": 1, "groups": [{ "scenarios": [null], "steps": [] }] }""")]
    public void A_damaged_or_newer_fit_is_refused(string json) => Assert.Throws<InputException>(() => DataFit.FromJson(json));

    [Fact]
    public void A_fit_past_a_limit_is_refused_as_the_fits_doing() =>
        Assert.Matches("scenario.vehicles is .*fitToData has set", Quick.Refusal(Surge + "scenario: { requests: 1900000, regions: [20, 20] }", Trips));

    [Fact]
    public void Every_ready_study_fits_a_data_set_and_keeps_its_own_proportions()
    {
        Experiment On(Study study) => Quick.Read(YamlText.Write(OnTrips.Study(study.Experiment, "town")), Trips);
        Assert.All(StudyLibrary.All.Where(study => study.Market.Fitting is not null), study => Assert.NotNull(On(study).Fit));

        var scenario = (SurgeScenario)On(StudyLibrary.Find("surge/quick-start")!).Cells[0].Scenario;
        Assert.Equal((600, 31_283, true), (scenario.Vehicles, scenario.Requests, scenario.ScaleToFares));
    }

    [Fact]
    public void The_busiest_window_is_that_of_a_search_and_may_pass_midnight()
    {
        var random = new RandomSource(1, "profiles");
        for (var draw = 0; draw < 30; draw++)
        {
            var (perMinute, first, spread) = (new int[DayProfile.Minutes], random.Next(DayProfile.Minutes), 1 + random.Next(600));
            Enumerable.Range(0, 40).ToList().ForEach(_ => perMinute[(first + random.Next(spread)) % DayProfile.Minutes]++);
            int Within(TimeWindow window) => perMinute.Where((_, minute) => window.Contains(60 * minute)).Sum();
            var starts = Enumerable.Range(0, 96).Select(quarter => TimeOnly.MinValue.AddMinutes(15 * quarter));
            var (profile, most) = (new DayProfile(perMinute), starts.Max(start => Within(new() { From = start, To = start.AddHours(4) })));

            Assert.Equal(most, Within(profile.Busiest(240)));
            Assert.InRange(profile.Busiest(240).LengthSeconds / 60, 15, Math.Min(240, spread + 30));
            Assert.Equal(40, Within(profile.Span() with { To = profile.Span().To.AddMinutes(1) }));
            Assert.InRange(profile.Span().To - profile.Span().From, TimeSpan.Zero, TimeSpan.FromMinutes(spread));
        }
    }

    private static List<SurgeScenario> Scenarios(string yaml) =>
        [.. Quick.Read(yaml, Trips).Cells.SelectMany(cell => cell.Trials).Select(trial => (SurgeScenario)trial.Scenario)];
}
