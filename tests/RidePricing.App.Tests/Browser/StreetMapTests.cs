using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Json;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RidePricing.App.Tests.Lab;

namespace RidePricing.App.Tests.Browser;

/// <summary>The browser's requests for these tiles are answered by the test, and go nowhere.</summary>
public sealed class TilesFixture : PortalFixture
{
    protected override string[] Flags => ["--tiles", "https://tiles.invalid/{z}/{x}/{y}.svg", "--tiles-credit", "<b>Our tiles</b>"];
}

public sealed partial class StreetMapTests(TilesFixture fixture) : BrowserTest(fixture), IClassFixture<TilesFixture>
{
    [Fact]
    public async Task Streets_lie_where_their_file_says_on_the_operators_tiles_and_tell_their_values()
    {
        var tiles = new ConcurrentBag<double[]>();
        await Page.RouteAsync("https://tiles.invalid/**", route =>
        {
            tiles.Add([.. Digits().Matches(route.Request.Url).Select(part => double.Parse(part.Value))]);
            return route.FulfillAsync(new() { ContentType = "image/svg+xml", Body = "<svg xmlns='http://www.w3.org/2000/svg'/>" });
        });

        // Only the avenue in the middle has a speed limit.
        var osm = MiddleAvenue().Replace(SyntheticRoads.Osm(5), "$0<tag k='maxspeed' v='77'/>");
        var roads = await Portal.UploadAsync("roads", "grid.osm", osm);
        await OpenAsync($"/data/roads/{roads["id"]}");
        await Expect(Page.Locator(".map[data-drawn] figcaption")).ToContainTextAsync("Streets: © OpenStreetMap contributors. Background: <b>Our tiles</b>");

        var map = Page.GetByRole(AriaRole.Application);
        var box = (await map.BoundingBoxAsync())!;
        await map.HoverAsync(new() { Position = new() { X = box.Width / 2, Y = box.Height * 3 / 8 } });
        await Expect(Page.Locator(".map-tip")).ToHaveTextAsync("Local street, two-way Speed before any fit: 77 km/h");

        // The grid is 0.04° tall, and fills the map but for its margins.
        var bar = Page.Locator(".leaflet-control-scale-line");
        var metres = double.Parse(Digits().Match(await bar.InnerTextAsync()).Value) * ((await bar.InnerTextAsync()).EndsWith("km") ? 1000 : 1);
        Assert.Equal(0.04 * 111_195, metres / (await bar.BoundingBoxAsync())!.Width * (box.Height - 24), 100.0);
        var (east, south) = ((180 - 73.99) / 360, (1 - (Math.Asinh(Math.Tan(double.DegreesToRadians(40.715))) / Math.PI)) / 2);
        Assert.Contains(tiles, tile => tile[0] > 10 && tile[1] == Math.Floor(east * Math.Pow(2, tile[0])) && tile[2] == Math.Floor(south * Math.Pow(2, tile[0])));

        var saved = await Page.RunAndWaitForDownloadAsync(() => Page.Locator(".map .save-image").ClickAsync());
        Assert.EndsWith(".png", saved.SuggestedFilename);
        await AssertAccessibleAsync();

        using var streets = await Portal.Http.GetAsync($"/api/streets/{roads["hash"]}");
        Assert.True(streets.Headers.CacheControl is { Private: true, MaxAge.TotalDays: 365 });
        Assert.Equal(HttpStatusCode.NotFound, (await Portal.Http.GetAsync("/api/streets/none")).StatusCode);
    }

    [Fact]
    public async Task Members_replay_the_generated_towns_vehicles_and_download_the_rides_that_were_counted()
    {
        var id = await Portal.SubmitAsync("""
            market: city
            scenario: { window: { from: "17:00", to: "17:20" }, warmUpMinutes: 10, demandScale: 0.5 }
            policies: [{ name: Today, algorithm: today }, { name: <i>Few</i>, algorithm: today, scenario: { fleet: 0.5 } }]
            seeds: 1
            evaluationEpisodes: 1
            """);
        await Portal.WaitUntilEndedAsync(id);
        await OpenAsync($"/experiments/{id}");
        await Button("Replay vehicles").ClickAsync();
        var replay = Page.Locator(".map-replay .map[data-drawn]");
        await Expect(replay).ToContainTextAsync("<i>Few</i>: ");
        await Expect(replay.Locator(".map-clock")).ToHaveTextAsync("17:15");
        Task<string> PictureAsync() => replay.Locator(".map-marks").First.EvaluateAsync<string>("canvas => canvas.toDataURL()");
        var before = await PictureAsync();
        await replay.GetByRole(AriaRole.Slider).PressAsync("ArrowLeft");
        Assert.NotEqual(before, await PictureAsync());
        await Expect(Page.Locator(".leaflet-tile")).ToHaveCountAsync(0);
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();

        var path = await Link("Rides of <i>Few</i> (CSV)").GetAttributeAsync("href");
        var rows = (await Portal.Http.GetStringAsync(path)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var results = await Portal.GetAsync($"/api/experiments/{id}/results");

        // The file holds the first of the held-out days over which the result is a mean.
        Assert.InRange((rows.Length - 1) / (double)results["cells"]![1]!["metrics"]!["served"]!["mean"]!, 0.85, 1.15);
        foreach (var (query, cause) in new[] { ("cell=2", "from 0 to 1"), ("seed=9", "no run with that seed") })
        {
            using var refused = await Portal.Http.GetAsync($"/api/experiments/{id}/rides?{query}");
            Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
            Assert.Contains(cause, await refused.Content.ReadAsStringAsync());
        }

        foreach (var target in new[] { $"/experiments/{id}", $"/compare?experiments={id}" })
        {
            using var share = await Portal.Http.PostAsJsonAsync("/api/shares", new { target });
            await OpenAsync((string)(await share.Content.ReadFromJsonAsync<System.Text.Json.Nodes.JsonNode>())!["path"]!);
            await Expect(Section("Maps").Locator("figcaption:visible")).ToContainTextAsync(["Today", "<i>Few</i>", "The second less the first"]);
            Assert.True(await Page.EvaluateAsync<bool>("document.querySelector('.maps use').getBBox().width > 600"), "The streets are not drawn.");
            await AssertFitsAPhoneAsync();
        }
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex("<way id='8'>")]
    private static partial Regex MiddleAvenue();
}
