using System.Text.Json.Nodes;
using Microsoft.Playwright;
using RidePricing.App.Tests.Access;
using RidePricing.App.Tests.Lab;

namespace RidePricing.App.Tests.Browser;

public sealed class AccountsFixture : PortalFixture
{
    protected override string[] Flags => ["--accounts"];
}

public sealed class TeamTests(AccountsFixture fixture) : BrowserTest(fixture), IClassFixture<AccountsFixture>
{
    private ILocator Secret => Page.Locator(".secret input");

    [Fact]
    public async Task An_admin_sets_up_invites_and_shares_and_a_removed_users_open_page_closes()
    {
        IsExpectedError = error => error.Contains("401");
        await JoinAsync(Visitor.SetUpPath(Portal), "ada");
        await OpenAsync("/team");
        await Page.GetByLabel("Who it is for").FillAsync("Rae");
        await Button("Make a link").ClickAsync();
        var invitation = await Secret.InputValueAsync();
        await AssertUsableAsync();
        await OpenAsync("/account");
        await Page.GetByLabel("What the token is for").FillAsync("<i>scripts</i>");
        await Button("Make a token").ClickAsync();
        using var admin = new Visitor(Portal.Url, await Secret.InputValueAsync());
        await Expect(Button("Revoke <i>scripts</i>")).ToBeVisibleAsync();
        await AssertUsableAsync();
        await Button("Sign out").ClickAsync();
        await Expect(Button("Sign in")).ToBeVisibleAsync();
        await AssertUsableAsync();

        await JoinAsync(invitation, "rae");
        var id = (string?)(await admin.PostAsync("/api/experiments", new { market = "competition", policies = new[] { "nash", "premium" } }))["id"];
        await OpenAsync("/workers");
        await AssertUsableAsync();
        await OpenAsync($"/compare?experiments={id}");
        await Expect(Page.Locator(".finding").Last).ToContainTextAsync("3 seeds");
        await Button("Share").ClickAsync();
        await Page.GotoAsync(await Secret.InputValueAsync());
        await Expect(Page.GetByText("Paired by seed")).ToBeVisibleAsync();
        await AssertUsableAsync();

        await OpenAsync($"/experiments/{id}");
        await Expect(Link("Clone")).ToBeVisibleAsync();
        var user = $"/api/users/{await admin.IdOfAsync("rae")}";
        await admin.Http.PutAsync($"{user}/role", new StringContent("""{ "role": "viewer" }""", null, "application/json"));
        await Expect(Link("Clone")).ToBeHiddenAsync();
        await Expect(Link("Compare").Last).ToBeVisibleAsync();

        using var upload = new MultipartFormDataContent { { new StringContent("march"), "name" }, { new StringContent(SyntheticTrips.Csv(50)), "files", "march.csv" } };
        using var imported = await admin.Http.PostAsync("/api/datasets", upload);
        await OpenAsync($"/data/{JsonNode.Parse(await imported.Content.ReadAsStringAsync())!["id"]}");
        await Expect(Page.GetByLabel("South")).ToBeDisabledAsync();
        await Expect(Button("Save selection")).ToBeHiddenAsync();
        await Link("See the city").ClickAsync();
        await Expect(Page.GetByLabel("The riders' elasticity")).ToBeDisabledAsync();
        await Expect(Section("Pick a question").GetByRole(AriaRole.Button)).ToHaveCountAsync(0);
        await Link("Cities").ClickAsync();
        await Expect(Section("You are a viewer")).ToBeVisibleAsync();
        await Expect(Page.Locator("input[type=file]")).ToHaveCountAsync(0);
        await admin.Http.DeleteAsync(user);
        await Expect(Button("Sign in")).ToBeVisibleAsync();
    }

    private async Task JoinAsync(string link, string name)
    {
        await Page.GotoAsync(link);
        await Page.GetByLabel("Name").FillAsync(name);
        await Page.GetByLabel("New password").FillAsync(Visitor.Password);
        await Button("Create your account").ClickAsync();
        await Expect(Link("Experiments")).ToBeVisibleAsync();
    }

    private async Task AssertUsableAsync()
    {
        await AssertAccessibleAsync();
        await AssertFitsAPhoneAsync();
        await Page.SetViewportSizeAsync(1360, 900);
    }
}
