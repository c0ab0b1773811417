using RidePricing.Core;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;

namespace RidePricing.Tests.Experiments;

public class AsPublishedTests
{
    private const string File = "name: Counting\npolicies: [plain, counter]\nseeds: 4\n";

    private static Study StudyOf(string text) => new("toy/study", "market: toy\n" + text, ToyMarket.Read(text));

    [Fact]
    public void The_twin_has_the_changes_and_the_study_keeps_its_own_settings()
    {
        var study = StudyOf(File + "published: { policy.bonus: 2, seeds: [7, 9] }\n");
        var twin = study.Published!.Experiment;

        Assert.Equal(("Counting, as published", 2), (twin.Name, ((ToyMarket.ToySettings)twin.Cells[1].Settings).Bonus));
        Assert.Equal([7, 9], twin.Seeds);
        Assert.Equal((4, 0), (study.Experiment.Seeds.Count, ((ToyMarket.ToySettings)study.Experiment.Cells[1].Settings).Bonus));
        Assert.Null(study.Published.Published);
    }

    [Theory]
    [InlineData("published: true", "must list changes")]
    [InlineData("published: { policy.bonuss: 2 }", "published.policy.bonuss cannot be set")]
    [InlineData("published: { policy.bonus: 200 }", "bonus is 200")]
    public void A_bad_change_is_named(string line, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => StudyOf(File + line).Published).Message);

    [Fact]
    public void A_file_without_the_key_says_what_to_add() => Assert.Contains(
        "policy.variant: published",
        Assert.Throws<InputException>(() => AsPublished.TextOf(ToyMarket.Read(File).Document, null, new([]))).Message);
}
