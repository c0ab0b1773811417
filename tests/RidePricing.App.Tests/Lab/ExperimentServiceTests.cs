using RidePricing.Core;
using RidePricing.Lab.Store;

namespace RidePricing.App.Tests.Lab;

public sealed class ExperimentServiceTests : IDisposable
{
    private const string Endless = "{ market: toy, policies: [{ algorithm: counter, episodes: 10000, pauseMilliseconds: 20 }], seeds: 3 }";
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_finished_run_keeps_its_provenance_policy_and_results_over_a_restart()
    {
        string id;
        await using (var first = await ToyLab.StartAsync(_folder.Path))
        {
            id = first.Experiments.Submit("{ name: ' <b>x</b> ', market: toy, policies: [{ algorithm: counter, noise: 1 }] }");
            await first.WaitAsync(id);
        }

        await using var lab = await ToyLab.StartAsync(_folder.Path);
        var status = lab.Experiments.Status(id)!;
        var run = status.Runs[0].Run;
        Assert.Equal((" <b>x</b> ", ExperimentState.Finished), (status.Experiment.Name, status.Experiment.State));
        Assert.Equal((1, "cpu", Product.Version), (run.Seed, run.Device, run.ProductVersion));
        Assert.True(File.Exists(lab.Get<DataFolder>().PolicyOf(run.Id)));
        Assert.Equal([5, 6, 7], lab.Experiments.Results(id)!.Cells[0].Metrics["score"].Values);
    }

    [Fact]
    public async Task Curves_grow_live_and_cancel_frees_the_workers_and_retry_queues_again()
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path);
        var id = lab.Experiments.Submit(Endless);
        await lab.WaitAsync(id, status => lab.Experiments.Results(status).Cells[0].LearningCurve("score")?.X.Count > 3);
        lab.Experiments.Cancel(id);
        Assert.Equal(3, lab.Experiments.Find(id)!.Count(RunState.Cancelled));
        Assert.Equal(ExperimentState.Finished, (await lab.WaitAsync(lab.Experiments.Submit("{ market: toy, policies: [plain] }"))).Experiment.State);

        lab.Experiments.Retry(id);
        await lab.WaitAsync(id, status => status.Experiment.Count(RunState.Running) == 2);
    }

    [Fact]
    public async Task A_diverging_run_fails_with_its_cause()
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path);
        var status = await lab.WaitAsync(lab.Experiments.Submit("{ market: toy, policies: [{ algorithm: counter, divergingSeed: 2 }] }"));
        Assert.Equal([RunState.Finished, RunState.Failed, RunState.Finished], status.Runs.Select(run => run.Run.State));
        Assert.Equal(ExperimentState.Failed, status.Experiment.State);
        Assert.Contains("diverged", status.Runs[1].Run.Error);
    }

    [Fact]
    public async Task A_run_cut_off_by_a_shutdown_is_interrupted_and_then_ends_as_if_nothing_had_happened()
    {
        string id;
        await using (var first = await ToyLab.StartAsync(_folder.Path))
        {
            id = first.Experiments.Submit("{ market: toy, policies: [{ algorithm: counter, episodes: 200, pauseMilliseconds: 20 }], seeds: 1 }");
            await first.WaitAsync(id, status => status.Progress > 0.05);
        }

        using (var store = new LabStore(new DataFolder(_folder.Path)))
        {
            Assert.Equal(RunState.Interrupted, store.Read(database => database.RunsOf(id))[0].State);
        }

        await using var lab = await ToyLab.StartAsync(_folder.Path);
        var cell = lab.Experiments.Results(await lab.WaitAsync(id)).Cells[0];
        Assert.Equal(Enumerable.Range(1, 200).Select(episode => (double)episode), cell.LearningCurve("score")!.Points.Select(point => point.Mean));
    }
}
