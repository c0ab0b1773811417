using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace RidePricing.App.Tests.Browser;

public sealed partial class ShellTests(PortalFixture fixture) : BrowserTest(fixture)
{
    private ILocator Root => Page.Locator("html");

    [Fact]
    public async Task Every_script_style_sheet_and_icon_has_a_length()
    {
        var assets = AssetAddress().Matches(await Portal.Http.GetStringAsync("/")).Select(match => match.Groups[1].Value).ToList();

        Assert.Contains(assets, asset => asset.Contains("Chart.min"));
        foreach (var asset in assets)
        {
            Assert.True((await Portal.Http.GetByteArrayAsync(asset)).Length > 100, $"{asset} is empty.");
        }
    }

    [Fact]
    public async Task The_theme_follows_the_system_until_the_user_picks_the_other()
    {
        await OpenAsync("/");
        await Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await Expect(Page.Locator("body")).ToHaveCSSAsync("background-color", "rgb(16, 21, 28)");

        await Button("Switch to the light theme").ClickAsync();
        await Expect(Root).ToHaveAttributeAsync("data-theme", "light");
        await OpenAsync("/experiments");

        await Expect(Page.Locator("body")).ToHaveCSSAsync("background-color", "rgb(246, 247, 249)");
    }

    [Fact]
    public async Task Each_link_of_the_navigation_opens_its_page_and_is_the_only_one_marked()
    {
        await OpenAsync("/");
        var navigation = Page.GetByRole(AriaRole.Navigation, new() { Name = "Main" });

        foreach (var name in new[] { "New experiment", "Experiments", "Trip data", "Library", "Studies" })
        {
            await navigation.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).ClickAsync();

            await Expect(Page.Locator("h1")).ToHaveTextAsync(name);
            await Expect(navigation.Locator("[aria-current]")).ToHaveTextAsync([name]);
        }
    }

    [Fact]
    public async Task An_unknown_address_gets_a_page_and_an_unknown_api_route_does_not()
    {
        IsExpectedError = error => error.Contains("404");

        Assert.Equal(404, (await Page.GotoAsync("/no/such/page"))!.Status);
        await Expect(Page.Locator("h1")).ToHaveTextAsync("Page not found");
        await OpenAsync("/experiments/unknown");
        await Expect(Page.Locator("h1")).ToHaveTextAsync("Page not found");

        using var request = new HttpRequestMessage(HttpMethod.Get, "/api/nothing") { Headers = { { "Accept", "text/html" } } };
        using var response = await Portal.Http.SendAsync(request);
        Assert.Equal(HttpStatusCode.NotFound, response.StatusCode);
        Assert.NotEqual("text/html", response.Content.Headers.ContentType?.MediaType);
    }

    [GeneratedRegex("""<(?:script|link)\b[^>]*\b(?:src|href)="([^"]+)""")]
    private static partial Regex AssetAddress();
}
