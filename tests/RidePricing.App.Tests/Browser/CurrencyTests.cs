using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using RidePricing.App.Tests.Lab;

namespace RidePricing.App.Tests.Browser;

public sealed class CurrencyTests(PortalFixture fixture) : BrowserTest(fixture)
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_data_sets_sign_labels_its_results_follows_a_change_and_travels_in_a_bundle()
    {
        var set = await Portal.UploadAsync("datasets", new()
        {
            { new StringContent("currency: €"), "options" }, { new StringContent(SyntheticTrips.Csv(300)), "files", "euros.csv" },
        });
        var path = $"/api/datasets/{set["id"]}";
        var id = await Portal.SubmitAsync("""
            { market: surge, trips: euros, policies: [{ algorithm: fixed, price: 2 }], seeds: 2, evaluationEpisodes: 1,
              scenario: { vehicles: 5, requests: 40, scaleToFares: true, window: { from: "08:00", to: "08:10" } } }
            """);
        await Portal.WaitUntilEndedAsync(id);
        await OpenAsync($"/experiments/{id}");
        await Expect(Section("The answer")).ToContainTextAsync("€");
        Assert.DoesNotContain("currency", await Page.Locator("main").InnerTextAsync());

        using var refused = await Portal.Http.PutAsJsonAsync($"{path}/currency", new { sign = "<b>" }, Stop);
        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
        await OpenAsync($"/data/{set["id"]}");
        await Page.GetByLabel("Currency sign").FillAsync("CHF");
        await Page.Keyboard.PressAsync("Tab");
        await Expect(Page.GetByText("Saved. Every result")).ToBeVisibleAsync();
        var changed = await Portal.GetAsync(path);
        Assert.Equal(("CHF", (string?)set["hash"]), ((string?)changed["currency"], (string?)changed["hash"]));
        Assert.Contains("profit,currency,", await Portal.Http.GetStringAsync($"/api/experiments/{id}/export/summary.csv", Stop));

        var bundle = await Portal.Http.GetByteArrayAsync($"/api/experiments/{id}/export/bundle.zip", Stop);
        (await Portal.Http.DeleteAsync($"/api/experiments/{id}", Stop)).EnsureSuccessStatusCode();
        (await Portal.Http.DeleteAsync(path, Stop)).EnsureSuccessStatusCode();
        using var imported = await Portal.Http.PostAsync("/api/experiments/import", new ByteArrayContent(bundle) { Headers = { ContentType = new("application/zip") } }, Stop);
        var copy = (await imported.Content.ReadFromJsonAsync<JsonNode>(Stop))!["id"];

        await Page.GotoAsync("about:blank");
        await Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await Page.SetContentAsync(await Portal.Http.GetStringAsync($"/api/experiments/{copy}/export/report.html", Stop));
        await Expect(Page.Locator("main")).ToContainTextAsync("Profit (CHF)");
        await Expect(Page.Locator("body")).ToHaveCSSAsync("background-color", "rgb(16, 21, 28)");
    }

    [Fact]
    public async Task New_Yorks_layout_implies_dollars()
    {
        var set = await Portal.UploadAsync("datasets", "yellow.csv", SyntheticTrips.Csv(30).Replace("pickup_time", "tpep_pickup_datetime"));

        Assert.Equal("$", (string?)set["currency"]);
    }
}
