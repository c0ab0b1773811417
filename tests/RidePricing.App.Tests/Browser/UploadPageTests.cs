using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using RidePricing.App.Tests.Lab.Bundles;
using RidePricing.Lab.Bundles;

namespace RidePricing.App.Tests.Browser;

public class UploadPageTests(PortalFixture fixture) : BrowserTest(fixture)
{
    [Fact]
    public async Task An_upload_is_marked_everywhere_and_offers_no_further_runs()
    {
        using var bundle = new ByteArrayContent(UploadTests.BundleBytes()) { Headers = { ContentType = new("application/zip") } };
        using var answer = await Portal.Http.PostAsync("/api/experiments/import", bundle);
        var id = (string)(await answer.Content.ReadFromJsonAsync<JsonNode>())!["id"]!;

        await OpenAsync("/experiments");
        await Expect(Page.Locator(".experiment-list")).ToContainTextAsync(Uploads.Mark);
        await OpenAsync($"/compare?experiments={id}");
        await Expect(Page.Locator($"[data-cell='{id}.1']")).ToContainTextAsync(Uploads.Mark);
        await OpenAsync($"/experiments/{id}/evaluate");
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("rp.evaluate");

        await OpenAsync($"/experiments/{id}");
        await Expect(Page.GetByText(Uploads.Note)).ToBeVisibleAsync();
        await Expect(Button("Delete")).ToBeVisibleAsync();
        await Expect(Page.GetByRole(AriaRole.Button, new() { NameRegex = new("^(Add seeds|Retry|Cancel)") })).ToHaveCountAsync(0);

        // Only the policy that a clone brings along shows the name, beside the refusal.
        await OpenAsync($"/experiments/new?clone={id}");
        await Expect(Page.GetByText("rp.evaluate").First).ToBeVisibleAsync();
        await Expect(Page.Locator("option[value=external]")).ToHaveCountAsync(1);
    }
}
