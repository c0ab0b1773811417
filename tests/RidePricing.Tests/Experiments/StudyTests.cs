using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Claims;
using RidePricing.Experiments.Running;

namespace RidePricing.Tests.Experiments;

public class StudyTests
{
    public static TheoryData<string> Studies => [.. StudyLibrary.All.Select(study => study.Id)];

    [Fact]
    public void Every_file_in_the_experiments_folder_is_a_ready_study() =>
        Assert.Equal(Directory.GetFiles(Path.Combine(Prerequisite.RepoRoot, "experiments"), "*.yaml", SearchOption.AllDirectories).Length, StudyLibrary.All.Count);

    [Theory]
    [MemberData(nameof(Studies))]
    public void A_study_runs_at_reduced_size_and_each_claim_finds_its_cells(string id)
    {
        var study = StudyLibrary.Find(id)!.Experiment;
        Assert.False(string.IsNullOrEmpty(study.Header.Question));
        Assert.True(study.Header.Minutes > 0);

        var results = new Batch(Reduced.Of(study)).Run(threads: 2);
        Assert.Empty(results.Failures);
        Assert.All(results.Claims, claim => Assert.NotEqual(Claim.NoSuchCells, claim.Measured));
    }

    [Theory]
    [MemberData(nameof(Studies))]
    public void A_study_that_judges_a_papers_learner_says_how_to_run_it_as_published(string id)
    {
        var study = StudyLibrary.Find(id)!;
        static List<string> Variants(Study of) =>
            [.. of.Experiment.Cells.Select(cell => SettingsWriter.Write(cell.Settings).Text("variant")).OfType<string>().Distinct()];

        var judgesPaper = study.Experiment.Claims.Any(claim => claim.Judge([]).Counts);
        if (study.Published is not null || (judgesPaper && Variants(study).Contains("improved")))
        {
            Assert.NotNull(study.Published);
            Assert.Equal(["published"], Variants(study.Published));
        }
    }
}
