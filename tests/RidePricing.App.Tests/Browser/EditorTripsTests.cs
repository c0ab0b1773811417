using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using RidePricing.App.Tests.Lab;

namespace RidePricing.App.Tests.Browser;

public sealed class EditorTripsTests(PortalFixture fixture) : BrowserTest(fixture)
{
    [Fact]
    public async Task Uploaded_trips_reach_an_experiment_and_then_cannot_be_deleted()
    {
        await UploadTripsAsync("March & April", SyntheticTrips.Csv(300));
        await Expect(Page.GetByRole(AriaRole.Row).Filter(new() { HasText = "a fare below zero" })).ToContainTextAsync("Line 302");
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();
        var dataSet = Page.Url;

        await Link("Use in an experiment").ClickAsync();
        await Expect(Page.GetByLabel("Trips", new() { Exact = true })).ToHaveValueAsync("March & April");
        await Expect(Page.GetByLabel("Fit the scenario to these trips")).ToBeCheckedAsync();
        await Page.GetByLabel("Algorithm").SelectOptionAsync("nash");
        await Button("Launch").ClickAsync();
        await Expect(Page.Locator("h1")).Not.ToHaveTextAsync("New experiment");
        Assert.Equal("finished", (string?)(await Portal.WaitUntilEndedAsync(Page.Url.Split('/')[^1]))["state"]);
        await Expect(Page.Locator(".rests-on-basis")).ToContainTextAsync("Fitted money");

        await OpenAsync(dataSet);
        await Button("Delete").ClickAsync();
        await Expect(Page.Locator("main")).ToContainTextAsync("Not deleted. The data set is used by 1 experiment");
    }

    [Fact]
    public async Task A_file_that_holds_no_trips_is_refused_with_its_cause()
    {
        await UploadTripsAsync("Colours", "\n");

        await Expect(Page.Locator("main").GetByRole(AriaRole.Alert)).ToContainTextAsync("trips.csv");
        await Button("Back to trip data").ClickAsync();
        await Expect(Button("Import")).ToBeVisibleAsync();
        await Expect(Link("Colours")).ToHaveCountAsync(0);
        await AssertAccessibleAsync();
    }

    [Fact]
    public async Task Files_sent_to_the_api_make_one_data_set_that_the_page_can_delete()
    {
        using var form = new MultipartFormDataContent
        {
            { new StringContent(SyntheticTrips.Csv(20)), "files", "first.csv" },
            { new StringContent(SyntheticTrips.Csv(30)), "files", "second.csv" },
            { new StringContent("Scripted"), "name" },
        };
        using var created = await Portal.Http.PostAsync("/api/datasets", form);
        using var again = await Portal.Http.PostAsync("/api/datasets", form);
        Assert.Equal((HttpStatusCode.Created, HttpStatusCode.BadRequest), (created.StatusCode, again.StatusCode));
        var id = (string)(await created.Content.ReadFromJsonAsync<JsonNode>())!["id"]!;
        var ready = await Portal.WaitAsync($"/api/datasets/{id}", set => (string?)set["state"] is not ("queued" or "importing"));
        Assert.Equal(("Scripted", 50), ((string?)ready["name"], (int?)ready["report"]?["kept"]));

        await OpenAsync($"/data/{id}");
        await Button("Delete").ClickAsync();
        await Page.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Button, new() { Name = "Delete" }).ClickAsync();
        await Expect(Button("Import")).ToBeVisibleAsync();
        Assert.DoesNotContain(id, (await Portal.GetAsync("/api/datasets")).ToJsonString());
    }
}
