using System.Net.Http.Json;
using System.Text;
using Microsoft.Playwright;
using RidePricing.App.Tests.Lab;

namespace RidePricing.App.Tests.Browser;

public class RoadTests(PortalFixture fixture) : BrowserTest(fixture)
{
    [Fact]
    public async Task Roads_are_uploaded_attached_renamed_detached_and_deleted()
    {
        await Portal.UploadAsync("datasets", "town.csv", SyntheticTrips.Csv(200));
        await UploadRoadsAsync("cut.osm", SyntheticRoads.Osm(10)[..2000]);
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("cut.osm");

        await UploadRoadsAsync("far.osm", SyntheticRoads.Osm(10, north: 5));
        await Button("Attach").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Not attached");

        await UploadRoadsAsync("grid.osm", SyntheticRoads.Osm(10));
        await Button("Rename").ClickAsync();
        await Page.GetByLabel("Network name").FillAsync("<b>Streets</b>");
        await Button("Save name").ClickAsync();
        await Expect(Page.Locator("h1")).ToHaveTextAsync("<b>Streets</b>");
        await Button("Attach").ClickAsync();
        await Expect(Section("Attached to")).ToContainTextAsync("cover 100.0 % of its trips");
        await Button("Delete").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Detach it first");
        await AssertAccessibleAsync();

        await Link("town").ClickAsync();
        await Expect(Section("Roads")).ToContainTextAsync("OpenStreetMap");
        await Button("Detach").ClickAsync();
        await Expect(Section("Roads")).ToContainTextAsync("None attached");
        await Page.GetByLabel("Road network").SelectOptionAsync(new SelectOptionValue { Label = "<b>Streets</b>" });
        await Button("Attach").ClickAsync();
        await Expect(Section("Roads")).ToContainTextAsync("100.0 %");
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();

        await OpenAsync("/data");
        await Link("far").ClickAsync();
        await Button("Delete").ClickAsync();
        await Page.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Button, new() { Name = "Delete" }).ClickAsync();
        await Expect(Section("Road networks")).ToContainTextAsync("<b>Streets</b>");
        await Expect(Link("far")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_editor_and_the_results_name_the_roads_that_a_city_drives_on()
    {
        var trips = await Portal.UploadAsync("datasets", "village.csv", SyntheticTrips.Csv(3000));
        await OpenAsync("/experiments/new?study=city/today&trips=village");
        await Expect(Link("Attach a road network")).ToBeVisibleAsync();

        var roads = await Portal.UploadAsync("roads", "lanes.osm", SyntheticRoads.Osm(12));
        (await Portal.Http.PutAsJsonAsync($"/api/datasets/{trips["id"]}/roads", new { id = roads["id"] })).EnsureSuccessStatusCode();
        await OpenAsync("/experiments/new?study=city/today&trips=village");
        await Expect(Link("lanes")).ToBeVisibleAsync();
        await Button("Launch").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Status, new() { Name = "State" })).ToHaveTextAsync("Finished");
        await Expect(Page.Locator(".experiment-facts")).ToContainTextAsync("Roads: lanes");
        await Expect(Page.Locator(".experiment-facts")).ToContainTextAsync("OpenStreetMap");
        await Expect(Page.Locator(".headline-figures dd").First).ToHaveTextAsync(await Page.Locator("[data-metric=served] .mean").InnerTextAsync());
        await AssertAccessibleAsync();
    }

    private async Task UploadRoadsAsync(string fileName, string osm)
    {
        await OpenAsync("/data");
        await ChooseFileAsync(Page.GetByLabel("Road files"), new FilePayload { Name = fileName, MimeType = "text/xml", Buffer = Encoding.UTF8.GetBytes(osm) });
        await Button("Import roads").ClickAsync();
        await Expect(Page.Locator("h1")).ToHaveTextAsync(Path.GetFileNameWithoutExtension(fileName));
    }
}
