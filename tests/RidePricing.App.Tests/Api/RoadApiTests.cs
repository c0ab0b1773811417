using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RidePricing.App.Tests.Lab;

namespace RidePricing.App.Tests.Api;

public sealed class RoadApiTests : IAsyncLifetime
{
    private PortalProcess _portal = null!;

    public async ValueTask InitializeAsync() => _portal = await PortalProcess.StartAsync();

    public ValueTask DisposeAsync() => _portal.DisposeAsync();

    [Fact]
    public async Task A_script_uploads_attaches_renames_and_deletes_roads_and_hears_the_cause_of_each_refusal()
    {
        var town = (string?)(await _portal.UploadAsync("datasets", "town.csv", SyntheticTrips.Csv(200)))["id"];
        var grid = await _portal.UploadAsync("roads", "grid.osm", SyntheticRoads.Osm(10));
        var far = await _portal.UploadAsync("roads", "far.osm", SyntheticRoads.Osm(10, north: 5));
        var cut = await _portal.UploadAsync("roads", "cut.osm", SyntheticRoads.Osm(10)[..2000]);
        Assert.Equal(("grid", "ready", 0), ((string?)grid["name"], (string?)grid["state"], (double?)grid["report"]!["oneWayShare"]));
        Assert.Contains("OpenStreetMap", (string?)grid["credit"]);
        Assert.Equal("failed", (string?)cut["state"]);
        Assert.StartsWith("cut.osm", (string?)cut["error"]);

        Assert.Contains("km", await RefusalAsync(HttpMethod.Put, $"datasets/{town}/roads", new { id = far["id"] }));
        Assert.Contains("no such road network", await RefusalAsync(HttpMethod.Put, $"datasets/{town}/roads", new { id = cut["id"] }));
        Assert.Contains("Name the road network", await RefusalAsync(HttpMethod.Put, $"datasets/{town}/roads", new { }));
        Assert.Null((await _portal.GetAsync($"/api/datasets/{town}"))["roadsId"]);
        var attached = await SendAsync(HttpMethod.Put, $"datasets/{town}/roads", new { id = grid["id"] });
        Assert.Equal(((string?)grid["id"], 1), ((string?)attached!["roadsId"], (double?)attached["roadShare"]));

        Assert.Contains("already a road network", await RefusalAsync(HttpMethod.Patch, $"roads/{grid["id"]}", new { name = "FAR" }));
        Assert.Equal("Grid", (string?)(await SendAsync(HttpMethod.Patch, $"roads/{grid["id"]}", new { name = "Grid" }))!["name"]);
        Assert.Contains("Detach it first", await RefusalAsync(HttpMethod.Delete, $"roads/{grid["id"]}"));
        await SendAsync(HttpMethod.Delete, $"datasets/{town}/roads");
        foreach (var roads in new[] { grid, far, cut })
        {
            await SendAsync(HttpMethod.Delete, $"roads/{roads["id"]}", null, HttpStatusCode.NoContent);
            await SendAsync(HttpMethod.Get, $"roads/{roads["id"]}", null, HttpStatusCode.NotFound);
        }

        Assert.All(["uploads", "roads"], folder => Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(_portal.DataFolder, folder))));
        Assert.NotNull((await _portal.GetAsync("/openapi/v1.json"))["paths"]!["/api/datasets/{id}/roads"]);
    }

    [Fact]
    public async Task Several_files_in_a_given_coordinate_system_make_one_network()
    {
        async Task<JsonNode> UploadAsync(string crs) => await _portal.UploadAsync("roads", new MultipartFormDataContent
        {
            { new StringContent(crs), "crs" },
            { new StringContent("id,x,y\n1,691000,5334000\n2,692000,5334000\n"), "files", "munich-nodes.csv" },
            { new StringContent("u,v,length,oneway\n1,2,1000,True\n2,1,1000,True\n"), "files", "munich-edges.csv" },
        });
        Assert.Contains("EPSG", (string?)(await UploadAsync(""))["error"]);

        var roads = await UploadAsync("EPSG:32632");
        Assert.Equal(("munich", null), ((string?)roads["name"], (string?)roads["error"]));
        Assert.Equal((2, 2), ((int?)roads["report"]!["nodes"], (double?)roads["report"]!["km"]));
        Assert.Single((await _portal.GetAsync("/api/roads")).AsArray());
    }

    private async Task<string?> RefusalAsync(HttpMethod method, string path, object? body = null) =>
        (string?)(await SendAsync(method, path, body, HttpStatusCode.BadRequest))!["detail"];

    private async Task<JsonNode?> SendAsync(HttpMethod method, string path, object? body = null, HttpStatusCode expected = HttpStatusCode.OK)
    {
        using var request = new HttpRequestMessage(method, $"/api/{path}") { Content = body is null ? null : JsonContent.Create(body) };
        using var response = await _portal.Http.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == expected, $"{response.StatusCode}: {text}");
        return text.Length == 0 ? null : JsonNode.Parse(text);
    }
}
