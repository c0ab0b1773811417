using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace RidePricing.App.Tests.Browser;

public sealed class FindTests(PortalFixture fixture) : BrowserTest(fixture)
{
    private const string Hostile = "<img src=x onerror=alert(1)> =1+1 \"../a\"";
    private const string HostileTag = "<b>&tag=#?";

    private ILocator Rows => Page.Locator(".experiment-list li");

    [Fact]
    public async Task An_experiment_is_tagged_found_by_its_link_archived_and_deleted()
    {
        await Portal.SubmitAsync("{ name: Bystander, market: competition, policies: [nash], seeds: 1 }");
        var id = await Portal.SubmitAsync($"{{ name: '{Hostile}', market: competition, policies: [nash], seeds: 1 }}");
        await OpenAsync($"/experiments/{id}");
        await Button("Notes and tags").ClickAsync();
        await Page.GetByLabel("Tags, separated by commas").FillAsync($"{HostileTag}, paper");
        await Page.GetByRole(AriaRole.Textbox, new() { Name = "Notes" }).FillAsync("<script>needle</script>");
        await AssertAccessibleAsync();
        await Page.GetByLabel("Tags, separated by commas").PressAsync("Enter");
        await Expect(Page.GetByRole(AriaRole.Note)).ToHaveTextAsync("<script>needle</script>");

        await Link(HostileTag).ClickAsync();
        await Expect(Rows).ToContainTextAsync([Hostile]);
        await Page.GetByRole(AriaRole.Searchbox).PressSequentiallyAsync("needle");
        await Assertions.Expect(Page).ToHaveURLAsync(new Regex("q=needle"));
        await Page.ReloadAsync();
        await Expect(Page.GetByRole(AriaRole.Searchbox)).ToHaveValueAsync("needle");
        await Expect(Page.GetByLabel("Tag", new() { Exact = true })).ToHaveValueAsync(HostileTag);
        await Expect(Rows).ToHaveCountAsync(1);

        await Page.GetByLabel($"Select {Hostile}").PressAsync("Space");
        await Expect(Page.GetByRole(AriaRole.Group, new() { Name = "Selection" }).GetByRole(AriaRole.Link)).ToHaveAttributeAsync("href", $"/compare?experiments={id}");
        await Page.GetByLabel("Tags to add").FillAsync("third");
        await Button("Tag").ClickAsync();
        await Expect(Link("third")).ToBeVisibleAsync();
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();
        await Button("Archive").ClickAsync();
        await Expect(Page.GetByText("No experiment matches.")).ToBeVisibleAsync();
        await Page.GetByLabel("Show", new() { Exact = true }).SelectOptionAsync("true");
        await Page.GetByLabel($"Select {Hostile}").CheckAsync();

        await Button("Delete").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync(Hostile);
        await Button("Keep").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToHaveCountAsync(0);
        await Expect(Rows).ToHaveCountAsync(1);
        await Button("Delete").ClickAsync();
        await Button("Delete for good").ClickAsync();
        await Expect(Page.GetByText("No archived experiment matches.")).ToBeVisibleAsync();
        await Link("Clear the filters").ClickAsync();
        await Expect(Link("Bystander")).ToBeVisibleAsync();
        await Expect(Page.GetByRole(AriaRole.Searchbox)).ToHaveValueAsync("");
    }

    [Fact]
    public async Task Pages_and_order_live_in_the_link_and_a_bad_link_says_what_is_wrong()
    {
        for (var number = 10; number < 37; number++)
        {
            await Portal.SubmitAsync($"{{ name: Paged {number}, market: competition, policies: [nash], seeds: 1, evaluationEpisodes: 1 }}");
        }

        await Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await OpenAsync("/experiments?q=paged&sort=name&page=99");
        await Expect(Rows).ToContainTextAsync(["Paged 35", "Paged 36"]);
        await Button("Previous experiments").ClickAsync();
        await Expect(Rows).ToHaveCountAsync(25);
        await Expect(Rows.First).ToContainTextAsync("Paged 10");
        await AssertAccessibleAsync();

        await OpenAsync("/experiments?state=finishd&page=x");
        await Expect(Page.Locator(".empty-state")).ToContainTextAsync("Did you mean \"finished\"");
    }

    [Fact]
    public async Task Seeds_are_added_and_a_policy_is_evaluated_elsewhere_unless_its_shape_differs()
    {
        var id = await Portal.SubmitAsync("{ name: Trained, market: competition, policies: [{ algorithm: dqn, episodes: 3 }, nash], seeds: 1, evaluationEpisodes: 1 }");
        await OpenAsync($"/experiments/{id}");
        await Button("Add seeds").ClickAsync();
        await Page.GetByLabel("Seeds to add").FillAsync("1");
        await Button("Add and run").ClickAsync();
        await Expect(Section("Runs")).ToContainTextAsync("4 finished");

        await Link("Evaluate elsewhere").ClickAsync();
        await Page.GetByLabel("Fleets").FillAsync("[80, 80]");
        await Button("Evaluate").ClickAsync();
        await Expect(Section("Launch")).ToContainTextAsync("was trained for 3 learning providers");
        await AssertAccessibleAsync();
        await Page.GetByLabel("Fleets").FillAsync("[40, 40, 40]");
        await Button("Evaluate").ClickAsync();

        await Expect(Page.GetByText("Nothing was trained here.")).ToBeVisibleAsync();
        await Expect(Link("compare the two")).ToHaveAttributeAsync("href", new Regex($"experiments={id},"));
        await Expect(Section("Runs")).ToContainTextAsync("4 finished");
        await Expect(Section("Experiment file")).ToContainTextAsync("fleets: [40, 40, 40]");
        await AssertAccessibleAsync();
        await Button("Delete").ClickAsync();
        await Button("Delete for good").ClickAsync();
        await Expect(Link("Trained")).ToBeVisibleAsync();
        await Expect(Link("Trained, evaluated elsewhere")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_claim_gets_its_verdict_once_its_study_is_run_from_the_overview()
    {
        await OpenAsync("/claims?market=pooling");
        var study = Page.GetByRole(AriaRole.Article, new() { Name = "Choosing a target wait" });
        await Expect(study.Locator(".badge").First).ToHaveTextAsync("Not run");

        await study.GetByRole(AriaRole.Button).ClickAsync();

        await Expect(study).ToContainTextAsync("Measured");
        await Expect(study.Locator(".badge").First).Not.ToHaveTextAsync("Not run");
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();
    }

    [Fact]
    public async Task A_half_filled_form_outlives_a_restart_and_ends_when_it_is_left()
    {
        IsExpectedError = error => error.Contains("WebSocket") || error.Contains("ERR_CONNECTION") || error.Contains("Failed to fetch");
        var name = Page.GetByLabel("Name", new() { Exact = true }).First;
        await OpenAsync("/experiments/new");
        await name.FillAsync("Half done");
        await WaitUntilAsync("Object.values(sessionStorage).some(kept => kept.includes('Half done'))");

        var frozen = Expect(Page.Locator("main[inert]")).ToBeVisibleAsync();
        await Portal.RestartAsync();
        await frozen;

        await Expect(Page.GetByText("Your edits were restored.")).ToBeVisibleAsync();
        await Expect(name).ToHaveValueAsync("Half done");
        await Link("Library").ClickAsync();
        await Button("Leave").ClickAsync();
        await WaitUntilAsync("!Object.values(sessionStorage).some(kept => kept.includes('Half done'))");
    }
}
