using System.Net;
using System.Net.Http.Json;
using RidePricing.App.Access;

namespace RidePricing.App.Tests.Access;

public sealed class AccountTests
{
    [Theory]
    [InlineData("http://localhost:5080;http://[::1]:5080", null, false)]
    [InlineData("http://localhost:5080", "https://lab.invalid", true)]
    [InlineData("http://0.0.0.0:5080", null, true)]
    [InlineData("http://localhost:5080;http://*:5081", null, true)]
    public void Only_loopback_with_no_proxy_goes_without_accounts(string urls, string? publicUrl, bool hasAccounts) =>
        Assert.Equal(hasAccounts, new SiteOptions(SiteOptions.ReadUrls(urls), SiteOptions.ReadPublicUrl(publicUrl)).HasAccounts);

    [Fact]
    public async Task The_set_up_link_works_once_wrong_passwords_lock_an_account_and_the_last_admin_stays()
    {
        await using var portal = await PortalProcess.StartAsync("--accounts");
        using var stranger = new Visitor(portal.Url);
        Assert.Equal(HttpStatusCode.BadRequest, await stranger.PostFormAsync(Visitor.SetUpPath(portal), "ada", "short"));
        using var admin = await Visitor.JoinAsync(portal.Url, Visitor.SetUpPath(portal), "ada");
        Assert.Equal(HttpStatusCode.NotFound, await stranger.PostFormAsync(Visitor.SetUpPath(portal), "eve", Visitor.Password));
        Assert.Equal(HttpStatusCode.BadRequest, (await admin.Http.PutAsJsonAsync($"/api/users/{await admin.IdOfAsync("ada")}/role", new { role = "viewer" })).StatusCode);

        using var signedIn = await stranger.Http.PostAsync("/account/login?back=//other.invalid", new FormUrlEncodedContent([new("name", "ADA"), new("password", Visitor.Password)]));
        Assert.Equal("/", signedIn.Headers.Location!.OriginalString);
        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => stranger.PostFormAsync("/account/login", "ada", "not the password")));
        Assert.Equal(HttpStatusCode.BadRequest, await stranger.PostFormAsync("/account/login", "ada", Visitor.Password));

        await portal.RestartAsync();
        Assert.Equal(("", HttpStatusCode.OK), (Visitor.SetUpPath(portal), await admin.StatusOfAsync("/api/users")));
    }

    [Fact]
    public async Task Revoked_links_and_tokens_and_all_that_a_removed_user_had_stop_working_at_once()
    {
        await using var portal = await PortalProcess.StartAsync("--accounts");
        using var admin = await Visitor.JoinAsync(portal.Url, Visitor.SetUpPath(portal), "ada");
        using Visitor researcher = await admin.InviteAsync("rae", "researcher"), anonymous = new(portal.Url);
        var id = (string?)(await researcher.PostAsync("/api/experiments", new { name = "<b>Fares</b>", market = "competition", policies = new[] { "nash", "premium" } }))["id"];
        var (first, second) = (await researcher.PostAsync("/api/tokens", new { label = "one" }), await researcher.PostAsync("/api/tokens", new { label = "two" }));
        using Visitor script = new(portal.Url, (string?)first["secret"]), otherScript = new(portal.Url, (string?)second["secret"]);
        var report = await script.PostAsync("/api/shares", new { target = $"/experiments/{id}" });
        var comparison = (string)(await script.PostAsync("/api/shares", new { target = $"/compare?experiments={id}" }))["path"]!;
        portal.Http.DefaultRequestHeaders.Authorization = new("Bearer", (string?)second["secret"]);
        Assert.Equal("rae", (string?)(await portal.WaitUntilEndedAsync(id!))["author"]);
        Assert.Contains("&lt;b&gt;Fares", await anonymous.Http.GetStringAsync((string?)report["path"]));
        Assert.Contains("Paired by seed", await anonymous.Http.GetStringAsync(comparison));

        using (var backup = new System.IO.Compression.ZipArchive(new MemoryStream(await admin.Http.GetByteArrayAsync("/api/backup"))))
        {
            var database = await new StreamReader(backup.GetEntry("lab.db")!.Open()).ReadToEndAsync();
            Assert.Equal((true, false, false), (database.Contains((string)first["id"]!), database.Contains((string)first["secret"]!), database.Contains(Visitor.Password)));
        }

        await researcher.Http.DeleteAsync($"/api/passes/{first["id"]}");
        await researcher.Http.DeleteAsync($"/api/passes/{report["id"]}");
        Assert.Equal((HttpStatusCode.Unauthorized, HttpStatusCode.NotFound), (await script.StatusOfAsync("/api/experiments"), await anonymous.StatusOfAsync((string)report["path"]!)));
        Assert.Equal(HttpStatusCode.OK, await otherScript.StatusOfAsync("/api/experiments"));

        await admin.Http.DeleteAsync($"/api/users/{await admin.IdOfAsync("rae")}");
        Assert.Equal(
            (HttpStatusCode.Unauthorized, HttpStatusCode.Unauthorized, HttpStatusCode.NotFound),
            (await researcher.StatusOfAsync("/api/experiments"), await otherScript.StatusOfAsync("/api/experiments"), await anonymous.StatusOfAsync(comparison)));
    }

    [Fact]
    public async Task Single_sign_on_lets_in_only_those_who_were_invited()
    {
        await using var provider = await MockProvider.StartAsync();
        await using var portal = await PortalProcess.StartAsync("--oidc-authority", provider.Url, "--oidc-client-id", MockProvider.ClientId);
        async Task<HttpStatusCode> EnterAsync(string query)
        {
            using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(portal.Url) };
            using var last = await browser.GetAsync($"/account/external?{query}");
            Assert.True(last.StatusCode is HttpStatusCode.OK or HttpStatusCode.Forbidden, $"{last.RequestMessage?.RequestUri}: {last.StatusCode}\n{portal.Log}");
            return (await browser.GetAsync("/api/users")).StatusCode;
        }

        Assert.Equal(HttpStatusCode.Unauthorized, await EnterAsync(""));
        Assert.Equal(HttpStatusCode.OK, await EnterAsync($"invitation={Visitor.SetUpPath(portal).Split('/')[^1]}"));
        Assert.Equal(HttpStatusCode.OK, await EnterAsync(""));
    }
}
