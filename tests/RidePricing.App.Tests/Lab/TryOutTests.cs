using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Files;
using RidePricing.Lab;
using RidePricing.Lab.Store;
using RidePricing.Lab.TryOuts;
using RidePricing.Markets;

namespace RidePricing.App.Tests.Lab;

public sealed class TryOutTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Markets => [.. MarketCatalog.BuiltIn.Markets.Select(market => market.Name)];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Markets))]
    public async Task The_first_example_of_every_market_plays_beside_its_baseline(string market)
    {
        var problem = MarketCatalog.BuiltIn.Find(market)!.Control!;
        var tried = await TryAsync($"market: {market}", problem.Examples[0].Policy);

        Assert.Contains(tried.Rows, row => double.IsFinite(row.Policy) && double.IsFinite(row.Baseline));
        Assert.True(tried.Values > 0);
        Assert.Contains(tried.Survey.Signals, spread => spread.Low < spread.High);
    }

    [Fact]
    public async Task The_middle_of_a_range_gives_the_baselines_numbers_in_the_first_training_episode()
    {
        const string Stage = "market: surge\nscenario: { vehicles: 100, requests: 3000 }";
        var tried = await TryAsync(Stage, "{ algorithm: formula, rules: { price: k }, parameters: { k: { min: 4, max: 7 } } }");

        var cell = ExperimentReader.Read(Stage + "\npolicies: [{ algorithm: fixed, price: 5.5 }]", null, MarketCatalog.BuiltIn).Cells[0];
        double ProfitIn(Episode episode)
        {
            using var agent = cell.Algorithm.Create(cell.Scenario, cell.Settings, new(1));
            var recorder = new Recorder();
            agent.Evaluate(episode, recorder);
            return recorder.Metrics()["profit"];
        }

        var profit = tried.Rows.Single(row => row.Metric.Name == "profit");
        Assert.Equal([ProfitIn(Episode.Training(0)), ProfitIn(Episode.Training(0))], [profit.Policy, profit.Baseline]);
        Assert.NotEqual(ProfitIn(Episode.Evaluation(0)), profit.Policy);
    }

    [Fact]
    public async Task Clipped_and_invalid_values_are_counted()
    {
        var tried = await TryAsync("market: surge\nscenario: { vehicles: 100, requests: 3000 }", "{ algorithm: formula, rules: { price: 'if(row == 1, 1 / 0, 100)' } }");

        // 240 steps of 4 × 4 regions.
        Assert.Equal((3840, 960, 2880), (tried.Values, tried.NotFinite, tried.Clipped));
    }

    [Fact]
    public async Task A_large_scenario_is_refused()
    {
        var refusal = await Assert.ThrowsAsync<InputException>(() => TryAsync("market: surge\nscenario: { requests: 2000000 }", "formula"));
        Assert.Contains("scenario.requests comes to 2,000,000", refusal.Message);
    }

    [Fact]
    public async Task A_caller_who_may_not_write_is_refused()
    {
        using var store = new LabStore(new(_folder.Path));
        var service = new TryOutService(MarketCatalog.BuiltIn, null!, store, null!, null!, null!, new(store, new("") { HasAccounts = true }));
        var document = YamlText.Parse("market: surge");

        await Assert.ThrowsAsync<AccessDeniedException>(() => service.TryAsync(document, TryOutFile.Policy("formula"), Token));
        await Assert.ThrowsAsync<AccessDeniedException>(() => service.SurveyAsync(document, Token));
    }

    [Fact]
    public async Task Work_past_its_time_is_cancelled_and_keeps_its_place_until_it_stops()
    {
        var gate = new TryOutGate(places: 1, TimeSpan.FromMilliseconds(100), long.MaxValue);
        var (cancelled, mayStop) = (new TaskCompletionSource(), new TaskCompletionSource());
        var slow = gate.RunAsync(stop => stop.Register(cancelled.SetResult) != default & mayStop.Task.Wait(ProductProcess.Patience, Token), Token);

        Assert.Contains("stopped at its limit", (await Assert.ThrowsAsync<InputException>(() => slow)).Message);
        await cancelled.Task.WaitAsync(ProductProcess.Patience, Token);
        Assert.Contains("busy", (await Assert.ThrowsAsync<InputException>(() => gate.RunAsync(_ => 1, Token))).Message);
        mayStop.SetResult();
    }

    [Fact]
    public async Task Work_that_keeps_taking_memory_is_cancelled()
    {
        static int Hoard(CancellationToken stop)
        {
            List<byte[]> kept = [];
            while (!stop.WaitHandle.WaitOne(20) && kept.Count < 200)
            {
                kept.Add(new byte[4 << 20]);
            }

            return kept.Count;
        }

        var gate = new TryOutGate(places: 1, ProductProcess.Patience, memoryLimit: 8 << 20);
        Assert.Contains("memory grew", (await Assert.ThrowsAsync<InputException>(() => gate.RunAsync(Hoard, Token))).Message);
    }

    private async Task<TryOut> TryAsync(string stage, string policy)
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path, MarketCatalog.BuiltIn);
        var unhurried = new TryOutGate(places: 1, ProductProcess.Patience, long.MaxValue);
        var service = new TryOutService(MarketCatalog.BuiltIn, lab.Get<ExperimentLauncher>(), lab.Get<LabStore>(), lab.Get<RidePricing.Lab.DataSets.DataSetStore>(), unhurried, lab.Get<LabOptions>(), lab.Get<Caller>());
        return await service.TryAsync(YamlText.Parse(stage), TryOutFile.Policy(policy), Token);
    }
}
