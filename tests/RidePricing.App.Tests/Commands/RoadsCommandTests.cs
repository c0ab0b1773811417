using System.Text.Json.Nodes;

namespace RidePricing.App.Tests.Commands;

public sealed class RoadsCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Nodes => _folder.Write("nodes.csv", "id,x,y\n1,697000,5330000\n2,698000,5330000\n3,699000,5330000\n");

    private string Edges => _folder.Write("edges.csv", "from,to,length\n1,2,1000\n2,1,1000\n2,3,1000\n");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_report_has_the_names_that_scripts_rely_on()
    {
        var report = JsonNode.Parse((await ProductProcess.RunAsync("roads", "inspect", Nodes, Edges, "--crs", "EPSG:32632", "--json")).Output)!;
        Assert.Equal((2, 2, 2, 0), ((int)report["nodes"]!, (int)report["edges"]!, (double)report["km"]!, (double)report["oneWayShare"]!));
        Assert.Equal(1, (int)report["dropped"]!["disconnected-nodes"]!);
    }

    [Fact]
    public async Task A_refusal_names_the_flag_that_helps()
    {
        var refused = await ProductProcess.RunAsync("roads", "inspect", Nodes, Edges);
        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.Contains("--crs", refused.Error);
        Assert.StartsWith("Kept 2 nodes and 2 edges", (await ProductProcess.RunAsync("roads", "inspect", _folder.Path, "--crs", "32632")).Output);
    }
}
