using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace RidePricing.App.Tests.Api;

public sealed class SensitivityApiTests
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_published_market_is_varied_as_listed_and_its_bundle_and_report_keep_the_answer()
    {
        await using var portal = await PortalProcess.StartAsync();
        var id = await portal.SubmitAsync("{ market: competition, policies: [nash, premium], seeds: 2, evaluationEpisodes: 2 }");
        var path = $"/api/experiments/{id}";
        var body = JsonNode.Parse("""{ "sensitivity": [{ "setting": "requests", "low": 30, "high": 60 }] }""");

        using var unlisted = await portal.Http.PostAsync($"{path}/sensitivity", null, Stop);
        using var listed = await portal.Http.PostAsJsonAsync($"{path}/sensitivity", body, Stop);

        Assert.Equal((HttpStatusCode.BadRequest, HttpStatusCode.OK), (unlisted.StatusCode, listed.StatusCode));
        Assert.Equal(2 * 6, (await portal.WaitUntilEndedAsync(id))["runs"]!.AsArray().Count);
        var sensitivity = (await portal.GetAsync($"{path}/results"))["sensitivity"]!;
        Assert.Equal("requests", (string?)sensitivity["answers"]![0]!["mattersMost"]);
        Assert.Contains("requests matters most.", await portal.Http.GetStringAsync($"{path}/export/report.html", Stop));

        using var bundle = new ByteArrayContent(await portal.Http.GetByteArrayAsync($"{path}/export/bundle.zip", Stop));
        bundle.Headers.ContentType = new("application/zip");
        var copy = await (await portal.Http.PostAsync("/api/experiments/import", bundle, Stop)).Content.ReadFromJsonAsync<JsonNode>(Stop);
        Assert.Equal(sensitivity.ToJsonString(), (await portal.GetAsync($"/api/experiments/{copy!["id"]}/results"))["sensitivity"]!.ToJsonString());
    }
}
