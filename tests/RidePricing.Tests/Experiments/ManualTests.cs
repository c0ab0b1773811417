using System.Text.RegularExpressions;
using RidePricing.Experiments;
using RidePricing.Experiments.Reference;
using RidePricing.Markets;

namespace RidePricing.Tests.Experiments;

public partial class ManualTests
{
    private static string Docs => Path.Combine(Prerequisite.RepoRoot, "docs");

    [Fact]
    public void The_reference_is_what_ridepricing_reference_prints() => Assert.Equal(ReferencePage.Write(MarketCatalog.BuiltIn), File.ReadAllText(Path.Combine(Docs, "reference.md")));

    [Fact]
    public void The_schema_is_what_ridepricing_reference_prints() => Assert.Equal(ExperimentSchema.Write(MarketCatalog.BuiltIn), File.ReadAllText(Path.Combine(Docs, "experiment.schema.json")));

    [Fact]
    public void The_table_of_claims_holds_every_claim_of_every_study()
    {
        var table = File.ReadAllText(Path.Combine(Docs, "claims.md"));
        var claims = StudyLibrary.All.SelectMany(study => study.Experiment.Claims).Where(claim => !claim.Settings.Repeats);
        Assert.All(claims, claim => Assert.Contains($"| {claim.Settings.Text}", table));
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file() => Assert.Empty(
        from page in Directory.GetFiles(Docs, "*.md", SearchOption.AllDirectories).Append(Path.Combine(Prerequisite.RepoRoot, "README.md"))
        from link in LocalLink().Matches(File.ReadAllText(page))
        where !Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value))
        select $"{Path.GetFileName(page)}: {link.Groups[1].Value}");

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)")]
    private static partial Regex LocalLink();
}
