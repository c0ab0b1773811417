using System.Text;
using Microsoft.Playwright;

namespace RidePricing.App.Tests.Browser;

public sealed class TripFormsTests(PortalFixture fixture) : BrowserTest(fixture)
{
    public static TheoryData<string> Forms => TripCases.Names;

    [Theory]
    [MemberData(nameof(Forms))]
    public async Task Each_form_of_file_gives_its_trips_after_the_answers_that_it_asks_for(string name)
    {
        var form = TripCases.All[name];
        await OpenAsync("/data");
        if (form.HasZones)
        {
            await ChooseFileAsync(Page.GetByLabel("Zone file"), Payload($"{name}.csv", Encoding.UTF8.GetBytes(TripCases.Zones)));
            await Button("Add zone table").ClickAsync();
            await Expect(Page.Locator("#data-zones")).ToHaveValueAsync(name);
        }

        await ChooseFileAsync(Page.GetByLabel("Trip files"), Payload($"{name}.csv", form.File));
        await Button("Import").ClickAsync();
        foreach (var (asked, answers) in form.Questions)
        {
            await Expect(Page.Locator($".data-asked [id='answer-{asked}']")).ToBeVisibleAsync();
            foreach (var (path, value) in answers)
            {
                var field = Page.Locator($"[id='answer-{path}']");
                await (path == "crs" ? field.FillAsync(value) : field.SelectOptionAsync(value));
            }

            await Button("Import again").ClickAsync();
        }

        await Expect(Section("Summary")).ToContainTextAsync("The centre of the trips");
        await Expect(Section("Warnings of the import")).ToHaveCountAsync(form.Warning is null ? 0 : 1);
        TripCases.Check(form, (await Portal.GetAsync($"/api/datasets/{Page.Url.Split('/')[^1]}"))["report"]!);
    }

    [Fact]
    public async Task A_folder_of_minutes_is_read_on_the_day_that_the_upload_gives()
    {
        using var folder = new TempFolder();
        folder.Write("README.md", "A morning of simulated demand.");
        for (var minute = 0; minute < 300; minute++)
        {
            folder.Write($"{minute}.csv", $"departure_time,o_lat,o_lon,d_lat,d_lon\n{TimeSpan.FromMinutes(480 + minute)},{TripCases.Rides[minute % 6].Ends}");
        }

        await OpenAsync("/data");
        await Page.GetByLabel("Choose a whole folder").CheckAsync();
        await ChooseFileAsync(Page.Locator("#trip-files[webkitdirectory]"), folder.Path);
        await Page.GetByText("How to read the files").ClickAsync();
        await Page.Locator("#answer-day").FillAsync("2024-03-19");
        await AssertAccessibleAsync();
        await Button("Import").ClickAsync();

        await Expect(Section("Summary")).ToContainTextAsync("of 300 rows");
        await Expect(Section("Summary")).ToContainTextAsync("2024-03-19");
        await Expect(Page.Locator("main")).ToContainTextAsync("and 250 more files");
    }

    private static FilePayload Payload(string name, byte[] content) => new() { Name = name, MimeType = "text/csv", Buffer = content };
}
