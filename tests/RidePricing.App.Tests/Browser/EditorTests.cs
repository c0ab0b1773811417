using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace RidePricing.App.Tests.Browser;

public sealed class EditorTests(PortalFixture fixture) : BrowserTest(fixture)
{
    private ILocator Yaml => Field("YAML");

    [Fact]
    public async Task The_form_and_the_yaml_follow_each_other()
    {
        await OpenAsync("/experiments/new");
        await Field("Name").PressSequentiallyAsync("Fast typing: nothing is lost");
        await Field("Fleets").FillAsync("40, 60");
        await Expect(Yaml).ToHaveValueAsync(Holding("fleets: [40, 60]"));
        await Expect(Yaml).ToHaveValueAsync(Holding("name: \"Fast typing: nothing is lost\""));

        await Yaml.FillAsync("market: competition\nscenario: { scheme: ips }\npolicies: [nash, premium]\nseeds: 4\n");
        await Expect(Field("Pricing")).ToHaveValueAsync("ips");
        await Expect(Field("Fleets")).ToHaveValueAsync("[80, 80, 80]");
        await Expect(Section("Launch")).ToContainTextAsync("8 runs");

        await PickAsync("Sweep a setting", "scenario.requests");
        await Field("scenario.requests").FillAsync("10, 20, 30");
        await Expect(Section("Launch")).ToContainTextAsync("24 runs");
        await Expect(Page.GetByRole(AriaRole.Menuitem)).ToHaveCountAsync(0);
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();
    }

    [Fact]
    public async Task An_error_shows_as_it_is_typed_and_broken_yaml_is_kept()
    {
        await OpenAsync("/experiments/new");
        await Field("Requests").FillAsync("-3");
        await Expect(Field("Requests")).ToHaveAccessibleDescriptionAsync(Holding("is -3, but must be a whole number"));
        await Expect(Button("Launch")).ToBeDisabledAsync();

        await Field("Requests").FillAsync("30");
        await Expect(Button("Launch")).ToBeEnabledAsync();

        const string Broken = "market: competition\npolicies: [nash,\n";
        await Yaml.FillAsync(Broken);
        await Expect(Section("Launch")).ToContainTextAsync("not valid YAML");
        await Expect(Field("Requests")).ToBeDisabledAsync();
        await Button("Switch to the dark theme").ClickAsync();
        await Expect(Button("Switch to the light theme")).ToBeVisibleAsync();
        await Link("Trip data").ClickAsync();
        await Button("Stay").ClickAsync();
        await Expect(Yaml).ToHaveValueAsync(Broken);

        await Link("Trip data").ClickAsync();
        await Button("Leave").ClickAsync();
        await Expect(Page.Locator("h1")).ToHaveTextAsync("Trip data");
    }

    [Fact]
    public async Task A_saved_scenario_and_policy_are_reused_and_deleted()
    {
        await OpenAsync("/experiments/new");
        await Field("Requests").FillAsync("33");
        await SaveAsync("Save scenario", "<b>Quiet</b>");
        await Field("Algorithm").SelectOptionAsync("fixed");
        await Field("Price").FillAsync("1.25");
        await SaveAsync("Save policy", "Cheap");

        await OpenAsync("/experiments/new");
        await PickAsync("Use a saved scenario", "<b>Quiet</b>");
        await Expect(Field("Requests")).ToHaveValueAsync("33");
        await PickAsync("Add a saved policy", "Cheap");
        await Expect(Yaml).ToHaveValueAsync(Holding("{ name: Cheap, algorithm: fixed, price: 1.25 }"));

        await OpenAsync("/library");
        await AssertAccessibleAsync();
        await Button("Delete Cheap").ClickAsync();
        await Button("Delete").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Rowheader)).ToHaveTextAsync(["<b>Quiet</b>"]);
    }

    [Fact]
    public async Task A_clone_starts_from_the_original_and_launches_as_a_new_experiment()
    {
        const string Original = "# Kept as written\nname: First\nmarket: competition\npolicies: [nash]\nseeds: 1\nevaluationEpisodes: 1\n";
        var id = await Portal.SubmitAsync(Original);

        await OpenAsync($"/experiments/new?clone={id}");
        await Expect(Yaml).ToHaveValueAsync(Original);
        await Field("Name").FillAsync("Second");
        await Button("Launch").ClickAsync();

        await Expect(Page.Locator("h1")).ToHaveTextAsync("Second");
        Assert.Matches($"/experiments/(?!{id})[0-9a-f]+$", Page.Url);

        await OpenAsync("/experiments/new?clone=none");
        await Expect(Page.Locator("main")).ToContainTextAsync("There is no such experiment.");
    }

    private static Regex Holding(string text) => new(Regex.Escape(text));

    private ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    private async Task PickAsync(string menu, string item)
    {
        await Button(menu).ClickAsync();
        await Page.GetByRole(AriaRole.Menuitem, new() { Name = item, Exact = true }).ClickAsync();
    }

    private async Task SaveAsync(string button, string name)
    {
        await Button(button).ClickAsync();
        await Field("Save as").FillAsync(name);
        await Button("Save").ClickAsync();
        await Expect(Page.GetByText($"Saved \"{name}\" to the library.")).ToBeVisibleAsync();
    }
}
