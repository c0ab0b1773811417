using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RidePricing.Lab.Accounts;
using RidePricing.Lab.Store;

namespace RidePricing.App.Tests.Access;

/// <summary>Access ends with its grant.</summary>
public sealed class GrantTests
{
    private const string NewPassword = "another long password";

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task What_an_admin_issued_ends_when_they_are_removed_or_demoted(bool isRemoved)
    {
        await using var portal = await PortalProcess.StartAsync("--accounts", "--jobs", "0");
        using var admin = await Visitor.JoinAsync(portal.Url, Visitor.SetUpPath(portal), "ada");
        using Visitor leaver = await admin.InviteAsync("lee", "admin"), stranger = new(portal.Url);
        var invitation = (string)(await leaver.PostAsync("/api/invitations", new { label = "back door", role = "admin" }))["path"]!;
        using var worker = new Visitor(portal.Url, (string?)(await leaver.PostAsync("/api/worker-tokens", new { label = "rack" }))["secret"]);
        var id = (string?)(await leaver.PostAsync("/api/experiments", new { market = "competition", policies = new[] { "nash" } }))["id"];
        var share = (string)(await leaver.PostAsync("/api/shares", new { target = $"/experiments/{id}" }))["path"]!;
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.Forbidden), (await stranger.StatusOfAsync(invitation), await worker.StatusOfAsync("/api/workers")));

        var user = $"/api/users/{await admin.IdOfAsync("lee")}";
        using var changed = await (isRemoved ? admin.Http.DeleteAsync(user, Stop) : admin.Http.PutAsJsonAsync($"{user}/role", new { role = "viewer" }, Stop));
        Assert.Equal(HttpStatusCode.NotFound, await stranger.PostFormAsync(invitation, "lee2", Visitor.Password));
        Assert.Equal((HttpStatusCode.Unauthorized, HttpStatusCode.NotFound), (await worker.StatusOfAsync("/api/workers"), await stranger.StatusOfAsync(share)));
        var token = (await admin.Http.GetFromJsonAsync<JsonArray>("/api/passes", Stop))!.Single(pass => (string?)pass!["label"] == "rack")!;
        Assert.Equal(("lee", false), ((string?)token["issuer"], (bool)token["works"]!));
        Assert.Contains("queue's password", (string?)token["warning"]);
    }

    [Fact]
    public async Task Of_passes_with_no_issuer_only_a_workers_token_goes_on_and_a_former_admins_reset_link_is_void()
    {
        var seeded = new Seeded();
        await using var portal = await PortalProcess.StartAsync(seeded.WriteAsync, "--accounts", "--jobs", "0");
        using Visitor stranger = new(portal.Url), worker = new(portal.Url, seeded.OldWorkerToken), admin = await SignInAsync(portal);
        Assert.Equal(HttpStatusCode.NotFound, await stranger.StatusOfAsync($"/account/join/{seeded.OldInvitation}"));
        Assert.Equal(HttpStatusCode.NotFound, await stranger.PostFormAsync($"/account/join/{seeded.FormerAdminsReset}", "", NewPassword));
        Assert.Equal(HttpStatusCode.Forbidden, await worker.StatusOfAsync("/api/workers"));
        Assert.Contains("Replace it", await admin.Http.GetStringAsync("/api/passes", Stop));
    }

    [Fact]
    public async Task Signing_out_ends_every_copy_of_that_cookie_and_no_other_session()
    {
        await using var portal = await PortalProcess.StartAsync(new Seeded().WriteAsync, "--accounts", "--jobs", "0");
        using Visitor browser = new(portal.Url), copy = new(portal.Url), other = await SignInAsync(portal);
        using var signedIn = await browser.Http.PostAsync("/account/login", Form(("name", "ada"), ("password", Visitor.Password)), Stop);
        copy.Http.DefaultRequestHeaders.Add("Cookie", signedIn.Headers.GetValues("Set-Cookie").Single().Split(';')[0]);
        Assert.Equal(HttpStatusCode.OK, await copy.StatusOfAsync("/api/users"));

        using var signedOut = await browser.Http.PostAsync("/account/logout", Form(), Stop);
        Assert.Equal((HttpStatusCode.Unauthorized, HttpStatusCode.OK), (await copy.StatusOfAsync("/api/users"), await other.StatusOfAsync("/api/users")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_new_password_ends_the_reset_links_and_on_request_the_tokens(bool isByLink)
    {
        var seeded = new Seeded();
        await using var portal = await PortalProcess.StartAsync(seeded.WriteAsync, "--accounts", "--jobs", "0");
        using var ada = await SignInAsync(portal);
        using var script = new Visitor(portal.Url, (string?)(await ada.PostAsync("/api/tokens", new { label = "script" }))["secret"]);
        var first = isByLink ? $"/account/join/{seeded.Resets[0]}" : "/account/password";
        Assert.Contains("revoke my tokens", await ada.Http.GetStringAsync(first, Stop));

        using var changed = await ada.Http.PostAsync(first, Form(("current", Visitor.Password), ("password", NewPassword)), Stop);
        Assert.Equal((HttpStatusCode.NotFound, HttpStatusCode.OK), (await ada.StatusOfAsync($"/account/join/{seeded.Resets[1]}"), await script.StatusOfAsync("/api/users")));
        using var again = await ada.Http.PostAsync("/account/password", Form(("current", NewPassword), ("password", Visitor.Password), ("revoke", "on")), Stop);
        Assert.Equal((HttpStatusCode.Unauthorized, HttpStatusCode.OK), (await script.StatusOfAsync("/api/users"), await ada.StatusOfAsync("/api/users")));
    }

    [Fact]
    public async Task A_reset_through_single_sign_on_ends_the_old_password_and_asks_for_the_address()
    {
        var seeded = new Seeded();
        await using var provider = await MockProvider.StartAsync();
        await using var portal = await PortalProcess.StartAsync(seeded.WriteAsync, "--oidc-authority", provider.Url, "--oidc-client-id", MockProvider.ClientId);
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(portal.Url) };
        using var entered = await browser.GetAsync($"/account/external?invitation={seeded.Resets[0]}", Stop);
        Assert.Contains("ada", await browser.GetStringAsync("/api/users", Stop));
        using var stranger = new Visitor(portal.Url);
        Assert.Equal(HttpStatusCode.BadRequest, await stranger.PostFormAsync("/account/login", "ada", Visitor.Password));
        Assert.Contains("email", provider.Scope!.Split(' '));
    }

    [Fact]
    public async Task A_provider_whose_configuration_cannot_be_read_gives_a_page_that_says_so()
    {
        await using var provider = await MockProvider.StartAsync();
        await using var portal = await PortalProcess.StartAsync("--oidc-authority", $"{provider.Url}/absent", "--oidc-client-id", MockProvider.ClientId);
        using var stranger = new Visitor(portal.Url);
        using var answer = await stranger.Http.GetAsync("/account/external", Stop);
        Assert.Equal(HttpStatusCode.BadGateway, answer.StatusCode);
        Assert.Contains("Single sign-on is unavailable", await answer.Content.ReadAsStringAsync(Stop));
    }

    private static FormUrlEncodedContent Form(params (string Key, string Value)[] fields) => new(fields.ToDictionary());

    private static async Task<Visitor> SignInAsync(PortalProcess portal)
    {
        var visitor = new Visitor(portal.Url);
        Assert.Equal(HttpStatusCode.Redirect, await visitor.PostFormAsync("/account/login", "ada", Visitor.Password));
        return visitor;
    }

    /// <summary>A data folder with the admin "ada", and the passes that the API cannot make.</summary>
    private sealed class Seeded
    {
        public string OldInvitation { get; private set; } = "";

        public string OldWorkerToken { get; private set; } = "";

        public string FormerAdminsReset { get; private set; } = "";

        public string[] Resets { get; private set; } = [];

        public Task WriteAsync(string folder)
        {
            using var store = new LabStore(new DataFolder(folder));
            UserRecord ada = new() { Name = "ada", NormalizedName = "ADA", Role = Role.Admin }, former = new() { Name = "lee", NormalizedName = "LEE" };
            ada.PasswordHash = new Microsoft.AspNetCore.Identity.PasswordHasher<UserRecord>().HashPassword(ada, Visitor.Password);
            store.Write(database =>
            {
                string ResetBy(UserRecord issuer) => database.Issue(new() { Kind = PassKind.Invitation, UserId = ada.Id, IssuerId = issuer.Id }).Secret;
                database.Users().Insert([ada, former]);
                OldInvitation = database.Issue(new() { Kind = PassKind.Invitation, Role = Role.Admin }).Secret;
                OldWorkerToken = database.Issue(new() { Kind = PassKind.WorkerToken, Label = "rack" }).Secret;
                (FormerAdminsReset, Resets) = (ResetBy(former), [ResetBy(ada), ResetBy(ada)]);
            });
            return Task.CompletedTask;
        }
    }
}
