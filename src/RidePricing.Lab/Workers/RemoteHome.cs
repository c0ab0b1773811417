using System.Net;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Lab.Slots;

namespace RidePricing.Lab.Workers;

/// <summary>A worker's side of the portal's API. Calls that matter wait while the portal is away, and get a few tries while it is there.</summary>
internal sealed class RemoteHome(PortalClient portal, PortalContact contact, TripCache cache, ILogger<RemoteHome> log) : IRunHome
{
    public const int MaxTries = 4;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private readonly PortalClient _brief = portal.Within(PortalContact.BriefPatience);

    public TimeSpan ReportEvery => TimeSpan.FromSeconds(1);

    /// <summary>One try: the next heartbeat says whether to ask again.</summary>
    public RunOrder? Begin(WorkerIdentity worker, CancellationToken stop) =>
        !contact.IsAway && Call(portal, HttpMethod.Post, "runs", worker, null, stop) is { Status: HttpStatusCode.OK } answer ? answer.Json<RunOrder>() : null;

    public RunData FetchData(RunOrder order, CancellationToken stop) => new(
        order.Trips!,
        cache.FileOf(order.Trips!, path => Download(order.Attempt, "trips", path, stop), stop),
        order.Trips!.Roads is { } roads ? cache.FileOf(roads, path => Download(order.Attempt, "roads", path, stop), stop) : null);

    public byte[]? LoadProgress(Attempt attempt, CancellationToken stop) => Fetch(attempt, "progress", stop);

    public byte[]? LoadPolicy(Attempt attempt, CancellationToken stop) => Fetch(attempt, "policy", stop);

    public bool Report(Attempt attempt, RunSoFar sofar, CancellationToken stop)
    {
        var path = $"{PathOf(attempt)}/report?progress={sofar.Progress:0.####}&stage={Uri.EscapeDataString(sofar.Stage)}";
        return TryOnce(_brief, HttpMethod.Put, path, sofar.Curves.ToBytes(), stop)?.Status != HttpStatusCode.Gone;
    }

    /// <summary>A checkpoint that the portal misses is not worth a second try: another follows.</summary>
    public void SaveProgress(Attempt attempt, byte[] checkpoint, CancellationToken stop) =>
        TryOnce(portal, HttpMethod.Put, $"{PathOf(attempt)}/progress", checkpoint, stop);

    public void Finish(Attempt attempt, RunProduct product, CancellationToken stop)
    {
        byte[] result = product.Result.ToBytes(), body = [.. result, .. product.Policy ?? []];
        Insist("result", () => Call(portal, HttpMethod.Put, $"{PathOf(attempt)}/result?resultBytes={result.Length}", body, null, stop), stop);
    }

    public void Fail(Attempt attempt, string cause, CancellationToken stop) =>
        Insist("failure", () => Call(portal, HttpMethod.Put, $"{PathOf(attempt)}/failure", cause, null, stop), stop);

    public void Interrupt(Attempt attempt, bool isCrash) =>
        TryOnce(_brief, HttpMethod.Delete, $"{PathOf(attempt)}?isCrash={isCrash}", null, CancellationToken.None);

    private static string PathOf(Attempt attempt) => $"runs/{Uri.EscapeDataString(attempt.RunId)}/{attempt.Number}";

    /// <exception cref="IOException">Another try may help.</exception>
    private static PortalAnswer Call(PortalClient client, HttpMethod method, string path, object? body, Stream? into, CancellationToken stop) =>
        client.Send(method, $"{PortalContact.Route}/{path}", body, into, stop) switch
        {
            var answer when answer.IsSuccess || answer.Status == HttpStatusCode.Gone => answer,
            { Status: HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge } refusal =>
                throw new InputException($"The portal refused the worker's request. {refusal.Reason}"),
            var other => throw new IOException(other.Reason),
        };

    private static PortalAnswer? TryOnce(PortalClient client, HttpMethod method, string path, object? body, CancellationToken stop)
    {
        try
        {
            return Call(client, method, path, body, null, stop);
        }
        catch (IOException)
        {
            return null;
        }
    }

    /// <summary>Waiting for a portal that is away is bounded too: <see cref="PortalContact"/> gives up, and that stops every run.</summary>
    private PortalAnswer Insist(string what, Func<PortalAnswer> call, CancellationToken stop)
    {
        for (var failures = 0; ;)
        {
            try
            {
                return call();
            }
            catch (IOException error)
            {
                failures = contact.IsAway ? 0 : failures + 1;
                if (failures == MaxTries)
                {
                    throw new InputException($"The run's {what} could not be sent between the portal and the worker in {MaxTries} tries. {error.Message}");
                }

                log.Log(failures == 0 ? LogLevel.Debug : LogLevel.Warning, "The run's {What} will be tried again. {Cause}", what, error.Message);
            }

            stop.WaitHandle.WaitOne(RetryAfter * (1 << Math.Max(0, failures - 1)));
            stop.ThrowIfCancellationRequested();
        }
    }

    private byte[]? Fetch(Attempt attempt, string what, CancellationToken stop) =>
        Insist(what, () => Call(portal, HttpMethod.Get, $"{PathOf(attempt)}/{what}", null, null, stop), stop) is { Status: HttpStatusCode.OK } answer
            ? answer.Body
            : null;

    private void Download(Attempt attempt, string what, string path, CancellationToken stop)
    {
        PortalAnswer Try()
        {
            using var file = File.Create(path);
            return Call(portal, HttpMethod.Get, $"{PathOf(attempt)}/{what}", null, file, stop);
        }

        if (Insist(what, Try, stop).Status != HttpStatusCode.OK)
        {
            throw new InputException($"The portal no longer has the run's {what}.");
        }
    }
}
