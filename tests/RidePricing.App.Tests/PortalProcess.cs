using System.Diagnostics;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;

namespace RidePricing.App.Tests;

/// <summary><c>ridepricing serve</c> on a free loopback port, with a data folder of its own.</summary>
internal sealed class PortalProcess : IAsyncDisposable
{
    private readonly TempFolder _data = new();
    private Daemon _process = null!;
    private string[] _flags = [];
    private AuthenticationHeaderValue? _authorization;

    /// <summary>With no slash at the end. It stays the same over a restart.</summary>
    public string Url { get; private set; } = "http://127.0.0.1:0";

    public HttpClient Http { get; private set; } = null!;

    public string DataFolder => _data.Path;

    public int ProcessId => _process.Id;

    public string Log => _process.Log;

    public static Task<PortalProcess> StartAsync(params string[] flags) => StartAsync(_ => Task.CompletedTask, flags);

    /// <param name="prepare">Fills the data folder first.</param>
    /// <param name="flags">Further flags of <c>serve</c>.</param>
    public static async Task<PortalProcess> StartAsync(Func<string, Task> prepare, params string[] flags)
    {
        var portal = new PortalProcess { _flags = flags };
        await prepare(portal.DataFolder);
        await portal.LaunchAsync();
        return portal;
    }

    /// <summary>Kills the portal, as a crash would, and starts it again on the same data.</summary>
    public async Task RestartAsync(string[]? flags = null)
    {
        await KillAsync();
        _flags = flags ?? _flags;
        await LaunchAsync();
    }

    /// <summary>Sends a token with every later request, after a restart too.</summary>
    public void UseToken(string? token) => Http.DefaultRequestHeaders.Authorization = _authorization = new("Bearer", token);

    public Task<int> TerminateAsync() => _process.TerminateAsync();

    public Task<HttpResponseMessage> PostAsync(string experiment, string mediaType = "application/yaml") =>
        Http.PostAsync("/api/experiments", new StringContent(experiment, Encoding.UTF8, mediaType));

    public async Task<string> SubmitAsync(string experiment)
    {
        using var response = await PostAsync(experiment);
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == System.Net.HttpStatusCode.Created, body);
        return (string)JsonNode.Parse(body)!["id"]!;
    }

    public Task<JsonNode> UploadAsync(string kind, string fileName, string text) => UploadAsync(kind, new() { { new StringContent(text), "files", fileName } });

    /// <summary>Uploads <c>datasets</c> or <c>roads</c>, and waits until their import has ended.</summary>
    public async Task<JsonNode> UploadAsync(string kind, MultipartFormDataContent form)
    {
        using var response = await Http.PostAsync($"/api/{kind}", form);
        Assert.True(response.StatusCode == System.Net.HttpStatusCode.Created, await response.Content.ReadAsStringAsync());
        return await WaitAsync(response.Headers.Location!.OriginalString, made => (string?)made["state"] is not ("queued" or "importing"));
    }

    public async Task<JsonNode> GetAsync(string path) => (await Http.GetFromJsonAsync<JsonNode>(path))!;

    /// <summary>Waits until no run is left, and returns the experiment.</summary>
    public Task<JsonNode> WaitUntilEndedAsync(string id) => WaitAsync($"/api/experiments/{id}", experiment => (string?)experiment["state"] is not ("queued" or "running"));

    public async Task<JsonNode> WaitAsync(string path, Func<JsonNode, bool> isReady)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(100))
        {
            var document = await GetAsync(path);
            if (isReady(document))
            {
                return document;
            }

            Assert.True(clock.Elapsed < ProductProcess.Patience, $"Gave up waiting at {document}\n{Log}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        _data.Dispose();
    }

    private async Task LaunchAsync()
    {
        _process = await Daemon.StartAsync("RidePricing is at ", ["serve", "--urls", Url, "--data", DataFolder, .. _flags.Contains("--jobs") ? _flags : [.. _flags, "--jobs", "2"]]);
        Url = _process.Announcement.Split(' ')[3];
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(Url), DefaultRequestHeaders = { Authorization = _authorization } };
    }

    private async Task KillAsync()
    {
        Http.Dispose();
        await _process.DisposeAsync();
    }
}
