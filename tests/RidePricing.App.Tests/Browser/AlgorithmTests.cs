using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace RidePricing.App.Tests.Browser;

public sealed class AlgorithmTests(PortalFixture fixture) : BrowserTest(fixture)
{
    private ILocator Rule => Field("price");

    [Fact]
    public async Task A_rule_is_written_corrected_tried_fitted_saved_and_compared_with_a_learner()
    {
        await OpenAsync("/");
        await Link("New algorithm").ClickAsync();
        await Button("Scenario, seeds and YAML").ClickAsync();
        await Field("Pricing").SelectOptionAsync("ips");
        await Field("Seeds").FillAsync("2");
        await Button("Back to the algorithm").ClickAsync();
        await Expect(Button("Scenario, seeds and YAML")).ToBeVisibleAsync();

        await Rule.FillAsync("");
        await Rule.PressSequentiallyAsync("k * sq");
        await Rule.PressAsync("Enter");
        await Rule.PressSequentiallyAsync("cost * qualty)");
        await Expect(Rule).ToHaveValueAsync("k * sqrt(cost * qualty)");
        await Button("Make k a parameter").ClickAsync();
        await Expect(Rule).ToHaveAccessibleDescriptionAsync(Holding("Did you mean \"quality\"?"));
        await Expect(Page.Locator("formula-box mark")).ToHaveTextAsync("qualty");
        await Expect(Button("Try it")).ToBeDisabledAsync();
        await Rule.PressAsync("End");
        foreach (var key in new[] { "ArrowLeft", "Backspace", "Backspace", "i", "Tab" })
        {
            await Rule.PressAsync(key);
        }

        await Expect(Rule).ToHaveValueAsync("k * sqrt(cost * quality)");
        await Expect(Page.GetByRole(AriaRole.Img, new() { Name = "price (per km) by quality" })).ToBeVisibleAsync();
        await Field("k").FillAsync("1000");
        await Button("Try it").ClickAsync();
        await Expect(Section("Try-out")).ToContainTextAsync(new Regex(@"Baseline: nash[\s\S]*\s[1-9]\d* clipped"));

        await Field("Kind of k").SelectOptionAsync("range");
        await Field("k: min").FillAsync("1");
        await Field("k: max").FillAsync("3");
        await Field("Objective").FillAsync("providerUtility");
        await Expect(Section("Try-out")).ToContainTextAsync("from before your last edit");
        await Button("Try it").ClickAsync();
        await Expect(Section("Try-out")).ToContainTextAsync("k is tried at 2,");
        await AssertAccessibleAsync();

        await Button("Save policy").ClickAsync();
        await Field("Save as").FillAsync("Root");
        await Button("Save").ClickAsync();
        await Expect(Page.GetByText("Saved \"Root\" to the library.")).ToBeVisibleAsync();
        await Button("Launch").ClickAsync();
        await Expect(Section("Fitted parameters")).ToContainTextAsync(new Regex(@"1\.7[0-6]"));

        await Link("Library").ClickAsync();
        await Link("Open Root").ClickAsync();
        await Expect(Field("k: max")).ToHaveValueAsync("3");
        await Button("Add a built-in algorithm").ClickAsync();
        await Page.GetByRole(AriaRole.Menuitem, new() { Name = "q-learning", Exact = true }).ClickAsync();
        await Button("Scenario, seeds and YAML").ClickAsync();
        await Field("Seeds").FillAsync("2");
        await Page.GetByRole(AriaRole.Group, new() { Name = "Policy 3" }).GetByLabel("Episodes", new() { Exact = true }).FillAsync("5");
        await Expect(Field("YAML")).ToHaveValueAsync(Holding("episodes: 5"));
        await Button("Launch").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Status, new() { Name = "State" })).ToHaveTextAsync("Finished");
        await Expect(Section("Comparison")).ToContainTextAsync("Root");
        await Expect(Section("Comparison")).ToContainTextAsync("q-learning");
    }

    [Fact]
    public async Task Completion_works_by_keyboard_and_a_learner_picks_from_the_declarations()
    {
        await OpenAsync("/algorithms/new");
        await Field("Market").SelectOptionAsync("surge");
        await Expect(Section("Signals")).ToContainTextAsync("nearIdle");
        await Rule.FillAsync("");
        await Rule.PressSequentiallyAsync("near");
        await Expect(Page.GetByRole(AriaRole.Listbox).GetByRole(AriaRole.Option)).ToHaveCountAsync(2);
        await AssertAccessibleAsync();
        await Rule.PressAsync("ArrowDown");
        await Rule.PressAsync("Enter");
        await Expect(Rule).ToHaveValueAsync("nearRequests");
        await Rule.PressAsync("Tab");
        await Expect(Rule).Not.ToBeFocusedAsync();
        await Button("Try it").ClickAsync();
        await Expect(Section("Try-out")).ToContainTextAsync("Baseline: fixed");
        await AssertFitsAPhoneAsync();

        await Field("Algorithm").SelectOptionAsync("ppo");
        await Page.GetByRole(AriaRole.Checkbox, new() { Name = "minute", Exact = true }).CheckAsync();
        await Field("Reward").FillAsync("profit + servd");
        await Expect(Field("Reward")).ToHaveAccessibleDescriptionAsync(Holding("Did you mean \"served\"?"));
        await Button("Scenario, seeds and YAML").ClickAsync();
        await Expect(Field("YAML")).ToHaveValueAsync(Holding("observe: [minute]"));
    }

    private static Regex Holding(string text) => new(Regex.Escape(text));

    private ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true }).And(Page.Locator("input, select, textarea"));
}
