using System.Text.Json.Nodes;
using RidePricing.Core.Trips;
using RidePricing.Experiments;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;

namespace RidePricing.Tests.Experiments;

public class RoadRunTests
{
    private static readonly TripSet Trips = Quick.TwoClusters(100);

    [Fact]
    public void Only_a_run_that_drives_on_roads_has_them_in_its_identity()
    {
        static string Identity(string market, string? roadsHash) => Read(market).SpecOf(Read(market).Runs[0], "trips", roadsHash).ToJson();
        Assert.DoesNotContain("roads", Identity("driving", null));
        Assert.Equal(Identity("flying", null), Identity("flying", "a"));
        Assert.NotEqual(Identity("driving", "a"), Identity("driving", "b"));
        Assert.Equal("a", RunSpec.FromJson(Identity("driving", "a"), RoadToy.Catalog).RoadsHash);
    }

    [Fact]
    public void Results_name_the_roads_that_were_driven_on_and_other_markets_never_see_them()
    {
        var roads = Ring(3);
        var driven = JsonNode.Parse(ResultsDocument.Of(Run("driving", roads)).ToJson())!;
        Assert.Equal(3, (double?)driven["cells"]![0]!["metrics"]!["nodes"]!["mean"]);
        Assert.Equal(["ring", roads.Hash, "Drawn for a test"], driven["roads"]!.AsObject().Select(fact => (string?)fact.Value));
        Assert.Equal(Trips.Hash, (string?)driven["dataHash"]);

        var flown = Run("flying", roads);
        Assert.Equal(0, flown.Cells[0].Mean("nodes"));
        Assert.DoesNotContain("roads", ResultsDocument.Of(flown).ToJson());
    }

    [Theory]
    [InlineData(3, null)]
    [InlineData(4, "other roads")]
    [InlineData(0, "other roads")]
    public void A_comparison_pairs_only_runs_on_the_same_roads(int nodes, string? unpairedBecause)
    {
        var results = new Dictionary<string, ExperimentResults> { ["a"] = Run("driving", Ring(3)), ["b"] = Run("driving", nodes == 0 ? null : Ring(nodes)) };
        var comparison = Comparison.Of(new() { Experiments = ["a", "b"] }, results.GetValueOrDefault);
        Assert.Equal(unpairedBecause, comparison.Cells[1].Finding!.UnpairedBecause);
        Assert.Equal(unpairedBecause is null ? [] : [SourceCell.RoadsPath], comparison.DifferingPaths);
    }

    private static Experiment Read(string market) => ExperimentReader.Read($"{{ market: {market}, policies: [count] }}", null, RoadToy.Catalog);

    private static ExperimentResults Run(string market, RoadNetwork? roads) =>
        new Batch(Read(market), Trips.WithRoads(roads)) { RoadsName = "ring" }.Run(threads: 1);

    private static RoadNetwork Ring(int nodes) => new(
        [.. Enumerable.Range(0, nodes).Select(node => new RoadNode(new(40.7f + (0.001f * node), -74)))],
        [.. Enumerable.Range(0, nodes).Select(node => new RoadEdge(node, (node + 1) % nodes, 0.1f, 10))])
    {
        Credit = "Drawn for a test",
    };
}
