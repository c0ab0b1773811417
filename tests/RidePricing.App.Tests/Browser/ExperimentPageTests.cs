using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace RidePricing.App.Tests.Browser;

public sealed class ExperimentPageTests(PortalFixture fixture) : BrowserTest(fixture)
{
    private ILocator State => Page.GetByRole(AriaRole.Status, new() { Name = "State" });

    [Theory]
    [InlineData(ColorScheme.Light)]
    [InlineData(ColorScheme.Dark)]
    public async Task Results_show_verdicts_settings_and_the_users_text_as_text(ColorScheme scheme)
    {
        await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
        await OpenFinishedAsync("""
            name: <b>Bold</b> & plain
            market: competition
            policies: [{ name: <i>Nash</i>, algorithm: nash }, { algorithm: premium }]
            sweep: { scenario.requests: [30, 60, 90] }
            seeds: [4, 7]
            claims:
              - { text: Fares are positive, metric: price, atLeast: 0, calibration: true }
              - { text: Fares are huge, metric: price, atLeast: 100 }
            """);

        await Expect(Page.Locator("h1")).ToHaveTextAsync("<b>Bold</b> & plain");
        await Expect(Section("Comparison")).ToContainTextAsync("<i>Nash</i>");
        await Expect(Section("Claims").Locator(".badge")).ToHaveTextAsync(["Holds", "Calibration", "Does not hold"]);
        await Button("premium, 60 requests · seed 7").ClickAsync();
        await Expect(Page.GetByLabel("Resolved settings")).ToContainTextAsync("requests: 60");
        await Expect(Page.GetByLabel("Resolved settings")).ToContainTextAsync("maxPickupSeconds: 600");
        await Expect(Page.Locator(".run-details")).ToContainTextAsync("cpu");
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();
    }

    [Fact]
    public async Task One_seed_gives_no_interval_and_the_page_says_so()
    {
        await OpenFinishedAsync("{ market: competition, policies: [{ algorithm: nash }, { algorithm: premium }], seeds: 1 }");

        await Expect(Section("The answer")).ToContainTextAsync("one seed gives no interval");
        await Expect(Section("Comparison")).ToContainTextAsync("One seed gives no interval");
        await Expect(Page.Locator(".whisker")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_market_that_serves_nobody_shows_gaps_and_breaks_nothing()
    {
        // No passenger accepts this fare, so there is no winning price.
        await OpenFinishedAsync("{ market: competition, scenario: { satisfaction: 0.5 }, policies: [{ algorithm: fixed, price: 3 }], seeds: 2 }");

        await Expect(Page.Locator("[data-metric=price] .mean")).ToHaveTextAsync("–");
        await Expect(Section("At a glance")).ToContainTextAsync("No values");
        await Section("At a glance").GetByLabel("Metric").SelectOptionAsync("serviceRate");
        await Expect(Section("At a glance").Locator("canvas")).ToBeVisibleAsync();
        await Expect(Page.Locator("main")).Not.ToContainTextAsync("NaN");
    }

    [Fact]
    public async Task A_learner_that_diverges_fails_with_its_cause_beside_the_results_of_the_rest()
    {
        var id = await Portal.SubmitAsync("{ market: competition, policies: [{ algorithm: dqn, learningRate: 1e9, episodes: 20 }, { algorithm: nash }], seeds: 1 }");
        await OpenAsync($"/experiments/{id}");

        await Expect(State).ToHaveTextAsync("Failed");
        await Expect(Section("Runs").Locator(".badge")).ToHaveTextAsync(["Failed", "Finished"]);
        await Expect(Section("Runs")).ToContainTextAsync("diverged");
        await Expect(Page.Locator("[data-metric=price] .mean")).ToHaveTextAsync([new Regex("^–$"), new Regex(@"^\d")]);
    }

    [Fact]
    public async Task Runs_can_be_cancelled_and_retried_one_by_one_or_all_at_once()
    {
        var id = await Portal.SubmitAsync("{ market: competition, policies: [{ algorithm: q-learning, episodes: 100000 }], seeds: 3 }");
        await OpenAsync($"/experiments/{id}");
        var states = Section("Runs").Locator(".badge");
        await Expect(states).ToHaveTextAsync(["Running", "Running", "Queued"]);

        await Button("Cancel q-learning, seed 1").ClickAsync();
        await Expect(states).ToHaveTextAsync(["Cancelled", "Running", "Running"]);
        await Button("Retry").ClickAsync();
        await Expect(states).ToHaveTextAsync(["Queued", "Running", "Running"]);
        await Button("Cancel").ClickAsync();

        await Expect(states).ToHaveTextAsync(["Cancelled", "Cancelled", "Cancelled"]);
        await Expect(State).ToHaveTextAsync("Cancelled");
    }

    [Fact]
    public async Task Fitted_values_and_warnings_are_on_the_page()
    {
        await OpenFinishedAsync("""
            market: competition
            seeds: 3
            scenario: { scheme: ips }
            policies:
              - { name: Wide, algorithm: formula, rules: { price: k * sqrt(cost * quality) }, parameters: { k: { min: 0.5, max: 4 } } }
              - { name: <i>Narrow</i>, algorithm: formula, rules: { price: k * sqrt(cost * quality) }, parameters: { k: { min: 1, max: 1.2 } } }
            """);

        await Expect(Section("Warnings")).ToContainTextAsync("<i>Narrow</i>: The fit of \"k\" ended at its upper limit");
        await Expect(Section("Fitted parameters")).ToContainTextAsync("(at max)");
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();
    }

    private async Task OpenFinishedAsync(string experiment)
    {
        await OpenAsync($"/experiments/{await Portal.SubmitAsync(experiment)}");
        await Expect(State).ToHaveTextAsync("Finished");
    }
}
