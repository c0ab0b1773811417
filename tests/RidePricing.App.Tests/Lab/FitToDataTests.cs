using System.Text;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.FollowUps;
using RidePricing.Markets;

namespace RidePricing.App.Tests.Lab;

public sealed class FitToDataTests : IDisposable
{
    private const string File = "market: surge\ntrips: town\nfitToData: true\npolicies: [{ algorithm: myopic, episodes: 1 }]\nseeds: 1\nevaluationEpisodes: 1\n";
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Whatever_builds_on_a_fitted_experiment_keeps_its_values()
    {
        await using var lab = await ToyLab.StartAsync(_folder.PathOf("first"), MarketCatalog.BuiltIn);
        await UploadAsync(lab, "town", 200);
        await UploadAsync(lab, "larger", 400);
        var id = lab.Experiments.Submit(File);
        await lab.WaitAsync(id);
        async Task<(string?, string?)> SizeAsync(string changes)
        {
            var status = await lab.WaitAsync(lab.Get<EvaluationService>().Evaluate(id, YamlText.Parse(changes))!);
            var cell = lab.Experiments.Results(status).Sources[0];
            return (cell.Text("scenario.requests"), cell.Text("scenario.vehicles"));
        }

        // 200 trips in a quarter of an hour are 800 an hour, against the default 7,821 for 1,000 vehicles.
        Assert.Equal(("300", "102"), await SizeAsync("scenario: { requests: 300 }"));
        Assert.Equal(("400", "205"), await SizeAsync("trips: larger"));

        lab.Get<SensitivityService>().Add(id, YamlText.ParseValue("[{ setting: speedKmh, low: 10, high: 40 }]"));
        lab.Get<SeedService>().Add(id, 1);
        var done = await lab.WaitAsync(id);
        Assert.Equal(6, done.Runs.Count);
        Assert.All(done.Runs, run => Assert.Contains("\"vehicles\":102,\"requests\":200", run.Run.Spec));

        await using var elsewhere = await ToyLab.StartAsync(_folder.PathOf("second"), MarketCatalog.BuiltIn);
        using var bundle = new MemoryStream();
        BundleFormat.Write(lab.Get<BundleService>().Export(id)!, bundle);
        bundle.Position = 0;
        var imported = elsewhere.Experiments.Results(await elsewhere.Get<BundleService>().ImportAsync(bundle))!;
        Assert.Equal(ResultsDocument.Of(lab.Experiments.Results(done)).Basis, ResultsDocument.Of(imported).Basis);
        Assert.Contains(imported.Basis, item => item.Text.StartsWith("vehicles is set to 102.", StringComparison.Ordinal));
        Assert.Equal("102", CellMerger.Merge(imported.Sources).Sources[0].Text("scenario.vehicles"));
    }

    private static async Task UploadAsync(ToyLab lab, string name, int trips)
    {
        using var upload = lab.Get<ImportService>().BeginUpload();
        await upload.AddAsync("trips.csv", new MemoryStream(Encoding.UTF8.GetBytes(SyntheticTrips.Csv(trips))), default);
        var id = lab.Get<ImportService>().Submit(name, upload).Id;
        Assert.True(SpinWait.SpinUntil(() => !lab.Get<DataSetService>().Find(id)!.IsActive, ProductProcess.Patience));
    }
}
