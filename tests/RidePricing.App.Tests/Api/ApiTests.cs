using System.Net;
using System.Text.Json.Nodes;

namespace RidePricing.App.Tests.Api;

public sealed class RunningPortal : IAsyncLifetime
{
    internal PortalProcess Portal { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Portal = await PortalProcess.StartAsync();

    public ValueTask DisposeAsync() => Portal.DisposeAsync();
}

public class ApiTests(RunningPortal running) : IClassFixture<RunningPortal>
{
    private readonly PortalProcess _portal = running.Portal;

    [Fact]
    public async Task A_seed_gives_identical_numbers_in_the_portal_in_a_batch_and_alone()
    {
        const string File = "market: competition\npolicies: [{ algorithm: dqn, episodes: 8 }, nash]\nsweep: { scenario.scheme: [ips, cps] }\nseeds: 2\nevaluationEpisodes: 2";
        using var folder = new TempFolder();
        var id = await _portal.SubmitAsync(File);
        var batch = JsonNode.Parse((await ProductProcess.RunAsync("run", folder.Write("a.yaml", File), "--json")).Output)!["cells"]!;
        var alone = JsonNode.Parse((await ProductProcess.RunAsync("run", folder.PathOf("a.yaml"), "--json", "--set", "seeds=[2]", "--set", "scenario.scheme=cps")).Output)!["cells"]!;
        var experiment = await _portal.WaitUntilEndedAsync(id);

        Assert.Equal(("finished", 8), ((string)experiment["state"]!, experiment["runs"]!.AsArray().Count));
        Assert.Equal(batch.ToJsonString(), (await _portal.GetAsync($"/api/experiments/{id}/results"))["cells"]!.ToJsonString());
        Assert.Equal("""{"scenario.scheme":"cps"}""", batch[1]!["settings"]!.ToJsonString());
        var prices = batch[1]!["metrics"]!["price"]!["values"]!;
        Assert.Equal((double)prices[1]!, (double)alone[0]!["metrics"]!["price"]!["values"]![0]!);
        Assert.NotEqual((double)prices[0]!, (double)prices[1]!);
    }

    [Theory]
    [InlineData("market: competition\nscenario: { fleet: [1] }\npolicies: [nash]", "application/yaml", "line 2: scenario.fleet is not a setting")]
    [InlineData("""{ "market": "competition", "policies": ["nash"], "seeds": 5000 }""", "application/json", "seeds is 5000")]
    [InlineData("market: competition\npolicies: [nash]\ntrips: ../trips.csv", "application/yaml", "data set")]
    [InlineData("", "application/yaml", "market is missing")]
    public async Task Bad_input_gets_problem_details_and_nothing_is_stored(string body, string mediaType, string expected)
    {
        var before = (await _portal.GetAsync("/api/experiments")).AsArray().Count;
        using var response = await _portal.PostAsync(body, mediaType);
        Assert.Equal((HttpStatusCode.BadRequest, "application/problem+json"), (response.StatusCode, response.Content.Headers.ContentType!.MediaType));
        Assert.Contains(expected, (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["detail"]!);
        Assert.Equal(before, (await _portal.GetAsync("/api/experiments")).AsArray().Count);
    }

    [Fact]
    public async Task Health_and_the_description_answer_and_an_unknown_id_does_not()
    {
        Assert.Equal("healthy", (string)(await _portal.GetAsync("/healthz"))["status"]!);
        Assert.NotNull((await _portal.GetAsync("/openapi/v1.json"))["paths"]!["/api/experiments/{id}/results"]);
        Assert.Equal(HttpStatusCode.NotFound, (await _portal.Http.GetAsync("/api/experiments/none/results")).StatusCode);
    }

    [Fact]
    public async Task A_data_folder_that_cannot_be_used_gives_problem_details_and_health_returns_with_no_other_write()
    {
        var zones = Path.Combine(_portal.DataFolder, "zones");
        await File.WriteAllTextAsync(zones, "A file stands where the folder should be.");
        using var form = new MultipartFormDataContent { { new StringContent("zone_id,latitude,longitude\n1,40.7,-74\n"), "file", "zones.csv" } };
        using var response = await _portal.Http.PostAsync("/api/zones", form);
        File.Delete(zones);
        Assert.Equal(HttpStatusCode.InternalServerError, response.StatusCode);
        Assert.Contains("data folder", (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["detail"]!);
        Assert.Equal(HttpStatusCode.OK, (await _portal.Http.GetAsync("/healthz")).StatusCode);
    }

    [Theory]
    [InlineData("Host", "other.invalid", HttpStatusCode.BadRequest)]
    [InlineData("Origin", "http://other.invalid", HttpStatusCode.Forbidden)]
    public async Task A_write_from_another_site_is_refused(string header, string value, HttpStatusCode expected)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/experiments/none/cancel") { Headers = { { header, value } } };
        Assert.Equal(expected, (await _portal.Http.SendAsync(request)).StatusCode);
    }
}
