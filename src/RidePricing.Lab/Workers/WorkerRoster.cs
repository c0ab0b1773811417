using System.Collections.Concurrent;
using RidePricing.Core;

namespace RidePricing.Lab.Workers;

/// <summary>A worker, and when it was last heard from.</summary>
internal sealed record KnownWorker(WorkerIdentity Identity, DateTime LastHeartbeatUtc, bool IsAlive, bool IsPortal, string? Refusal = null);

/// <summary>The workers that have been heard from since the portal started. The portal's own is always alive.</summary>
internal sealed class WorkerRoster(LabOptions options, WorkerIdentity portal)
{
    private static readonly TimeSpan ForgetAfter = TimeSpan.FromHours(24);
    private readonly ConcurrentDictionary<string, KnownWorker> _remote = [];

    /// <summary>Notes a heartbeat, and returns why the worker may not work here, if it may not.</summary>
    public string? Greet(WorkerIdentity worker)
    {
        var refusal = worker.Version == Product.Version ? null
            : $"The worker runs RidePricing {Wording.Shorten(worker.Version)} and the portal {Product.Version}. Results would depend on who ran them, so install the same release on both.";
        _remote[worker.Id] = new(worker, DateTime.UtcNow, IsAlive: false, IsPortal: false, refusal);
        return refusal;
    }

    public IReadOnlyList<KnownWorker> All()
    {
        var now = DateTime.UtcNow;
        foreach (var gone in _remote.Where(worker => now - worker.Value.LastHeartbeatUtc > ForgetAfter))
        {
            _remote.TryRemove(gone);
        }

        var remote = _remote.Values.Select(worker => worker with { IsAlive = worker.Refusal is null && now - worker.LastHeartbeatUtc < options.WorkerTimeout })
            .OrderByDescending(worker => worker.IsAlive).ThenBy(worker => worker.Identity.Name, StringComparer.Ordinal);
        return [.. portal.Slots > 0 ? remote.Prepend(new(portal, now, IsAlive: true, IsPortal: true)) : remote];
    }

    /// <summary>How many runs of a queue can go at once.</summary>
    public int SlotsFor(string queue) => All().Where(worker => worker.IsAlive && worker.Identity.Queues.Contains(queue)).Sum(worker => worker.Identity.Slots);

    public bool HasRemoteFor(string queue) => All().Any(worker => worker is { IsAlive: true, IsPortal: false } && worker.Identity.Queues.Contains(queue));

    public bool IsAlive(string? workerId) => All().Any(worker => worker.IsAlive && worker.Identity.Id == workerId);

    /// <summary>What a run of this queue waits for when no worker can take it; otherwise null.</summary>
    public string? Lack(string queue) => SlotsFor(queue) > 0 ? null
        : $"Waiting for a worker on the {queue} queue. " + (options.Postgres is null
            ? "This portal runs none, and others can join only when it is started with --postgres."
            : $"Start one with: ridepricing worker --portal URL --queues {queue}");
}
