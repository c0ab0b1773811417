using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RidePricing.App.Tests.Access;

/// <summary>Someone at a portal with accounts: a cookie jar or a token, and no following of redirects.</summary>
internal sealed partial class Visitor(string url, string? token = null) : IDisposable
{
    public const string Password = "correct horse battery";

    public HttpClient Http { get; } = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false })
    {
        BaseAddress = new Uri(url),
        DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) },
    };

    public static string SetUpPath(PortalProcess portal) => JoinPath().Match(portal.Log).Value;

    public static async Task<Visitor> JoinAsync(string url, string path, string name)
    {
        var visitor = new Visitor(url);
        Assert.Equal(HttpStatusCode.Redirect, await visitor.PostFormAsync(path, name, Password));
        return visitor;
    }

    public async Task<Visitor> InviteAsync(string name, string role) => await JoinAsync(url, (string)(await PostAsync("/api/invitations", new { label = name, role }))["path"]!, name);

    public async Task<HttpStatusCode> PostFormAsync(string path, string name, string password) =>
        (await Http.PostAsync(path, new FormUrlEncodedContent(new Dictionary<string, string> { ["name"] = name, ["password"] = password }))).StatusCode;

    public async Task<JsonNode> PostAsync(string path, object body)
    {
        using var response = await Http.PostAsJsonAsync(path, body);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return JsonNode.Parse(text)!;
    }

    public async Task<HttpStatusCode> StatusOfAsync(string path) => (await Http.GetAsync(path)).StatusCode;

    public async Task<string> IdOfAsync(string name) => (string)(await Http.GetFromJsonAsync<JsonArray>("/api/users"))!.Single(user => (string?)user!["name"] == name)!["id"]!;

    public void Dispose() => Http.Dispose();

    [GeneratedRegex(@"/account/join/[\w-]+")]
    private static partial Regex JoinPath();
}
