using System.IO.Compression;
using System.Text;
using Microsoft.Playwright;
using RidePricing.App.Tests.Lab;

namespace RidePricing.App.Tests.Browser;

public sealed class CityPathTests(PortalFixture fixture) : BrowserTest(fixture)
{
    private const string FareRise = "Does a fare rise reach the drivers?", DropLabel = "Drop your trip file here";

    private ILocator Effect => Page.GetByRole(AriaRole.Status, new() { Name = "Today under these assumptions" });

    [Fact]
    public async Task From_the_first_page_New_Yorks_trips_and_streets_become_a_shared_answer_within_ten_clicks()
    {
        FilePayload[] files = [NewYorkEvening(), Payload("manhattan.osm.pbf", File.ReadAllBytes(Prerequisite.SharedRoads("manhattan-2021.osm.pbf")))];
        List<string> requests = [];
        Page.Request += (_, request) => requests.Add(request.Url);
        await OpenAsync("/");

        // The browser does the counting, and typing anywhere would count as YAML.
        await Page.EvaluateAsync("""
            () => {
              window.effort = { clicks: 0, keys: 0 };
              addEventListener("pointerdown", () => effort.clicks++, true);
              addEventListener("input", event => effort.keys += event.target.type !== "file", true);
            }
            """);
        var input = await ListeningAsync(Page.GetByLabel(DropLabel));
        await (await Page.RunAndWaitForFileChooserAsync(() => input.ClickAsync())).SetFilesAsync(files);

        await Expect(Page.Locator(".lead")).ToContainTextAsync("2015-12-01, on the streets of manhattan.");
        await Expect(Page.Locator("figure.map[data-drawn]")).ToContainTextAsync("OpenStreetMap");
        await Expect(Section("Today's market")).ToContainTextAsync("nine in ten wait under");
        await Expect(Section("Warnings")).ToContainTextAsync("Only one day is held out");
        var errors = await Section("How well it fits").Locator("tbody tr").First.Locator("td").AllInnerTextsAsync();
        Assert.InRange(double.Parse(errors[0].Split('\u00a0')[0]), 5, double.Parse(errors[1].Split('\u00a0')[0]) - 0.1);
        await AssertAccessibleAsync();

        await Link("Pick a question").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Article, new() { Name = FareRise })).ToContainTextAsync("About ");
        await Button($"Ask: {FareRise}").ClickAsync();
        var answer = await Section("The answer").Locator("strong").First.InnerTextAsync();
        Assert.Contains("higher with", answer);
        await Expect(Page.Locator(".experiment-facts")).ToContainTextAsync("Trips: new-york · Roads: manhattan");
        await Button("Share").ClickAsync();
        var link = await Page.Locator(".secret input").InputValueAsync();

        Assert.InRange(await Page.EvaluateAsync<int>("effort.clicks"), 4, 10);
        Assert.Equal(0, await Page.EvaluateAsync<int>("effort.keys"));
        await Page.GotoAsync(link);
        await Expect(Page.Locator("body")).ToContainTextAsync(answer);

        await OpenAsync("/");
        await Expect(Section("Your cities").GetByRole(AriaRole.Link, new() { Name = "new-york" })).ToBeVisibleAsync();
        await Expect(Section("Recent answers")).ToContainTextAsync(answer);
        Assert.Contains($"{Portal.Url}/api/cities", requests);
        Assert.All(requests, url => Assert.StartsWith(Portal.Url + "/", url));
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();
    }

    [Fact]
    public async Task The_import_asks_within_the_path_and_an_assumption_typed_there_reaches_the_question()
    {
        IsExpectedError = error => error.Contains("400", StringComparison.Ordinal);
        await OpenAsync("/");
        await DropAsync(Payload("streets.osm", SyntheticRoads.Osm(6)));
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("There is no trip file among these");
        await DropAsync(Payload("odd.csv", SyntheticTrips.Csv(300).Replace("pickup_lat", "a")), Payload("streets.osm", SyntheticRoads.Osm(6)));
        await Page.Locator("[id='answer-columns.pickupLatitude']").SelectOptionAsync(new SelectOptionValue { Label = "a (2)" });
        await Button("Import again").PressAsync("Enter");
        await Expect(Page.Locator(".lead")).ToContainTextAsync("on the streets of streets.");
        await Expect(Effect).ToContainTextAsync("vehicles");
        var usual = await Effect.InnerTextAsync();

        var utilisation = Page.GetByLabel("Today's utilisation", new() { Exact = true });
        await utilisation.FillAsync("2");
        await utilisation.PressAsync("Enter");
        await Expect(Section("What is assumed").GetByRole(AriaRole.Alert)).ToContainTextAsync("0.05 to 0.9");
        await utilisation.FillAsync("0.3");
        await utilisation.PressAsync("Tab");
        await Expect(Section("What is assumed")).ToContainTextAsync("outside the plausible range");
        await Expect(Effect).ToContainTextAsync("vehicles");
        Assert.NotEqual(usual, await Effect.InnerTextAsync());
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();

        await Link($"Customise: {FareRise}").PressAsync("Enter");
        await WaitUntilAsync("/utilisation: 0.3/.test(document.querySelector('.editor-yaml textarea')?.value)");
        await Page.GoBackAsync();
        await Link("Write your own rule").PressAsync("Enter");
        await Expect(Page.GetByLabel("Trips", new() { Exact = true })).ToHaveValueAsync("odd");
        await Page.GoBackAsync();
        await Button("Reset to 0.55: Today's utilisation").PressAsync("Enter");
        await Expect(utilisation).ToHaveValueAsync("0.55");
        await Expect(Effect).ToHaveTextAsync(usual);
    }

    private async Task DropAsync(params FilePayload[] files) => await (await ListeningAsync(Page.GetByLabel(DropLabel))).SetInputFilesAsync(files);

    private static FilePayload Payload(string name, string text) => Payload(name, Encoding.UTF8.GetBytes(text));

    private static FilePayload Payload(string name, byte[] bytes) => new() { Name = name, MimeType = "application/octet-stream", Buffer = bytes };

    /// <summary>Every twentieth row from 18:00 to 22:00, as the Taxi &amp; Limousine Commission wrote it.</summary>
    private static FilePayload NewYorkEvening()
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(Prerequisite.SharedTrips("nyc-yellow-2015-12-01.csv.gz")), CompressionMode.Decompress));
        var text = new StringBuilder().AppendLine(reader.ReadLine());
        for (var row = 0; reader.ReadLine() is { } line; row++)
        {
            if (row % 20 == 0 && DateTime.Parse(line.Split(',')[1]).Hour is >= 18 and < 22)
            {
                text.AppendLine(line);
            }
        }

        return Payload("new-york.csv", text.ToString());
    }
}
