using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace RidePricing.App.Tests.Browser;

public sealed class NestedSettingsFormTests(PortalFixture fixture) : BrowserTest(fixture)
{
    [Fact]
    public async Task Rivals_go_from_a_name_to_a_whole_policy_and_back()
    {
        await OpenAsync("/experiments/new");
        await Field("Rivals").SelectOptionAsync("fixed");
        await ExpectYamlAsync("rivals: fixed");

        await Button("Give the rivals their own settings").ClickAsync();
        await Field("Price").FillAsync("1.25");
        await ExpectYamlAsync("rivals: { algorithm: fixed, price: 1.25 }");
        await Expect(Field("Rivals")).ToHaveCountAsync(1);
        await Expect(Button("Launch")).ToBeEnabledAsync();
        await AssertAccessibleAsync();

        await Field("Rivals").SelectOptionAsync("nash");
        await ExpectYamlAsync("rivals: { algorithm: nash }");
        await Button("Drop the rivals' own settings").ClickAsync();
        await ExpectYamlAsync("rivals: nash");
    }

    [Fact]
    public async Task A_parameter_is_added_renamed_made_a_range_and_removed()
    {
        await OpenAsync("/experiments/new");
        await Field("YAML").FillAsync("market: surge\npolicies: [{ algorithm: formula, rules: { price: base } }]\n");
        await Button("Add to parameters").ClickAsync();
        await Field("Name of k").FillAsync("2x");
        await Field("Name of k").BlurAsync();
        await Expect(Field("Name of k")).ToHaveAccessibleDescriptionAsync(new Regex("is no name"));
        await Field("Name of k").FillAsync("base");
        await Field("Name of k").BlurAsync();
        await Field("base").FillAsync("3");
        await ExpectYamlAsync("parameters: { base: 3 }");

        await Field("Kind of base").SelectOptionAsync("range");
        await ExpectYamlAsync("base: { min: 0, max: 6 }");
        await Expect(Field("Rivals")).ToHaveCountAsync(0);
        await AssertAccessibleAsync();
        await Field("base: min").FillAsync("7");
        await Expect(Field("base: min")).ToHaveAccessibleDescriptionAsync(new Regex("above max"));
        await AssertFitsAPhoneAsync();

        await Button("Remove base").ClickAsync();
        await Expect(Field("YAML")).Not.ToHaveValueAsync(new Regex("parameters"));
    }

    [Fact]
    public async Task A_citys_vehicles_and_optional_groups_are_written_once_typed()
    {
        await OpenAsync("/experiments/new");
        await Field("YAML").FillAsync("market: city\npolicies: [today]\n");
        await Field("From").FillAsync("08:00");
        await ExpectYamlAsync("window: { from: \"08:00\" }");
        await Field("South").FillAsync("40.7");
        await Expect(Field("North")).ToHaveAccessibleDescriptionAsync(new Regex("is missing"));
        await Field("South").FillAsync("");
        await Expect(Field("YAML")).Not.ToHaveValueAsync(new Regex("regulation"));

        await Page.GetByRole(AriaRole.Button, new() { Name = "Advanced settings" }).First.ClickAsync();
        await Field("Vehicles").FillAsync("12");
        await ExpectYamlAsync("vehicles: 12");
        await Field("Vehicles").FillAsync("[{ lat: 40.7, lon: -74 }]");
        await ExpectYamlAsync("vehicles: [{ lat: 40.7, lon: -74 }]");
        await Expect(Field("Vehicles")).Not.ToHaveAttributeAsync("aria-invalid", "true");
    }

    [Fact]
    public async Task A_ready_rule_opens_as_a_formula_and_a_policy_takes_a_scenario_of_its_own()
    {
        await OpenAsync("/experiments/new");
        await Field("YAML").FillAsync("market: city\npolicies: [{ algorithm: surge, parameters: { slope: 0.1 } }]\n");
        await Button("Open the formula and its settings").ClickAsync();
        await Expect(Field("price")).ToHaveValueAsync(new Regex(@"base \+ slope"));
        await Expect(Field("slope")).ToHaveValueAsync("0.1");
        await Expect(Field("base")).ToHaveValueAsync("1");

        await Field("Algorithm").SelectOptionAsync("flat");
        await Expect(Field("price")).ToHaveValueAsync("multiple");
        await Button("Change the scenario for this policy alone").ClickAsync();
        await Page.GetByRole(AriaRole.Group, new() { Name = "Policy 1" }).GetByLabel("Seats", new() { Exact = true }).FillAsync("3");
        await ExpectYamlAsync("scenario: { seats: 3 }");
        await Expect(Button("Launch")).ToBeEnabledAsync();
        await AssertAccessibleAsync();
    }

    private ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true }).And(Page.Locator("input, select, textarea"));

    private async Task ExpectYamlAsync(string part) => await Expect(Field("YAML")).ToHaveValueAsync(new Regex(Regex.Escape(part)));
}
