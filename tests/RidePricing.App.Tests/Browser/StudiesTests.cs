using Microsoft.Playwright;
using RidePricing.Experiments;

namespace RidePricing.App.Tests.Browser;

public sealed class StudiesTests(PortalFixture fixture) : BrowserTest(fixture)
{
    [Fact]
    public async Task One_click_runs_the_quick_start_and_it_is_then_among_the_recent_answers()
    {
        var quickStart = StudyLibrary.All[0].Experiment;
        await OpenAsync("/#surge");
        await Expect(Page.GetByRole(AriaRole.Article)).ToHaveCountAsync(StudyLibrary.All.Count);
        await AssertAccessibleAsync();

        await Button("Run the quick start").First.DblClickAsync();
        await Expect(Page.Locator("h1")).ToHaveTextAsync(quickStart.Name);
        await Button("Cancel").ClickAsync();
        await Link("Cities").ClickAsync();

        await Expect(Section("Recent answers").GetByRole(AriaRole.Listitem)).ToHaveCountAsync(1);
        await Expect(Section("Recent answers")).ToContainTextAsync("Cancelled");
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();
    }
}
