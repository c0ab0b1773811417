using System.Diagnostics;
using System.Text;
using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Lab.Cities;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Roads;
using RidePricing.Markets;

namespace RidePricing.App.Tests.Lab.Cities;

public sealed class CityServiceTests : IAsyncLifetime
{
    private const int Trips = 300;

    private static readonly (string, string) TripFile = ("march.csv", SyntheticTrips.Csv(Trips));

    private readonly TempFolder _folder = new();
    private ToyLab _lab = null!;

    private CityService Cities => _lab.Get<CityService>();

    private string[] Summaries => Directory.GetFiles(_folder.PathOf("cities"));

    public async ValueTask InitializeAsync() => _lab = await ToyLab.StartAsync(_folder.Path, MarketCatalog.BuiltIn);

    public async ValueTask DisposeAsync()
    {
        await _lab.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_drop_is_fitted_with_nobody_looking_outlives_a_restart_and_goes_with_its_roads_and_its_trips()
    {
        // The roads are known by their content here.
        var id = await DropAsync(("map", SyntheticRoads.Osm(6)), TripFile);
        await UntilAsync(() => File.Exists(Path.Combine(_folder.PathOf("cities"), $"{id}.today")));
        var before = Cities.Find(id)!;
        Assert.Equal(("march", "map"), (before.Name, before.Inputs!.Trips!.Roads!.Name));

        await RestartAsync();
        var after = Cities.Find(id)!;
        Assert.Null(after.Fit);
        Assert.Equal(before.Today!.Metrics, after.Today!.Metrics);
        Assert.Equal(before.Survey!.Score, after.Survey!.Score);
        var day = Assert.Single(after.Survey.Days);
        Assert.Equal(before.Survey.Days[0].Cells, day.Cells);
        Assert.Equal(after.Survey.Trips, day.Pickups.Sum() * 1.5 * Math.Sqrt(3) * day.EdgeKm * day.EdgeKm, 0.01);
        Assert.Contains(day.StreetSpeedsKmh, kmh => kmh > 0);

        _lab.Get<DataSetService>().Attach(id, null);
        Assert.Null(Cities.Find(id)!.Survey);
        Assert.Equal(0, (await LearnedAsync(id)).Survey!.StreetNodes);

        _lab.Get<DataSetService>().Delete(id);
        Assert.Null(Cities.Find(id));
        Assert.Empty(Summaries);
    }

    [Fact]
    public async Task An_assumption_is_checked_kept_and_asked_with_and_the_page_agrees_with_the_study()
    {
        var id = await DropAsync(TripFile);
        var usual = await LearnedAsync(id);
        Assert.Throws<InputException>(() => Cities.Assume(id, "drivers.utilisation", new ScalarNode("2")));
        Assert.Throws<InputException>(() => Cities.Assume(id, "fleet", new ScalarNode("2")));
        Cities.Assume(id, "riders.elasticity", new ScalarNode("-0.550"));
        Assert.Empty(Cities.InputsOf(id)!.Edits.Entries);

        Cities.Assume(id, "drivers.utilisation", new ScalarNode("0.275"));
        await RestartAsync();
        Assert.NotNull(Cities.Find(id)!.Survey);
        var halved = (await LearnedAsync(id)).Today!;
        Assert.InRange(halved.Metrics["drivers"] / usual.Today!.Metrics["drivers"], 1.7, 2.3);

        var asked = Cities.Ask(id, StudyLibrary.Find(TodaySummary.StudyId)!);
        var done = await _lab.WaitAsync(asked);
        Assert.Equal(halved.Metrics, _lab.Get<RidePricing.Lab.ResultsCache>().OutcomeOf(done.Experiment, done.Runs[0].Run).Result!.Trials[0].Metrics);
        Assert.Equal([asked], Cities.ExperimentsOn(id).Select(experiment => experiment.Id));
        Assert.Empty(Cities.ExperimentsOn(CityInputs.TownId));

        Cities.Assume(id, CityAssumption.WindowPath, SettingsWriter.Write(new TimeWindow { From = new(14, 0), To = new(18, 0) }));
        await UntilAsync(() => Cities.Find(id)!.Fit?.Error is not null);
        Assert.Contains("too few trips", Cities.Find(id)!.Fit!.Error);
        Cities.ResetAssumptions(id);
        Assert.Equal(usual.Today.Metrics, (await LearnedAsync(id)).Today!.Metrics);
    }

    [Fact]
    public async Task Roads_that_lie_elsewhere_leave_a_city_without_them_and_trips_that_fail_take_their_roads_along()
    {
        var id = await DropAsync(TripFile, ("far.osm", SyntheticRoads.Osm(4, north: 5)));
        var city = await LearnedAsync(id);
        Assert.NotNull(city.RoadsFault);
        Assert.Null(city.Inputs!.Trips!.Roads);

        var failed = await DropAsync(("march.csv", ""), ("far.osm", SyntheticRoads.Osm(4)));
        await UntilAsync(() => !_lab.Get<CityIntake>().AwaitsRoads(failed));
        Assert.Equal(("march (2)", DataSetState.Failed), (Cities.Find(failed)!.Name, Cities.Find(failed)!.Set!.State));
        Assert.Equal(["far"], _lab.Get<RoadService>().List().Select(roads => roads.Name));

        await File.WriteAllTextAsync(Summaries.First(path => path.EndsWith(".survey", StringComparison.Ordinal)), "damaged");
        await RestartAsync();
        Assert.Equal(city.Survey!.Score, (await LearnedAsync(id)).Survey!.Score);
    }

    private static async Task UntilAsync(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(20))
        {
            Assert.True(clock.Elapsed < ProductProcess.Patience, "Gave up waiting");
        }
    }

    private async Task<CityStatus> LearnedAsync(string id)
    {
        await UntilAsync(() => Cities.Find(id) is { Survey: not null, Today: not null });
        return Cities.Find(id)!;
    }

    private async Task RestartAsync()
    {
        await _lab.DisposeAsync();
        await InitializeAsync();
    }

    private async Task<string> DropAsync(params (string Name, string Text)[] files)
    {
        using var upload = _lab.Get<ImportService>().BeginUpload();
        foreach (var (name, text) in files)
        {
            using var content = new MemoryStream(Encoding.UTF8.GetBytes(text));
            await upload.AddAsync(name, content, CancellationToken.None);
        }

        return _lab.Get<CityIntake>().Submit(upload).Id;
    }
}
