using System.Net;
using System.Net.Http.Json;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;

namespace RidePricing.Lab.Workers;

/// <summary>A portal's answer to a worker that joins.</summary>
/// <param name="Postgres">The connection string of the queue; null when the portal keeps its queue in memory.</param>
internal sealed record Welcome(string? Postgres);

/// <summary>The portal will not have this worker, and asking again would not help.</summary>
internal sealed class TurnedAwayException(string reason) : InputException(reason);

/// <summary>A worker's side of the portal's API. While the portal is away, calls that matter wait for it to come back.</summary>
internal sealed class RemoteHome(HttpClient portal, TripCache trips, IHostApplicationLifetime lifetime, ILogger<RemoteHome> log) : IRunHome
{
    public const string Route = "/api/worker";
    private static readonly TimeSpan RetryEvery = TimeSpan.FromSeconds(1);

    public TimeSpan ReportEvery => TimeSpan.FromSeconds(1);

    /// <summary>Why the portal turned the worker away, if it has.</summary>
    public TurnedAwayException? Refusal { get; private set; }

    /// <summary>Tells the portal that the worker is alive; null when the portal is away.</summary>
    public static Welcome? Greet(HttpClient portal, WorkerIdentity worker)
    {
        using var response = TrySend(portal, HttpMethod.Post, "heartbeat", JsonContent.Create(worker));
        return response is null ? null : ReadJson<Welcome>(response);
    }

    public void Heartbeat(WorkerIdentity worker) => Guard(() => Greet(portal, worker));

    public RunOrder? Begin(string runId, WorkerIdentity worker)
    {
        using var response = Send(HttpMethod.Post, $"runs/{Uri.EscapeDataString(runId)}", () => JsonContent.Create(worker));
        return response.StatusCode == HttpStatusCode.NoContent ? null : ReadJson<RunOrder>(response);
    }

    public TripSet LoadTrips(RunOrder order) => trips.Load(order.Trips!, path => Download(order.Attempt, "trips", path))
        .WithRoads(order.Trips!.Roads is { } roads ? trips.Load(roads, path => Download(order.Attempt, "roads", path)) : null);

    public byte[]? LoadProgress(Attempt attempt) => Fetch(attempt, "progress");

    public byte[]? LoadPolicy(Attempt attempt) => Fetch(attempt, "policy");

    public bool Report(Attempt attempt, double progress, string stage, RunResult sofar)
    {
        var path = $"{PathOf(attempt)}/report?progress={progress:0.####}&stage={Uri.EscapeDataString(stage)}";
        using var response = Guard(() => TrySend(portal, HttpMethod.Put, path, new ByteArrayContent(sofar.ToBytes())));
        return response?.StatusCode != HttpStatusCode.Gone;
    }

    /// <summary>A checkpoint that the portal misses is not worth holding up the run for: another follows.</summary>
    public void SaveProgress(Attempt attempt, byte[] checkpoint) => Guard(() => TrySend(portal, HttpMethod.Put, $"{PathOf(attempt)}/progress", new ByteArrayContent(checkpoint)))?.Dispose();

    public void Finish(Attempt attempt, RunResult result, byte[]? policy)
    {
        byte[] bytes = result.ToBytes(), body = [.. bytes, .. policy ?? []];
        Send(HttpMethod.Put, $"{PathOf(attempt)}/result?resultBytes={bytes.Length}", () => new ByteArrayContent(body)).Dispose();
    }

    public void Fail(Attempt attempt, string cause) => Send(HttpMethod.Put, $"{PathOf(attempt)}/failure", () => JsonContent.Create(cause)).Dispose();

    public void Interrupt(Attempt attempt) => Guard(() => TrySend(portal, HttpMethod.Delete, PathOf(attempt), null))?.Dispose();

    private static string PathOf(Attempt attempt) => $"runs/{Uri.EscapeDataString(attempt.RunId)}/{attempt.Number}";

    private static T? ReadJson<T>(HttpResponseMessage response) => response.Content.ReadFromJsonAsync<T>().GetAwaiter().GetResult();

    /// <summary>Null when the portal cannot be reached, or is not itself for the moment.</summary>
    private static HttpResponseMessage? TrySend(HttpClient portal, HttpMethod method, string path, HttpContent? content, HttpCompletionOption until = HttpCompletionOption.ResponseContentRead)
    {
        try
        {
            using var request = new HttpRequestMessage(method, $"{Route[1..]}/{path}") { Content = content };
            var response = portal.Send(request, until);
            if (response.IsSuccessStatusCode || response.StatusCode == HttpStatusCode.Gone)
            {
                return response;
            }

            using (response)
            {
                var reason = (response.Content.Headers.ContentType?.MediaType == "application/problem+json" ? ReadJson<ProblemText>(response)?.Detail : null) ?? $"It answered {(int)response.StatusCode}.";
                return (int)response.StatusCode >= 500 ? null
                    : response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden or HttpStatusCode.Conflict ? throw new TurnedAwayException($"The portal turned this worker away. {reason}")
                    : throw new InputException($"The portal refused the worker's request. {reason}");
            }
        }
        catch (Exception error) when (error is HttpRequestException or IOException or TaskCanceledException)
        {
            return null;
        }
    }

    private HttpResponseMessage Send(HttpMethod method, string path, Func<HttpContent?> content)
    {
        for (var tries = 0; ; tries++)
        {
            if (Guard(() => TrySend(portal, method, path, content())) is { } response)
            {
                return response;
            }

            if (tries == 0)
            {
                log.LogWarning("The portal does not answer; waiting for it");
            }

            Pause();
        }
    }

    private void Pause()
    {
        lifetime.ApplicationStopping.WaitHandle.WaitOne(RetryEvery);
        lifetime.ApplicationStopping.ThrowIfCancellationRequested();
    }

    /// <summary>A worker that is turned away stops.</summary>
    private T? Guard<T>(Func<T?> call)
        where T : class
    {
        try
        {
            return call();
        }
        catch (TurnedAwayException refusal)
        {
            Refusal = refusal;
            lifetime.StopApplication();
            return null;
        }
    }

    private byte[]? Fetch(Attempt attempt, string what)
    {
        using var response = Send(HttpMethod.Get, $"{PathOf(attempt)}/{what}", () => null);
        return response.StatusCode == HttpStatusCode.OK ? response.Content.ReadAsByteArrayAsync().GetAwaiter().GetResult() : null;
    }

    private void Download(Attempt attempt, string what, string path)
    {
        while (!TryDownload(attempt, what, path))
        {
            Pause();
        }
    }

    private bool TryDownload(Attempt attempt, string what, string path)
    {
        using var response = Guard(() => TrySend(portal, HttpMethod.Get, $"{PathOf(attempt)}/{what}", null, HttpCompletionOption.ResponseHeadersRead));
        if (response is not { StatusCode: HttpStatusCode.OK })
        {
            return response is null ? false : throw new InputException($"The portal no longer has the run's {what}.");
        }

        try
        {
            using var file = File.Create(path);
            response.Content.ReadAsStream().CopyTo(file);
            return true;
        }
        catch (IOException error) when (error is HttpIOException || error.InnerException is System.Net.Sockets.SocketException)
        {
            return false;
        }
    }

    private sealed record ProblemText(string? Detail);
}
