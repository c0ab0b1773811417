using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Lab.FollowUps;

namespace RidePricing.App.Tests.Lab;

public sealed class SensitivityServiceTests : IDisposable
{
    private const string File = "# Why\nmarket: toy\npolicies: [{ algorithm: plain, scenario: { level: 10 } }, { algorithm: counter, noise: 1 }]\nseeds: 2\n";
    private static readonly Node Level = YamlText.ParseValue("[{ setting: level, low: 0, high: 7 }]");
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Variations_keep_the_old_runs_get_added_seeds_and_equal_a_fresh_run_of_the_stored_file()
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path);
        var id = lab.Experiments.Submit(File);
        var old = (await lab.WaitAsync(id)).Runs.Select(run => (run.Run.Id, run.Run.Attempt, run.Run.EndedUtc)).ToList();
        string AnswerOf(string experiment) => (ResultsDocument.Of(lab.Experiments.Results(experiment)!) with { Timing = new(0, 0) }).ToJson();

        lab.Get<SensitivityService>().Add(id, Level);
        lab.Get<SeedService>().Add(id, 1);

        var status = await lab.WaitAsync(id);
        var fresh = await lab.WaitAsync(lab.Experiments.Submit(status.Experiment.Source));
        Assert.StartsWith("# Why", status.Experiment.Source);
        Assert.Equal(old, status.Runs.Take(old.Count).Select(run => (run.Run.Id, run.Run.Attempt, run.Run.EndedUtc)));
        Assert.Equal(3 * (2 + 4), status.Runs.Count);
        Assert.Equal(fresh.Runs.Select(run => run.Run.Spec).Order(), status.Runs.Select(run => run.Run.Spec).Order());
        Assert.Contains("ranges from -4.000 to +5.000", lab.Experiments.Results(id)!.Sensitivity!.Tornadoes[0].Sentence);
        Assert.Equal(AnswerOf(fresh.Experiment.Id), AnswerOf(id));
        Assert.Throws<InputException>(() => lab.Get<SensitivityService>().Add(id, Level));
        Assert.Throws<InputException>(() => lab.Get<SeedService>().Add(id, 400));
    }

    [Fact]
    public async Task A_refusal_changes_nothing_and_an_evaluation_leaves_the_variations_behind()
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path);
        var id = lab.Experiments.Submit(File);

        Assert.Throws<InputException>(() => lab.Get<SensitivityService>().Add(id));
        Assert.Equal((File, 4), (lab.Experiments.Find(id)!.Source, lab.Experiments.Find(id)!.RunCount));

        lab.Get<SensitivityService>().Add(id, Level);
        await lab.WaitAsync(id);
        var evaluation = lab.Get<EvaluationService>().Evaluate(id, MapNode.Empty)!;
        Assert.Equal(4, (await lab.WaitAsync(evaluation)).Runs.Count);
        Assert.Throws<InputException>(() => lab.Get<SensitivityService>().Add(evaluation, Level));
    }
}
