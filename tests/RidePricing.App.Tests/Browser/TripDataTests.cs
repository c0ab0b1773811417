using Microsoft.Playwright;
using RidePricing.App.Tests.Lab;

namespace RidePricing.App.Tests.Browser;

public sealed class TripDataTests(PortalFixture fixture) : BrowserTest(fixture)
{
    private ILocator Selected => Page.GetByRole(AriaRole.Status, new() { Name = "Selected trips" });

    private ILocator Question => Page.Locator("main").GetByRole(AriaRole.Alert);

    [Fact]
    public async Task A_parquet_month_with_its_zones_reaches_an_experiment()
    {
        string trips = Prerequisite.SharedTrips("layouts/green_tripdata_2023-01.parquet"), zones = Prerequisite.SharedTrips("zones/nyc-taxi-zones.geojson");
        await OpenAsync("/data");
        await ChooseFileAsync(Page.GetByLabel("Zone file"), zones);
        await Button("Add zone table").ClickAsync();
        await Expect(Field("Zone table")).ToHaveValueAsync("nyc-taxi-zones");
        await AssertAccessibleAsync();
        await ChooseFileAsync(Page.GetByLabel("Trip files"), trips);
        await Button("Import").ClickAsync();

        await Expect(Section("Summary")).ToContainTextAsync("of 68,211 rows");
        await Expect(Field("First day")).ToHaveValueAsync("2023-01-01");
        await Expect(Field("Last day")).ToHaveValueAsync("2023-01-31");
        await Expect(Section("All kept trips").Locator("canvas")).ToHaveCountAsync(4);
        await AssertAccessibleAsync();
        var hash = (string?)(await Portal.GetAsync($"/api/datasets/{Page.Url.Split('/')[^1]}"))["hash"];

        await Link("Use in an experiment").ClickAsync();
        await Page.GetByLabel("YAML").FillAsync("market: competition\ntrips: green_tripdata_2023-01\npolicies: [{ algorithm: nash }]\nseeds: 1\nevaluationEpisodes: 1\n");
        await Expect(Section("Launch")).ToContainTextAsync("1 cell × 1 seed");
        await Button("Launch").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Status, new() { Name = "State" })).ToContainTextAsync("Finished");
        var results = await Portal.GetAsync($"/api/experiments/{Page.Url.Split('/')[^1]}/results");
        Assert.Equal(hash, (string?)results["dataHash"]);
        Assert.True((double)results["cells"]![0]!["metrics"]!["price"]!["mean"]! > 0);
    }

    [Fact]
    public async Task An_unknown_table_is_mapped_with_no_second_upload()
    {
        await UploadTripsAsync("Fahrten", "wann;a;b;c;d;<b>preis</b>\n" + string.Concat(Enumerable.Range(10, 30).Select(i => $"01/02/2024 08:{i};52,5{i};13,4{i};52,48;13,35;{i},50\n")));
        await Expect(Section("The first rows of trips.csv")).ToContainTextAsync("<b>preis</b>");
        await Field("Start").SelectOptionAsync("wann");
        await Field("Pickup latitude").SelectOptionAsync("a");
        await Field("Pickup longitude").SelectOptionAsync("b");
        await Field("Dropoff latitude").SelectOptionAsync("c");
        await Field("Dropoff longitude").SelectOptionAsync("d");
        await Field("Fare").SelectOptionAsync("<b>preis</b>");
        await AssertAccessibleAsync();
        await Button("Import again").ClickAsync();

        await Expect(Question).ToContainTextAsync("the day or the month");
        await Expect(Field("Start")).ToHaveValueAsync("wann");
        await Expect(Page.Locator(".data-asked")).ToContainTextAsync("Date order");
        await AssertFitsAPhoneAsync();
        await Field("Date order").SelectOptionAsync("day-first");
        await Button("Import again").ClickAsync();

        await Expect(Section("Summary")).ToContainTextAsync("2024-02-01");
        await Expect(Section("Summary")).ToContainTextAsync("25.00");
        await Expect(Section("All kept trips")).ToContainTextAsync("Estimated");
    }

    [Fact]
    public async Task A_missing_zone_table_is_added_where_it_is_asked_for()
    {
        await UploadTripsAsync("Zoned", "pickup_time,PULocationID,DOLocationID\n2024-03-05 08:00,1,2\n2024-03-05 09:00,2,1\n");
        var centroids = new FilePayload { Name = "town.csv", MimeType = "text/csv", Buffer = "zone_id,latitude,longitude\n1,40.70,-74.00\n2,40.73,-73.98\n"u8.ToArray() };
        await ChooseFileAsync(Section("Your answer").GetByLabel("Zone file"), centroids);
        await Button("Add zone table").ClickAsync();
        await Expect(Field("Zone table")).ToHaveValueAsync("town");
        await Button("Import again").ClickAsync();
        await Expect(Section("Summary")).ToContainTextAsync("town");

        await OpenAsync("/data");
        await Button("Delete town").ClickAsync();
        await Page.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Button, new() { Name = "Delete" }).ClickAsync();
        await Expect(Section("Zone tables")).Not.ToContainTextAsync("town");
    }

    [Fact]
    public async Task An_upload_that_waits_can_be_discarded()
    {
        await UploadTripsAsync("Colours", "colour,size,shape\nred,1,2\nblue,3,4\n");
        await Button("Discard the upload").ClickAsync();

        await Expect(Button("Import")).ToBeVisibleAsync();
        await Expect(Link("Colours")).ToHaveCountAsync(0);
        Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(Portal.DataFolder, "uploads")));
    }

    [Fact]
    public async Task A_selection_shows_what_it_leaves_before_it_is_saved_and_can_be_undone()
    {
        // One trip a second from 08:00 on a Tuesday.
        await UploadTripsAsync("March", SyntheticTrips.Csv(600));
        await Field("From time of day").FillAsync("08:01");
        await Field("To time of day").FillAsync("08:03");
        await Expect(Selected).ToContainTextAsync("120 trips");
        await Button("Tue").ClickAsync();
        await Expect(Selected).ToContainTextAsync("Too few trips");
        await Button("Tue").ClickAsync();
        await Button("Save selection").ClickAsync();
        await Expect(Selected).ToContainTextAsync("as you chose");

        await OpenAsync(Page.Url);
        await Expect(Selected).ToContainTextAsync("120 trips");
        await Field("South").FillAsync("50");
        await Field("South").BlurAsync();
        await Expect(Selected).ToContainTextAsync("must lie below north");
        await Expect(Button("Save selection")).ToBeDisabledAsync();
        await Button("Back to the default").ClickAsync();
        await Expect(Selected).ToContainTextAsync("600 trips");
        await Expect(Field("From time of day")).ToHaveValueAsync("");
    }

    private ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });
}
