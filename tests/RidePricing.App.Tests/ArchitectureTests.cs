using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace RidePricing.App.Tests;

/// <summary>Holds the built assemblies to the table in docs/architecture.md.</summary>
public partial class ArchitectureTests
{
    private static readonly string[] Markets = ["City", "Competition", "MixedFleet", "Pooling", "Subsidy", "Surge"];

    private static readonly Dictionary<string, string[]> Documented = ProjectRow()
        .Matches(File.ReadAllText(Path.Combine(Prerequisite.RepoRoot, "docs", "architecture.md")))
        .ToDictionary(row => row.Groups[1].Value, row => row.Groups[2].Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    [Fact]
    public void A_project_uses_only_those_that_the_page_puts_below_it()
    {
        var projects = Directory.GetDirectories(Path.Combine(Prerequisite.RepoRoot, "src"), "RidePricing.*").Select(folder => Path.GetExtension(folder)[1..]);
        Assert.Equal(projects.Order(), Documented.Keys.Order());
        Assert.All(Documented.Keys, project =>
        {
            var used = TypesUsedBy(project).Where(type => type.StartsWith("RidePricing.", StringComparison.Ordinal)).Select(type => type.Split('.')[1]).ToHashSet();
            Assert.Subset(Below(project).ToHashSet(), used);
            Assert.Superset(Documented[project].ToHashSet(), used);
        });
    }

    [Theory]
    [InlineData("TorchSharp", "Learning")]
    [InlineData("LiteDB", "Lab")]
    [InlineData("MudBlazor", "App")]
    public void A_library_stays_in_its_project(string library, string home) =>
        Assert.Equal([home], Documented.Keys.Where(project => TypesUsedBy(project).Any(type => type.StartsWith($"{library}.", StringComparison.Ordinal))));

    [Theory]
    [InlineData("Cities")]
    [InlineData("Markets")]
    public void Models_do_no_input_or_output(string project) =>
        Assert.Empty(TypesUsedBy(project).Intersect(["System.IO.File", "System.IO.FileStream", "System.IO.Directory", "System.Console", "System.Net.Http.HttpClient"]));

    [Fact]
    public void No_market_knows_another() => Assert.All(Markets, market =>
    {
        var files = Directory.GetFiles(Path.Combine(Prerequisite.RepoRoot, "src", "RidePricing.Markets", market), "*.cs", SearchOption.AllDirectories);
        var named = files.SelectMany(file => MarketName().Matches(File.ReadAllText(file))).Select(name => name.Groups[1].Value);
        Assert.Equal([market], named.Intersect(Markets));
    });

    private static IEnumerable<string> Below(string project) => Documented[project].SelectMany(Below).Concat(Documented[project]);

    private static List<string> TypesUsedBy(string project)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, project == "App" ? "ridepricing.dll" : $"RidePricing.{project}.dll")));
        var metadata = file.GetMetadataReader();
        return [.. metadata.TypeReferences.Select(metadata.GetTypeReference).Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")];
    }

    [GeneratedRegex(@"^\| `(\w+)` \|[^|]*\|([^|]*)\|", RegexOptions.Multiline)]
    private static partial Regex ProjectRow();

    [GeneratedRegex(@"Markets\.(\w+)")]
    private static partial Regex MarketName();
}
