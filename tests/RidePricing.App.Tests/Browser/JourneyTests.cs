using Microsoft.Playwright;
using RidePricing.App.Tests.Lab;

namespace RidePricing.App.Tests.Browser;

public sealed class JourneyTests(PortalFixture fixture) : BrowserTest(fixture)
{
    /// <summary>The last episode of the first learning curve, as Chart.js holds it; 0 before there is one.</summary>
    private const string LastEpisodeDrawn = """
        (() => {
          const canvas = document.querySelector("[aria-labelledby=learning] canvas");
          return window.ChartJsInterop.BlazorCharts.get(canvas?.id)?.data.datasets[0].data.at(-1).x ?? 0;
        })()
        """;

    private ILocator State => Page.GetByRole(AriaRole.Status, new() { Name = "State" });

    private ILocator Prices => Page.Locator("[data-metric=price] .mean");

    [Fact]
    public async Task A_newcomer_compares_IPS_with_CPS_on_their_own_trips_and_finds_it_again_after_a_restart()
    {
        await ImportSyntheticTripsAsync("March: \"rush\" & more");
        await LaunchShortQuickStartAsync("March: \"rush\" & more");

        await WaitUntilAsync($"{LastEpisodeDrawn} > 0");
        var first = await Page.EvaluateAsync<int>(LastEpisodeDrawn);
        await WaitUntilAsync($"{LastEpisodeDrawn} > {first}");

        await Expect(State).ToHaveTextAsync("Finished");
        await Expect(Page.Locator(".experiment-facts")).ToContainTextAsync("Trips: March: \"rush\" & more");
        await Expect(Section("The answer").Locator("li")).ToContainTextAsync(["with competitive pricing than with independent pricing", "% lower with competitive pricing"]);
        var prices = await Prices.AllInnerTextsAsync();
        var cells = (await Portal.GetAsync($"/api{new Uri(Page.Url).AbsolutePath}/results"))["cells"]!.AsArray();
        Assert.Equal(cells.Select(cell => (double)cell!["metrics"]!["price"]!["mean"]!), prices.Select(double.Parse), (exact, shown) => Math.Abs(exact - shown) <= 0.005);

        await Page.GotoAsync("about:blank");
        await Portal.RestartAsync();
        await OpenAsync("/experiments");
        await Link("IPS against CPS on my trips").ClickAsync();

        await Expect(State).ToHaveTextAsync("Finished");
        await Expect(Prices).ToHaveTextAsync(prices);
        await WaitUntilAsync($"{LastEpisodeDrawn} === 1200");
    }

    [Fact]
    public async Task An_open_page_says_that_the_portal_is_gone_and_comes_back_with_it()
    {
        IsExpectedError = error => error.Contains("WebSocket") || error.Contains("ERR_CONNECTION") || error.Contains("Failed to fetch");
        await OpenAsync("/experiments");

        var notice = Expect(Page.GetByText("The connection to the portal is lost")).ToBeVisibleAsync();
        await Portal.RestartAsync();
        await notice;
        await Portal.SubmitAsync("{ name: After the restart, market: competition, policies: [{ algorithm: nash }], seeds: 1 }");

        await Expect(Link("After the restart")).ToBeVisibleAsync();
    }

    private async Task ImportSyntheticTripsAsync(string name)
    {
        await UploadTripsAsync(name, SyntheticTrips.Csv(600));
        await Expect(Link("Use in an experiment")).ToBeVisibleAsync();
    }

    private async Task LaunchShortQuickStartAsync(string trips)
    {
        await Link("Studies").ClickAsync();
        await Page.GetByRole(AriaRole.Combobox, new() { Name = "Demand" }).SelectOptionAsync(trips);
        await Page.Locator(".featured a[href*='trips=']").ClickAsync();
        await Expect(Page.GetByLabel("Trips", new() { Exact = true })).ToHaveValueAsync(trips);
        await Page.GetByLabel("YAML", new() { Exact = true }).FillAsync($$"""
            name: IPS against CPS on my trips
            market: competition
            trips: '{{trips}}'
            policies: [{ name: MADQN, algorithm: dqn, episodes: 1200 }, { name: Equilibrium, algorithm: nash }]
            sweep: { scenario.scheme: [ips, cps] }
            answer: { along: scenario.scheme }
            seeds: 2
            """);
        await Expect(Page.GetByLabel("Name", new() { Exact = true }).First).ToHaveValueAsync("IPS against CPS on my trips");
        await Button("Launch").ClickAsync();
    }
}
