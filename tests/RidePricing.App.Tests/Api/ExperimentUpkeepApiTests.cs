using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RidePricing.App.Tests.Lab;

namespace RidePricing.App.Tests.Api;

public sealed class ExperimentUpkeepApiTests
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task An_experiment_is_annotated_found_extended_and_deleted()
    {
        await using var portal = await PortalProcess.StartAsync();
        var id = await portal.SubmitAsync("{ market: competition, policies: [nash], seeds: 1 }");
        var path = $"/api/experiments/{id}";

        await portal.Http.PatchAsJsonAsync(path, JsonNode.Parse("""{ "tags": ["a&b"], "notes": "Why", "archived": true }"""), Stop);
        await portal.Http.PostAsJsonAsync($"{path}/seeds", new { count = 2 }, Stop);

        using var found = await portal.Http.GetAsync("/api/experiments?tag=a%26b&archived=true&q=why&sort=name", Stop);
        Assert.Equal(["1"], found.Headers.GetValues("X-Total-Count"));
        Assert.Empty((await portal.GetAsync("/api/experiments")).AsArray());
        Assert.Equal(3, (await portal.WaitUntilEndedAsync(id))["runs"]!.AsArray().Count);
        Assert.Equal(HttpStatusCode.BadRequest, (await portal.Http.GetAsync("/api/experiments?state=done", Stop)).StatusCode);
        Assert.Null((await portal.GetAsync("/api/claims"))[0]!["verdict"]);
        Assert.NotNull((await portal.GetAsync("/openapi/v1.json"))["paths"]!["/api/experiments/{id}/evaluations"]);
        Assert.Equal(HttpStatusCode.NoContent, (await portal.Http.DeleteAsync(path, Stop)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await portal.Http.DeleteAsync(path, Stop)).StatusCode);
    }

    [Fact]
    public async Task A_real_network_scores_the_same_in_its_own_scenario_and_is_refused_on_trips_that_cannot_serve_it()
    {
        await using var portal = await PortalProcess.StartAsync();
        using var upload = new MultipartFormDataContent { { new StringContent("small"), "name" }, { new StringContent(SyntheticTrips.Csv(3000)), "files", "trips.csv" } };
        var dataSet = await (await portal.Http.PostAsync("/api/datasets", upload, Stop)).Content.ReadFromJsonAsync<JsonNode>(Stop);
        var source = await portal.SubmitAsync("{ market: mixed-fleet, policies: [{ algorithm: macf-1, episodes: 1 }], seeds: 1, evaluationEpisodes: 1 }");
        await portal.WaitAsync($"/api/datasets/{dataSet!["id"]}", set => (string?)set["state"] == "ready");
        await portal.WaitUntilEndedAsync(source);
        async Task<JsonNode> EvaluateAsync(object changes) =>
            (await (await portal.Http.PostAsJsonAsync($"/api/experiments/{source}/evaluations", changes, Stop)).Content.ReadFromJsonAsync<JsonNode>(Stop))!;

        var id = (string)(await EvaluateAsync(new { name = "Again" }))["id"]!;

        Assert.Equal("finished", (string?)(await portal.WaitUntilEndedAsync(id))["state"]);
        Assert.Equal((await portal.GetAsync($"/api/experiments/{source}/results"))["cells"]!.ToJsonString(), (await portal.GetAsync($"/api/experiments/{id}/results"))["cells"]!.ToJsonString());
        Assert.Equal("scenario.window", (string?)(await EvaluateAsync(new { trips = "small" }))["problems"]![0]!["path"]);
    }
}
