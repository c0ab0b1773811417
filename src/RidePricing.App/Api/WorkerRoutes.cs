using Microsoft.AspNetCore.Mvc;
using RidePricing.Core;
using RidePricing.Experiments.Running;
using RidePricing.Lab;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Slots;
using RidePricing.Lab.Workers;

namespace RidePricing.App.Api;

/// <summary>What remote workers call. Both sides are always the same release, so these routes are no public contract.</summary>
internal static class WorkerRoutes
{
    private const int MaxBodyBytes = 1 << 30;

    public static RouteGroupBuilder MapWorkerProtocol(this RouteGroupBuilder api)
    {
        var worker = api.MapGroup("/worker").ExcludeFromDescription().WithMetadata(new RequestSizeLimitAttribute(MaxBodyBytes));
        worker.MapPost("/heartbeat", Greet);
        worker.MapPost("/runs", Begin);
        var attempt = worker.MapGroup("/runs/{runId}/{number:int}");
        attempt.MapGet("/trips", ([AsParameters] Attempt at, LocalHome home) => home.TripFileOf(at) is { } path ? Results.File(path) : Results.NoContent());
        attempt.MapGet("/roads", ([AsParameters] Attempt at, LocalHome home) => home.RoadFileOf(at) is { } path ? Results.File(path) : Results.NoContent());
        attempt.MapGet("/progress", ([AsParameters] Attempt at, LocalHome home) => BytesOrNothing(home.LoadProgress(at, default)));
        attempt.MapGet("/policy", ([AsParameters] Attempt at, LocalHome home) => BytesOrNothing(home.LoadPolicy(at, default)));
        attempt.MapPut("/report", Report);
        attempt.MapPut("/progress", async ([AsParameters] Attempt at, Stream body, LocalHome home) => home.SaveProgress(at, await ReadAsync(body), default));
        attempt.MapPut("/result", Finish);
        attempt.MapPut("/failure", ([AsParameters] Attempt at, [FromBody] string cause, LocalHome home) => home.Fail(at, Wording.Shorten(cause, 2000), default));
        attempt.MapDelete("/", ([AsParameters] Attempt at, bool? isCrash, LocalHome home) => home.Interrupt(at, isCrash == true));
        return worker;
    }

    private static IResult Greet([FromBody] WorkerIdentity worker, WorkerRoster roster, LabOptions options, RunQueue queue, LocalHome home) =>
        Refusal(worker, roster) ?? Results.Ok(new Welcome(options.Postgres, queue.HasRunsFor(worker), home.Vouch(worker.Holds ?? [])));

    private static IResult Begin([FromBody] WorkerIdentity worker, WorkerRoster roster, LocalHome home) =>
        Refusal(worker, roster) ?? (home.Begin(worker, default) is { } order ? Results.Ok(order) : Results.NoContent());

    private static async Task<IResult> Report([AsParameters] Attempt at, double progress, string? stage, Stream body, LocalHome home)
    {
        var share = double.IsNaN(progress) ? 0 : Math.Clamp(progress, 0, 1);
        var sofar = new RunSoFar(share, Wording.Shorten(stage ?? "", 200), RunResult.FromBytes(await ReadAsync(body)));
        return home.Report(at, sofar, default) ? Results.NoContent() : Results.StatusCode(StatusCodes.Status410Gone);
    }

    /// <summary>The body is the result and then the policy, so that both arrive or neither does.</summary>
    private static async Task Finish([AsParameters] Attempt at, int resultBytes, Stream body, LocalHome home)
    {
        var bytes = await ReadAsync(body);
        var split = Math.Clamp(resultBytes, 0, bytes.Length);
        home.Finish(at, new(RunResult.FromBytes(bytes[..split]), split < bytes.Length ? bytes[split..] : null), default);
    }

    private static IResult? Refusal(WorkerIdentity worker, WorkerRoster roster) =>
        worker is not { Id.Length: > 0 and < 100, Name: { Length: > 0 and < 200 } and not LabOptions.PortalWorker, Version: not null, Device: "cpu" or "cuda", Queues.Count: > 0 and <= 2, Slots: > 0 }
            ? throw new InputException("A worker needs an id, a name of its own, a version, a device, queues and slots.")
            : roster.Greet(worker) is { } reason ? Results.Problem(reason, statusCode: StatusCodes.Status409Conflict) : null;

    private static IResult BytesOrNothing(byte[]? bytes) => bytes is null ? Results.NoContent() : Results.Bytes(bytes);

    private static async Task<byte[]> ReadAsync(Stream body)
    {
        using var buffer = new MemoryStream();
        await body.CopyToAsync(buffer);
        return buffer.ToArray();
    }
}
