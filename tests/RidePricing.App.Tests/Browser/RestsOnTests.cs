using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace RidePricing.App.Tests.Browser;

public sealed class RestsOnTests(PortalFixture fixture) : BrowserTest(fixture)
{
    [Fact]
    public async Task One_click_varies_a_citys_assumptions_and_draws_the_tornado()
    {
        var id = await Portal.SubmitAsync("""
            market: city
            scenario: { window: { from: "17:00", to: "17:20" }, warmUpMinutes: 10, demandScale: 0.5 }
            policies: [{ name: Today, algorithm: today }, { name: <i>Three</i>, algorithm: today, scenario: { platforms: [1, 1, 1], scheme: cps } }]
            answer: { metric: fareRatio }
            seeds: 1
            evaluationEpisodes: 1
            """);
        await Portal.WaitUntilEndedAsync(id);
        await OpenAsync($"/experiments/{id}");
        var section = Section("What it rests on");
        await Expect(section).ToContainTextAsync("The town and its trips are synthetic");

        await Button("Vary the assumptions").DblClickAsync();

        await Expect(section).ToContainTextAsync("riders.sharingDislike, as no ride is pooled");
        await Portal.WaitUntilEndedAsync(id);
        await Expect(section.Locator("summary")).ToHaveTextAsync(new Regex("^The change in .* to “<i>Three</i>” ranges from .* matters most.$"));
        await Expect(section.Locator(".tornado-plot .tornado-bar")).ToHaveCountAsync(2 * 11);
        await Expect(section.GetByRole(AriaRole.Button)).ToHaveCountAsync(0);
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();
    }
}
