using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace RidePricing.App.Tests.Api;

public sealed class DataSetApiTests
{
    [Fact]
    public async Task A_script_answers_questions_selects_trips_and_clears_up()
    {
        await using var portal = await PortalProcess.StartAsync();
        var zones = await SendAsync(HttpMethod.Post, "zones", Form("zone_id,latitude,longitude\n1,40.70,-74.00\n2,40.73,-73.98\n", "name", "city"), HttpStatusCode.Created);
        Assert.Equal(2, (int?)(await portal.GetAsync("/api/zones"))[0]!["zones"]);
        const string Trips = "pickup_time,PULocationID,DOLocationID\n01/02/2024 08:00,1,2\n01/02/2024 08:30,2,1\n01/02/2024 12:00,2,1\n";
        await SendAsync(HttpMethod.Post, "datasets", Form(Trips, "options", "zones: town"), HttpStatusCode.BadRequest);

        var id = (string?)(await SendAsync(HttpMethod.Post, "datasets", Form(Trips, "options", "zones: city"), HttpStatusCode.Created))!["id"];
        var waiting = await SettledAsync(id);
        Assert.Equal(("waiting", "dateOrder"), ((string?)waiting["state"], (string?)waiting["question"]!["option"]));
        await SendAsync(HttpMethod.Post, $"datasets/{id}/import", JsonContent.Create(new { dateOrder = "sideways" }), HttpStatusCode.BadRequest);
        await SendAsync(HttpMethod.Post, $"datasets/{id}/import", JsonContent.Create(new { zones = "city", dateOrder = "month-first" }));
        Assert.Equal("2024-01-02", (string?)(await SettledAsync(id))["selection"]!["firstDay"]);

        var morning = await SendAsync(HttpMethod.Put, $"datasets/{id}/selection", JsonContent.Create(new { window = new { from = "07:00", to = "09:00" } }));
        await SendAsync(HttpMethod.Put, $"datasets/{id}/selection", JsonContent.Create(new { firstDay = "2030-01-01" }), HttpStatusCode.BadRequest);
        var all = await SendAsync(HttpMethod.Delete, $"datasets/{id}/selection");
        Assert.Equal((2, 3), ((int?)morning!["studyTrips"], (int?)all!["studyTrips"]));

        await SendAsync(HttpMethod.Delete, $"datasets/{id}", null, HttpStatusCode.NoContent);
        await SendAsync(HttpMethod.Delete, $"datasets/{id}", null, HttpStatusCode.NotFound);
        await SendAsync(HttpMethod.Delete, $"zones/{zones!["id"]}", null, HttpStatusCode.NoContent);
        Assert.All(["uploads", "trips", "zones"], folder => Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(portal.DataFolder, folder))));

        var template = await SendAsync(HttpMethod.Post, "datasets", Form(await portal.Http.GetStringAsync("/api/datasets/template"), "name", "template"), HttpStatusCode.Created);
        Assert.Equal("ready", (string?)(await SettledAsync((string?)template!["id"]))["state"]);
        Assert.NotNull((await portal.GetAsync("/openapi/v1.json"))["paths"]!["/api/datasets/{id}/selection"]);

        Task<JsonNode> SettledAsync(string? set) => portal.WaitAsync($"/api/datasets/{set}", view => (string?)view["state"] is not ("queued" or "importing"));

        async Task<JsonNode?> SendAsync(HttpMethod method, string path, HttpContent? content = null, HttpStatusCode expected = HttpStatusCode.OK)
        {
            using var request = new HttpRequestMessage(method, $"/api/{path}") { Content = content };
            using var response = await portal.Http.SendAsync(request);
            var body = await response.Content.ReadAsStringAsync();
            Assert.True(response.StatusCode == expected, $"{response.StatusCode}: {body}");
            return body.Length == 0 ? null : JsonNode.Parse(body);
        }
    }

    private static MultipartFormDataContent Form(string file, string field, string text) => new() { { new StringContent(text), field }, { new StringContent(file), "files", "file.csv" } };
}
