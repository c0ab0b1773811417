using Microsoft.Playwright;

namespace RidePricing.App.Tests.Browser;

public sealed class MapTests(PortalFixture fixture) : BrowserTest(fixture)
{
    private const string Picture = "document.querySelector('.map canvas').toDataURL()";

    [Fact]
    public async Task The_views_are_drawn_and_the_slider_changes_the_map()
    {
        var id = await Portal.SubmitAsync("""
            market: subsidy
            scenario: { town: airport }
            policies: [{ algorithm: random }]
            sweep: { scenario.scheme: [uniform, surge], scenario.budget: [0, 500] }
            seeds: 2
            """);
        await Portal.WaitUntilEndedAsync(id);
        await OpenAsync($"/experiments/{id}");

        await Expect(Section("At a glance").Locator("canvas.chartjs-render-monitor")).ToHaveCountAsync(2);
        await Expect(Section("At a glance").Locator(".gains tbody th")).ToHaveTextAsync(["a uniform subsidy", "a surge subsidy"]);
        await Expect(Section("At a glance")).ToContainTextAsync("none, in any place or at any time");
        await Expect(Page.Locator(".map-clock")).Not.ToBeEmptyAsync();
        await Expect(Section("Maps").Locator("canvas")).ToHaveCountAsync(2);

        var slider = Page.GetByRole(AriaRole.Slider, new() { Name = "Time" });
        var first = await Page.EvaluateAsync<string>(Picture);
        await slider.PressAsync("End");
        Assert.NotEqual(first, await Page.EvaluateAsync<string>(Picture));
        await slider.PressAsync("Home");
        Assert.Equal(first, await Page.EvaluateAsync<string>(Picture));
        await slider.PressAsync("Space");
        await Expect(slider).Not.ToHaveValueAsync("0");

        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();
    }
}
