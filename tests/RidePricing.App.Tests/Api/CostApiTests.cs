using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace RidePricing.App.Tests.Api;

public sealed class CostApiTests
{
    private const string TooLarge = "{ market: subsidy, policies: [{ algorithm: rac, episodes: 1 }], scenario: { drivers: 1000000, dynamics: agents, periods: 288 } }";
    private const string Long = "{ market: pooling, policies: [{ algorithm: lookahead, steps: 14, futures: 100 }], seeds: 1, scenario: { information: online, requests: 100 } }";

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_launch_is_estimated_warned_of_or_refused()
    {
        await using var portal = await PortalProcess.StartAsync("--jobs", "1", "--run-memory", "2000", "--run-hours", "24");
        var quick = await BodyOf(portal.PostAsync("{ market: competition, seeds: 1, policies: [{ algorithm: q-learning, episodes: 2 }] }"), HttpStatusCode.Created);
        Assert.InRange((double)quick["estimate"]!["seconds"]!, 0.1, 10);
        Assert.InRange((double)quick["estimate"]!["megabytes"]!, 30, 300);
        Assert.Empty(quick["warnings"]!.AsArray());
        await portal.WaitUntilEndedAsync((string)quick["id"]!);

        Assert.Contains("scenario.drivers", (await BodyOf(portal.PostAsync(TooLarge), HttpStatusCode.BadRequest)).ToJsonString());
        Assert.Contains("policy.futures", (await BodyOf(portal.PostAsync(Long.Replace("100 }],", "1000 }],")), HttpStatusCode.BadRequest)).ToJsonString());
        Assert.Single((await portal.GetAsync("/api/experiments")).AsArray());
        Assert.Equal("long-run", (string?)(await BodyOf(portal.PostAsync(Long), HttpStatusCode.Created))["warnings"]![0]!["code"]);
    }

    [Fact]
    public async Task The_command_line_refuses_what_cannot_fit()
    {
        using var folder = new TempFolder();
        var run = await ProductProcess.RunAsync("run", folder.Write("large.yaml", TooLarge), "--run-memory", "2000");
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("scenario.drivers", run.Error);
    }

    [Fact]
    public async Task An_interrupted_run_prints_and_writes_the_runs_that_finished()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends a POSIX signal.");
        using var folder = new TempFolder();
        var file = folder.Write("study.yaml", Long.Replace("policies: [", "policies: [{ algorithm: accept-all }, "));
        var process = ProductProcess.Start("run", file, "--jobs", "1", "--json", "--out", Path.Combine(folder.Path, "out"));
        var said = "";
        while (!said.Contains("1 of 2 runs") && await process.StandardError.ReadLineAsync(Stop) is { } line)
        {
            said += line;
        }

        // As Ctrl+C does. That signal itself is ignored by whatever a shell has started in the background, as tests may be.
        using var signal = Process.Start("kill", ["-TERM", $"{process.Id}"]);
        var run = await ProductProcess.FinishAsync(process, ProductProcess.Patience);
        Assert.Contains("long-run", said);
        Assert.Equal(130, run.ExitCode);
        Assert.Contains("Stopped after 1 of 2 runs", run.Error);
        Assert.NotNull(JsonNode.Parse(run.Output)!["cells"]![0]!["metrics"]!["revenue"]);
        Assert.True(File.Exists(Path.Combine(folder.Path, "out", "report.html")));
    }

    private static async Task<JsonNode> BodyOf(Task<HttpResponseMessage> request, HttpStatusCode expected)
    {
        using var response = await request;
        Assert.Equal(expected, response.StatusCode);
        return (await response.Content.ReadFromJsonAsync<JsonNode>(Stop))!;
    }
}
