using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Lab.FollowUps;
using RidePricing.Lab.Store;
using RidePricing.Lab.TryOuts;
using RidePricing.Markets;

namespace RidePricing.App.Tests.Lab;

public sealed class LimitTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private double _bytes = 1;

    /// <summary>Markets whose runs take what the test says, as if the operator had lowered the limit since a launch.</summary>
    private MarketCatalog Markets => new([.. MarketCatalog.BuiltIn.Markets.Select(market => market with { Cost = (_, _, _, _) => new() { Bytes = _bytes, TrainingSeconds = 7 } })]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Every_way_of_launching_stores_its_estimate_and_keeps_to_the_limit()
    {
        const string Study = "{ market: competition, seeds: 1, evaluationEpisodes: 1, policies: [{ algorithm: q-learning, episodes: 2 }] }";
        await using var lab = await ToyLab.StartAsync(_folder.Path, Markets);
        var id = lab.Experiments.Submit(Study);
        lab.Get<SeedService>().Add(id, 1);
        await lab.WaitAsync(id);

        _bytes = 1e15;
        Action[] launches =
        [
            () => lab.Experiments.Submit(Study),
            () => lab.Get<SeedService>().Add(id, 1),
            () => lab.Get<SensitivityService>().Add(id, YamlText.ParseValue("[{ setting: cost, low: 0.4, high: 0.6 }]")),
            () => lab.Get<EvaluationService>().Evaluate(id, MapNode.Empty),
            () => lab.Get<TryOutService>().SurveyAsync(YamlText.Parse(Study), TestContext.Current.CancellationToken).GetAwaiter().GetResult(),
        ];
        Assert.All(launches, launch => Assert.Contains("--run-memory", Assert.Throws<InputException>(launch).Message));
        var runs = lab.Get<LabStore>().Read(database => database.Runs().FindAll().ToList());
        Assert.Equal(2, runs.Count);
        Assert.All(runs, run => Assert.InRange(run.EstimatedSeconds!.Value, 7, 10));
    }
}
