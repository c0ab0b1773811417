using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RidePricing.App.Tests;

/// <summary><c>ridepricing serve</c> on a free loopback port, with a data folder of its own.</summary>
internal sealed partial class PortalProcess : IAsyncDisposable
{
    private readonly TempFolder _data = new();
    private readonly ConcurrentQueue<string> _log = [];
    private Process _process = null!;

    /// <summary>With no slash at the end. It stays the same over a restart.</summary>
    public string Url { get; private set; } = "http://127.0.0.1:0";

    public HttpClient Http { get; private set; } = null!;

    public string DataFolder => _data.Path;

    public string Log => string.Join('\n', _log);

    public static async Task<PortalProcess> StartAsync()
    {
        var portal = new PortalProcess();
        await portal.LaunchAsync();
        return portal;
    }

    /// <summary>Kills the portal, as a crash would, and starts it again on the same data.</summary>
    public async Task RestartAsync()
    {
        await KillAsync();
        await LaunchAsync();
    }

    public Task<HttpResponseMessage> PostAsync(string experiment, string mediaType = "application/yaml") =>
        Http.PostAsync("/api/experiments", new StringContent(experiment, Encoding.UTF8, mediaType));

    public async Task<string> SubmitAsync(string experiment)
    {
        using var response = await PostAsync(experiment);
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == System.Net.HttpStatusCode.Created, body);
        return (string)JsonNode.Parse(body)!["id"]!;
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
        var listening = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        _process = ProductProcess.Start("serve", "--urls", Url, "--data", DataFolder, "--jobs", "2");
        _process.ErrorDataReceived += (_, line) =>
        {
            _log.Enqueue(line.Data ?? "");
            if (line.Data is null)
            {
                listening.TrySetException(new InvalidOperationException($"The portal did not start:\n{Log}"));
            }
            else if (Announcement().Match(line.Data) is { Success: true } match)
            {
                listening.TrySetResult(match.Groups[1].Value);
            }
        };
        _process.BeginErrorReadLine();
        _process.BeginOutputReadLine();
        Url = await listening.Task.WaitAsync(ProductProcess.Patience);
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(Url) };
    }

    private async Task KillAsync()
    {
        Http.Dispose();
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
    }

    [GeneratedRegex(@"^RidePricing is at (\S+)")]
    private static partial Regex Announcement();
}
