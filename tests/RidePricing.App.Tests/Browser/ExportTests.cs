using System.Net;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using RidePricing.App.Portal.Export;
using RidePricing.App.Tests.Lab;

namespace RidePricing.App.Tests.Browser;

public sealed class ExportTests(PortalFixture fixture) : BrowserTest(fixture)
{
    private const string Name = "<i>Fares</i> \"a\"; ../é";
    private const string Nash = $"name: '{Name}'\nmarket: competition\npolicies: [{{ algorithm: nash }}]\nsweep: {{ scenario.scheme: [ips, cps] }}\nevaluationEpisodes: 2";

    [Fact]
    public async Task A_bundle_from_the_menu_is_imported_with_the_same_results()
    {
        using var folder = new TempFolder();
        var id = await Portal.SubmitAsync(Nash);
        await Portal.WaitUntilEndedAsync(id);
        await OpenAsync($"/experiments/{id}");
        await Button("Export").ClickAsync();
        var download = await Page.RunAndWaitForDownloadAsync(() => Page.Locator(".export-item", new() { HasText = "Bundle" }).ClickAsync());
        Assert.Equal("i-fares-i-a-é-bundle.zip", download.SuggestedFilename.Normalize());
        await download.SaveAsAsync(folder.PathOf("bundle.zip"));

        await OpenAsync("/experiments");
        IsExpectedError = text => text.Contains("400", StringComparison.Ordinal);
        await Page.GetByLabel("Import a bundle").SetInputFilesAsync(folder.Write("other.zip", "Not a bundle"));
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("not a RidePricing bundle");
        await Button("Close").ClickAsync();
        await Page.GetByLabel("Import a bundle").SetInputFilesAsync(folder.PathOf("bundle.zip"));
        await Expect(Page.Locator("h1")).ToHaveTextAsync(Name);
        var copy = Page.Url.Split('/')[^1];
        Assert.NotEqual(id, copy);
        Assert.Equal(await Portal.Http.GetStringAsync($"/api/experiments/{id}/export/points.json"), await Portal.Http.GetStringAsync($"/api/experiments/{copy}/export/points.json"));
    }

    [Fact]
    public async Task What_the_command_line_writes_opens_offline_and_in_a_portal_without_its_trips()
    {
        using var folder = new TempFolder();
        var run = await ProductProcess.RunAsync(
            "run", folder.Write("nash.yaml", Nash), "--set", "seeds=2", "--trips", folder.Write("march.csv", SyntheticTrips.Csv(2000)), "--json", "--out", folder.PathOf("a/b"));
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.NotEmpty(Directory.GetFiles(folder.PathOf("a/b/charts"), "*.svg"));

        await Page.SetContentAsync(await File.ReadAllTextAsync(folder.PathOf("a/b/report.html")));
        await Expect(Page.Locator("h1")).ToHaveTextAsync(Name);
        await Expect(Page.Locator("figure svg").First).ToBeVisibleAsync();
        await AssertFitsAPhoneAsync();

        using var bundle = new ByteArrayContent(await File.ReadAllBytesAsync(folder.PathOf("a/b/bundle.zip"))) { Headers = { ContentType = new("application/zip") } };
        using var response = await Portal.Http.PostAsync("/api/experiments/import", bundle);
        Assert.Equal(HttpStatusCode.Created, response.StatusCode);
        var route = response.Headers.Location!.ToString();
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(run.Output), await Portal.GetAsync($"{route}/results")));
        foreach (var file in ExportFormat.All.Select(format => format.FileName))
        {
            var served = await Portal.Http.GetByteArrayAsync($"{route}/export/{file}");
            Assert.True(Path.GetExtension(file) is ".zip" or ".html" ? served.Length > 1000 : served.SequenceEqual(File.ReadAllBytes(folder.PathOf($"a/b/{file}"))), file);
        }

        Assert.Equal(HttpStatusCode.NotFound, (await Portal.Http.GetAsync($"{route}/export/metric.csv")).StatusCode);
        await OpenAsync(route["/api".Length..]);
        await Expect(Page.GetByText("Trips: march.csv").First).ToBeVisibleAsync();
    }
}
