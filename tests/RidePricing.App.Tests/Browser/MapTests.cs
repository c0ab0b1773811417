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
        await Expect(Page.Locator(".map[data-drawn]").GetByRole(AriaRole.Application)).ToHaveCountAsync(3);

        var slider = Page.GetByRole(AriaRole.Slider, new() { Name = "Time" });
        var first = await Page.EvaluateAsync<string>(Picture);
        await slider.PressAsync("End");
        Assert.NotEqual(first, await Page.EvaluateAsync<string>(Picture));
        await slider.PressAsync("Home");
        Assert.Equal(first, await Page.EvaluateAsync<string>(Picture));
        await slider.PressAsync("Space");
        await Expect(slider).Not.ToHaveValueAsync("0");

        await slider.PressAsync("End");

        // The keyboard moves all three maps, and each tells the value of the same place.
        var (maps, tips) = (Page.GetByRole(AriaRole.Application), Page.Locator(".map-tip"));
        await maps.First.PressAsync("Equal");
        await Expect(tips.First).ToContainTextAsync("3 Idle drivers");
        for (var clock = System.Diagnostics.Stopwatch.StartNew(); !(await tips.First.InnerTextAsync()).StartsWith('2');)
        {
            Assert.True(clock.Elapsed < ProductProcess.Patience, "The map does not move.");
            await maps.First.PressAsync("ArrowLeft");
            await WaitUntilAsync("!document.querySelector('.leaflet-pan-anim')");
        }

        await Expect(tips).ToContainTextAsync(["2 Idle drivers", "2 Idle drivers", "2 Difference"]);
        double[] values = [.. (await tips.AllInnerTextsAsync()).Select(text => double.Parse(text.Split(": ")[1].Split(' ')[0]))];
        Assert.Equal(values[1] - values[0], values[2], 0.11);
        await Page.GetByLabel("Side by side").UncheckAsync();
        await Expect(Page.Locator(".map[data-drawn] .map-sheet")).ToHaveCountAsync(1);
        await Page.GetByLabel("Side by side").CheckAsync();
        await Expect(Page.Locator(".map[data-drawn] .map-sheet")).ToHaveCountAsync(3);

        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();
    }
}
