using RidePricing.Core;
using RidePricing.Experiments;
using RidePricing.Experiments.Claims;
using RidePricing.Lab.Finding;
using RidePricing.Lab.Store;

namespace RidePricing.App.Tests.Lab;

public sealed class FindingTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Filters_combine_and_users_text_is_no_query_syntax()
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path);
        lab.Get<LabStore>().Write(database => database.Experiments().Insert(
        [
            new() { Id = "a", Name = "100% \"peak\"", Market = "surge", Author = "Ada", Tags = ["Paper"], RunsByState = [0, 0, 2, 0, 0, 0] },
            new() { Id = "b", Name = "Night", Notes = "after the PEAK", Market = "pooling", Author = "Bo", Tags = ["paper", "x"], RunsByState = [0, 0, 1, 2, 0, 0] },
            new ExperimentRecord { Id = "c", Name = "Old peak", Market = "surge", Author = "Ada", IsArchived = true },
        ]));
        string Ids(ExperimentQuery query) => string.Concat(lab.Get<ExperimentSearch>().Find(query).Page.Select(experiment => experiment.Id));

        Assert.Equal(["ab", "b", "a", "", "c"], new ExperimentQuery[] { new() { Text = "peak" }, new() { Text = "night peak" }, new() { Text = "%" }, new() { Text = "' or 1=1" }, new() { Archived = true } }.Select(Ids));
        Assert.Equal(["a", "b", "ab", "b", ""], new ExperimentQuery[] { new() { Market = "surge" }, new() { State = ExperimentState.Failed }, new() { Tag = "PAPER" }, new() { Author = "bo" }, new() { Tag = "x", Author = "Ada" } }.Select(Ids));
        Assert.Equal("ba", Ids(new() { Order = ExperimentOrder.Runs }));
        Assert.All(Enum.GetValues<ExperimentOrder>(), order => Assert.Equal(Ids(new() { Order = order }), Ids(new() { Order = order, Take = 1 }) + Ids(new() { Order = order, Skip = 1 })));
    }

    [Fact]
    public async Task Tags_are_tidied_and_a_refused_change_changes_nothing()
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path);
        var curation = lab.Get<CurationService>();
        var id = lab.Experiments.Submit("{ market: toy, policies: [plain] }");
        curation.Annotate(id, new("Kept", [" a ", "A", "", null, "b"]));

        Annotation[] refused = [new("Lost", ["a,b"]), new("Lost", [new('x', 41)]), new(new('x', 10_001), []), new("Lost", [.. Enumerable.Range(0, 21).Select(i => $"{i}")])];
        Assert.All(refused, change => Assert.Throws<InputException>(() => curation.Annotate(id, change)));
        var experiment = (await lab.WaitAsync(id)).Experiment;
        Assert.Equal(("Kept", "a b", Environment.UserName), (experiment.Notes, string.Join(' ', experiment.Tags), experiment.Author));
    }

    [Fact]
    public async Task Deleting_stops_the_runs_and_leaves_only_what_belongs_to_others()
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path);
        var kept = lab.Experiments.Submit("{ market: toy, policies: [counter], seeds: 1 }");
        await lab.WaitAsync(kept);
        var id = lab.Experiments.Submit("{ market: toy, policies: [counter, { name: slow, algorithm: counter, episodes: 100000, pauseMilliseconds: 20 }] }");
        var folder = lab.Get<DataFolder>();
        await lab.WaitAsync(id, _ => File.Exists(folder.ProgressOf($"{id}-1")) && File.Exists(folder.ProgressOf($"{id}-3")));

        Assert.True(lab.Get<CurationService>().Delete(id));

        Assert.False(lab.Get<CurationService>().Delete(id));
        await lab.WaitAsync(lab.Experiments.Submit("{ market: toy, policies: [plain], seeds: 1 }"));
        Assert.Equal([folder.PolicyOf($"{kept}-0")], Directory.GetFiles(folder.Folder("checkpoints")));
        Assert.Equal((2, 2, 2), lab.Get<LabStore>().Read(database => (database.Experiments().Count(), database.Runs().Count(), Directory.GetFiles(folder.Folder("results")).Length)));
    }

    [Fact]
    public async Task Only_the_latest_finished_run_of_the_very_study_judges_its_claims()
    {
        const string Text = "policies: [plain]\nclaims: [{ text: It scores, metric: score, atLeast: 0 }]\n";
        var study = new Study("toy/study", "market: toy\n" + Text, ToyMarket.Read(Text));
        await using var lab = await ToyLab.StartAsync(_folder.Path);
        StudyClaims Read() => Assert.Single(lab.Get<ClaimsOverview>().Read([study]));

        await lab.WaitAsync(lab.Experiments.Submit(study.Text));
        var latest = lab.Experiments.Submit(study.Text);
        await lab.WaitAsync(latest);
        await lab.WaitAsync(lab.Experiments.Submit(study.Text + "scenario: { level: -5 }"));
        Assert.Equal((latest, Verdict.Holds), (Read().Finished?.Id, Read().Claims[0].Verdict));

        const string Later = "answer: { metric: score }\npolicies: [plain]\npublished: { scenario.level: -7 }\n"
            + "claims: [{ text: It scores, metric: score, atLeast: 0 }, { text: It soars, metric: score, atLeast: 50 }]\n";
        var revised = new Study("toy/revised", "market: toy\n" + Later, ToyMarket.Read(Later));
        await lab.WaitAsync(lab.Experiments.Submit(revised.Published!.Text));
        var both = Assert.Single(lab.Get<ClaimsOverview>().Read([revised]));
        Assert.Equal(latest, both.Finished?.Id);
        Assert.Equal([Verdict.Holds, Verdict.DoesNotHold], both.Claims.Select(claim => claim.Verdict));
        Assert.Equal(Verdict.DoesNotHold, both.Judging.Claims[0].Verdict);

        lab.Get<CurationService>().Delete(latest);
        lab.Get<CurationService>().Delete(Read().Finished!.Id);
        Assert.Null(Read().Finished);
    }
}
