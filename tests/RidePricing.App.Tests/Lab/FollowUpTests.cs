using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Files;
using RidePricing.Lab.Finding;
using RidePricing.Lab.FollowUps;
using RidePricing.Lab.Store;

namespace RidePricing.App.Tests.Lab;

public sealed class FollowUpTests : IDisposable
{
    private const string Swept = "market: toy\npolicies: [plain, { algorithm: counter, noise: 1 }]\nsweep: { policy.episodes: [10, 20], scenario.band.max: [6] }\nseeds: 2\n";
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("# Why\nseeds: 2 # few\n", "# Why\nseeds: 4 # few\n", "1 2 3 4")]
    [InlineData("# Why\n", "# Why\nseeds: 5\n", "1 2 3 4 5")]
    [InlineData("seeds:\n  - 9\n  - 4\n", "seeds: [9, 4, 10, 11]", "9 4 10 11")]
    [InlineData("seeds: [2147483647, 0]\n", "seeds: [2147483647, 0, 1, 2]", "2147483647 0 1 2")]
    public async Task Added_seeds_leave_the_old_runs_and_equal_a_fresh_run_of_the_stored_file(string before, string after, string seeds)
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path);
        var id = lab.Experiments.Submit("market: toy\npolicies: [plain, { algorithm: counter, noise: 1 }]\nstress: { scenario.level: [1, 2] }\n" + before);
        var old = (await lab.WaitAsync(id)).Runs.Select(run => (run.Run.Id, run.Run.Attempt, run.Run.EndedUtc)).ToList();
        lab.Experiments.Results(id);

        lab.Get<SeedService>().Add(id, 2);

        var status = await lab.WaitAsync(id);
        var fresh = await lab.WaitAsync(lab.Experiments.Submit(status.Experiment.Source));
        Assert.Contains(after, status.Experiment.Source);
        Assert.Equal(seeds, string.Join(' ', lab.Experiments.Results(id)!.Seeds));
        Assert.Equal(old, status.Runs.Take(old.Count).Select(run => (run.Run.Id, run.Run.Attempt, run.Run.EndedUtc)));
        Assert.Equal(fresh.Runs.Select(run => run.Run.Spec), status.Runs.Select(run => run.Run.Spec));
        Assert.Equal(Scores(lab, fresh.Experiment.Id), Scores(lab, id));
        Assert.All([0, 1000, int.MaxValue], count => Assert.Throws<InputException>(() => lab.Get<SeedService>().Add(id, count)));
    }

    [Fact]
    public async Task An_evaluation_uses_each_cells_own_policy_trains_nothing_and_outlives_its_source()
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path);
        var source = lab.Experiments.Submit(Swept);
        await lab.WaitAsync(source);
        var blocker = lab.Experiments.Submit("{ market: toy, policies: [{ algorithm: counter, episodes: 100000, pauseMilliseconds: 20 }] }");

        var id = Evaluate(lab, source, "{ scenario: { level: 50 }, policies: [counter] }");
        lab.Get<CurationService>().Delete(source);
        lab.Experiments.Cancel(blocker);

        await lab.WaitAsync(id);
        Assert.Equal([61, 62, 71, 72], Scores(lab, id));
        Assert.All(lab.Experiments.Results(id)!.Cells, cell => Assert.Null(cell.LearningCurve("score")));
        Assert.Contains("trained elsewhere", Assert.Throws<InputException>(() => lab.Get<SeedService>().Add(id, 1)).Message);
    }

    [Theory]
    [InlineData("{ scenario: { size: 2 } }", "was trained for size 1, but this scenario has size 2")]
    [InlineData("{ scenario: { band.max: 7 } }", "scenario.band.max is swept")]
    [InlineData("{ scenario: { levle: 2 } }", "scenario.levle is not a setting")]
    [InlineData("{ seeds: 5 }", "seeds is not a key of an evaluation")]
    [InlineData("{ policies: [plain] }", "nothing to carry over")]
    [InlineData("{ policies: [other] }", "which the experiment does not have")]
    [InlineData("{ trips: nowhere }", "no data set has that name")]
    [InlineData("{ name: Sound }", "seed 2, is missing or damaged")]
    public async Task A_refused_evaluation_stores_nothing(string changes, string cause)
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path);
        var source = lab.Experiments.Submit(Swept);
        var folder = lab.Get<DataFolder>();
        File.WriteAllBytes(folder.PolicyOf((await lab.WaitAsync(source)).Runs[^1].Run.Id), [1, 2, 3]);

        Assert.Contains(cause, Assert.Throws<InputException>(() => Evaluate(lab, source, changes)).Message);

        // A run's progress is deleted only once it is safely recorded as finished, so the last may still be there.
        var progress = (await lab.WaitAsync(source)).Runs.Select(run => folder.ProgressOf(run.Run.Id));
        Assert.Equal((1, 4), (lab.Experiments.Count(), Directory.GetFiles(folder.Folder("checkpoints")).Except(progress).Count()));
    }

    [Fact]
    public async Task A_size_that_the_scenario_does_not_tell_is_caught_by_trying_the_restore()
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path);
        var source = lab.Experiments.Submit("{ market: toy, policies: [counter], seeds: 1 }");
        var wider = new Checkpoint();
        wider.Sync("trained", new int[2].AsSpan());
        File.WriteAllBytes(lab.Get<DataFolder>().PolicyOf((await lab.WaitAsync(source)).Runs[0].Run.Id), wider.ToBytes());

        Assert.Contains("cannot be evaluated on this demand", Assert.Throws<InputException>(() => Evaluate(lab, source, "{ name: Elsewhere }")).Message);
        Assert.Equal(1, lab.Experiments.Count());
    }

    private static string Evaluate(ToyLab lab, string source, string changes) => lab.Get<EvaluationService>().Evaluate(source, YamlText.Parse(changes))!;

    private static double[] Scores(ToyLab lab, string id) => [.. lab.Experiments.Results(id)!.Cells.SelectMany(cell => cell.Metrics["score"].Values)];
}
