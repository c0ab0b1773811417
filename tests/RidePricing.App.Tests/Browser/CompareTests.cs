using System.Buffers.Binary;
using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace RidePricing.App.Tests.Browser;

public sealed class CompareTests(PortalFixture fixture) : BrowserTest(fixture)
{
    private const string Hostile = "<img src=x onerror=alert(1)> ../=1+\"1\"";

    private const string Sweep = $$"""
        name: '{{Hostile}}'
        market: competition
        policies: [{ name: '{{Hostile}}', algorithm: nash }, { name: Premium, algorithm: premium }]
        sweep: { scenario.scheme: [ips, cps], scenario.requests: [20, 30, 40] }
        seeds: 3
        evaluationEpisodes: 1
        """;

    [Fact]
    public async Task A_comparison_is_built_in_the_page_kept_in_its_URL_and_equal_to_the_APIs()
    {
        var id = await Portal.SubmitAsync(Sweep);
        await Portal.WaitUntilEndedAsync(id);
        await OpenAsync("/compare");
        await AssertAccessibleAsync();

        await Page.GetByRole(AriaRole.Combobox, new() { Name = "Add" }).SelectOptionAsync(id);
        await Expect(Page.Locator(".findings tbody tr")).ToHaveCountAsync(12);
        await Expect(Page.Locator(".heat")).ToHaveCountAsync(2);
        await Section("Against the baseline").GetByRole(AriaRole.Combobox, new() { Name = "Baseline" }).SelectOptionAsync("3");
        await Expect(Page.Locator(".findings tbody tr").First).ToHaveAttributeAsync("data-cell", $"{id}.3");
        await Section("Against the baseline").GetByRole(AriaRole.Combobox, new() { Name = "Metric" }).SelectOptionAsync("serviceRate");
        await Assertions.Expect(Page).ToHaveURLAsync(new Regex("metric=serviceRate"));
        await Page.Locator(".cell-picker summary").ClickAsync();
        await Page.Locator(".picked-cells input").Last.UncheckAsync();
        await Assertions.Expect(Page).ToHaveURLAsync(new Regex("cells="));
        await Page.ReloadAsync();

        var cells = (await Portal.GetAsync($"/api/compare{new Uri(Page.Url).Query}"))["cells"]!.AsArray();
        await Expect(Page.Locator(".findings tbody tr")).ToHaveCountAsync(11);
        await Expect(Page.Locator($"[data-cell='{id}.0'] .finding")).ToHaveTextAsync((string)cells[0]!["finding"]!["sentence"]!);
        await Expect(Page.Locator($"[data-cell='{id}.0'] .finding")).ToContainTextAsync(Hostile);
        await Expect(Page.Locator($"[data-cell='{id}.1']")).ToContainTextAsync("unpaired");
        await Expect(Page.Locator($"[data-cell='{id}.3'] .seed-plot i")).ToHaveCountAsync(3);
        await Expect(Page.Locator(".differing thead th")).ToHaveTextAsync(["Policy", "Pricing", "Requests", "Algorithm"]);
        await Expect(Page.Locator("main img")).ToHaveCountAsync(0);
        await AssertAccessibleAsync();

        var download = await Page.RunAndWaitForDownloadAsync(() => Page.Locator(".heat .save-image").First.ClickAsync());
        var png = await File.ReadAllBytesAsync(await download.PathAsync(), TestContext.Current.CancellationToken);
        Assert.Matches(@"^ridepricing-[a-z0-9-]+\.png$", download.SuggestedFilename);
        Assert.Equal("PNG"u8, png.AsSpan(1, 3));
        Assert.InRange(BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)), 800, 3000);

        await Page.GoBackAsync();
        await Expect(Page.Locator(".findings tbody tr")).ToHaveCountAsync(12);
        await AssertFitsAPhoneAsync();
    }

    [Fact]
    public async Task A_link_to_a_missing_experiment_says_so()
    {
        await OpenAsync("/compare?experiments=gone");
        using var response = await Portal.Http.GetAsync("/api/compare?experiments=gone", TestContext.Current.CancellationToken);

        await Expect(Page.GetByRole(AriaRole.Alert).Filter(new() { HasText = "There is no experiment \"gone\"" })).ToBeVisibleAsync();
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
    }
}
