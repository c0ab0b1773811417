using System.Text.RegularExpressions;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;

namespace RidePricing.Tests.Markets;

/// <summary>Runs the examples of docs/algorithms.md.</summary>
public class AlgorithmsPageTests
{
    private static readonly MarketCatalog WithLean =
        new([.. MarketCatalog.BuiltIn.Markets.Select(market => market with { Algorithms = [.. market.Algorithms, Lean.AlgorithmFor(market)] })]);

    public static TheoryData<string> Markets => [.. MarketCatalog.BuiltIn.Markets.Select(market => market.Name)];

    [Fact]
    public void The_one_line_rule_charges_what_nash_does()
    {
        var cells = Run(Blocks("yaml")[0]).Cells;
        Assert.Equal(cells[1].Mean("price"), cells[0].Mean("price"), 1e-9);
    }

    [Fact]
    public void The_fit_finds_the_root_of_three()
    {
        var cells = Run(Blocks("yaml")[1]).Cells;
        Assert.InRange(cells[0].Mean("price") / cells[1].Mean("price"), 0.98, 1.02);
    }

    [Fact]
    public void The_learner_trains_and_is_evaluated()
    {
        var cells = Run(Regex.Replace(Blocks("yaml")[2], @"episodes: \d+", "episodes: 2")).Cells;
        Assert.All(cells, cell => Assert.True(cell.Mean("profit") > 0));
    }

    [Fact]
    public void The_controller_on_the_page_is_the_one_tested_here()
    {
        var source = File.ReadAllText(Path.Combine(Prerequisite.RepoRoot, "tests/RidePricing.Tests/Markets/AlgorithmsPageTests.cs"));
        Assert.Contains(Blocks("csharp")[0], source.ReplaceLineEndings("\n"));
    }

    [Theory]
    [MemberData(nameof(Markets))]
    public void The_controller_moves_every_market(string market)
    {
        var scenario = market == "city" ? "{ window: { from: '08:00', to: '08:30' } }" : market == "mixed-fleet" ? "{ cells: 19, requests: 2000 }" : "{}";
        var cells = Run($"market: {market}\nscenario: {scenario}\npolicies: [lean]\nsweep: {{ policy.share: [0, 0.5] }}\n").Cells;
        var metrics = WithLean.Find(market)!.Metrics.Except([UpperBound.Share]).Take(3).Select(metric => metric.Name).ToList();
        Assert.NotEqual(metrics.Select(name => cells[0].Mean(name)), metrics.Select(name => cells[1].Mean(name)));
    }

    [Fact]
    public void Leaning_all_the_way_in_surge_is_the_highest_fixed_price()
    {
        var cells = Run("market: surge\npolicies: [{ algorithm: lean, share: 1 }, { algorithm: fixed, price: 7 }]\n").Cells;
        Assert.Equal(cells[1].Mean("profit"), cells[0].Mean("profit"));
    }

    private static RidePricing.Experiments.Results.ExperimentResults Run(string file) =>
        new Batch(ExperimentReader.Read(file + "seeds: 1\nevaluationEpisodes: 1\n", null, WithLean)).Run(threads: 1);

    private static string[] Blocks(string language) =>
    [
        .. Regex.Matches(File.ReadAllText(Path.Combine(Prerequisite.RepoRoot, "docs", "algorithms.md")).ReplaceLineEndings("\n"), $"(?s)```{language}\n(.*?)```")
            .Select(block => block.Groups[1].Value),
    ];
}

internal sealed record LeanSettings : ControllerSettings
{
    [Setting("How far each control goes from its neutral value towards its highest", 0, 1)]
    public double Share { get; init; } = 0.25;
}

internal sealed class Lean(LeanSettings settings, Seat seat) : Controller(seat)
{
    public static Algorithm AlgorithmFor(Market market) =>
        new ControllerAlgorithm<LeanSettings>(market.Control!, "lean", "Raises every control", (settings, seat) => new Lean(settings, seat));

    protected override void Decide(ReadOnlySpan<double> signals, Span<double> controls)
    {
        for (var place = 0; place < controls.Length; place++)
        {
            var range = Seat.Ranges[place % Seat.Ranges.Count];
            controls[place] = double.Lerp(range.Neutral, range.Max, settings.Share);
        }
    }
}
